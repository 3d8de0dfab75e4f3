#include "spec/notation/grammar_builder.hpp"

#include "spec/lbnf/reader.hpp"
#include "spec/notation/attributes.hpp"
#include "spec/notation/mentions.hpp"
#include "spec/notation/messages.hpp"
#include "spec/notation/repetitions.hpp"
#include "spec/notation/token_classes.hpp"

#include <fmt/core.h>

#include <charconv>

namespace imi::spec::notation {
namespace {

Associativity associativity_named(std::string_view name) {
  if (name == "left" || name == "right") {
    return name == "left" ? Associativity::left : Associativity::right;
  }
  return name == "non-assoc" ? Associativity::none : Associativity::unspecified;
}

void read_priority(const Scope& scope, const Word& value, Production& production) {
  int priority = 0;
  const char* const end = value.text.data() + value.text.size();
  const auto [stop, error] = std::from_chars(value.text.data(), end, priority);
  if (error != std::errc() || stop != end) {
    scope.error(value.span, "a priority is a numeral of at most nine digits");
  } else if (production.priority) {
    scope.error(value.span, "the production has a priority already");
  }
  production.priority = priority;
}

void apply_attributes(const Scope& scope, const Attributes& attributes, Production& production) {
  check_attributes(scope, attributes,
                   {"left", "right", "non-assoc", "priority", "not-before", "alias"});
  for (const auto& [name, value] : attributes) {
    const Associativity associativity = associativity_named(name.text);
    if (associativity != Associativity::unspecified) {
      if (production.associativity != Associativity::unspecified) {
        scope.error(name.span, "the production has an associativity already");
      }
      production.associativity = associativity;
    }
    if (value && (associativity != Associativity::unspecified || name.text == "priority")) {
      read_priority(scope, *value, production);
    }
  }
  production.not_before = attribute_values(attributes, "not-before");
  production.allowed_warnings = attribute_values(attributes, "allow");
}

Span span_of(const SyntaxRule& rule, const Alternative& alternative) {
  if (alternative.label) {
    return alternative.label->span;
  }
  return alternative.parts.empty() ? rule.nonterminal.span : alternative.parts[0].word.span;
}

void read_lbnf(Spec& spec, Declarations& declarations, ModuleId module) {
  Catalogue& catalogue = declarations.catalogue();
  lbnf::read(declarations.scope(module).file().source, spec, catalogue.diagnostics,
             [&](SortId element) {
               const SortId list = declarations.instantiate(module, "List", element);
               const auto [nil, cons] = empty_and_full(spec.signature, list);
               return lbnf::ListSort{list, nil, cons};
             });
  catalogue.adopt(module);
}

class GrammarBuilder {
public:
  GrammarBuilder(Spec& spec, Declarations& declarations)
      : spec_(spec), grammar_(spec.grammar), declarations_(declarations), tokens_(spec.grammar),
        repetitions_(spec, declarations) {
    for (NonterminalId id = 0; id < grammar_.nonterminals.size(); ++id) {
      nonterminals_.emplace(grammar_.nonterminals[id].name, id);
    }
  }

  void build(std::span<const ModuleId> modules) {
    for (const ModuleId module : modules) {
      tokens_.declare(declarations_.scope(module));
      declare_nonterminals(declarations_.scope(module));
    }
    tokens_.admit(used_tokens_);
    for (const ModuleId module : modules) {
      const Scope& scope = declarations_.scope(module);
      for (const SyntaxRule& rule : scope.file().rules) {
        for (const Alternative& alternative : rule.alternatives) {
          add_alternative(scope, rule, alternative);
        }
      }
    }
  }

private:
  void declare_nonterminals(const Scope& scope) {
    for (const SyntaxRule& rule : scope.file().rules) {
      const std::string& name = scope.module().actual(rule.nonterminal.text);
      const Location location = scope.locate(rule.nonterminal.span);
      if (const auto found = nonterminals_.find(name); found != nonterminals_.end()) {
        mention_sort(scope, location.span, grammar_.nonterminals[found->second].sort);
      } else if (const auto sort = declarations_.declare(scope, Sort{name, location, true})) {
        nonterminals_.emplace(name, grammar_.nonterminals.size());
        grammar_.nonterminals.push_back({name, *sort, location});
      }
      for (const Alternative& alternative : rule.alternatives) {
        for (const Part& part : alternative.parts) {
          if (!part.is_literal) {
            used_tokens_.insert(part.word.text);
          }
        }
      }
    }
  }

  void add_alternative(const Scope& scope, const SyntaxRule& rule, const Alternative& alternative) {
    const auto nonterminal = nonterminals_.find(scope.module().actual(rule.nonterminal.text));
    Production production;
    production.location = scope.locate(span_of(rule, alternative));
    apply_attributes(scope, alternative.attributes, production);
    bool is_sound = nonterminal != nonterminals_.end();
    for (const Part& part : alternative.parts) {
      auto symbol = symbol_for(scope, part);
      is_sound &= symbol.has_value();
      production.symbols.push_back(std::move(symbol).value_or(GrammarSymbol{}));
    }
    if (is_sound) {
      production.nonterminal = nonterminal->second;
      production.action = action_for(scope, alternative, production);
    }
    if (!production.action) {
      if (alternative.label) {
        scope.catalogue().faulty_names.insert(alternative.label->text);
      }
      return;
    }
    auto& allowed = grammar_.nonterminals[production.nonterminal].allowed_warnings;
    allowed.insert(allowed.end(), production.allowed_warnings.begin(),
                   production.allowed_warnings.end());
    add_variants(alternative, std::move(production));
  }

  /// Adds the production with and without each of its optional literals.
  void add_variants(const Alternative& alternative, Production production) {
    std::vector<Production> variants{std::move(production)};
    for (std::size_t i = alternative.parts.size(); i-- > 0;) {
      const Part& part = alternative.parts[i];
      if (!part.is_literal || part.repetition != Repetition::optional) {
        continue;
      }
      if (variants.size() >= std::size_t{1} << max_optional_literals) {
        refuse_at_limit(variants[0].location,
                        fmt::format("the production has more than {} optional literals",
                                    max_optional_literals));
      }
      for (std::size_t v = 0, count = variants.size(); v < count; ++v) {
        Production shorter = variants[v];
        shorter.symbols.erase(shorter.symbols.begin() + static_cast<std::ptrdiff_t>(i));
        variants.push_back(std::move(shorter));
      }
    }
    std::move(variants.begin(), variants.end(), std::back_inserter(grammar_.productions));
  }

  std::optional<GrammarSymbol> symbol_for(const Scope& scope, const Part& part) {
    const Word& literal = part.separator ? *part.separator : part.word;
    if (literal.text.empty()) {
      scope.error(literal.span, "a literal cannot be empty");
      return std::nullopt;
    }
    auto symbol = part.is_literal ? GrammarSymbol{.text = part.word.text} : named(scope, part.word);
    if (symbol && !part.is_literal && part.repetition != Repetition::once) {
      symbol = repetitions_.symbol_for(scope, *symbol, part);
    }
    if (symbol) {
      symbol->glued = part.glued;
    }
    return symbol;
  }

  [[nodiscard]] std::optional<GrammarSymbol> named(const Scope& scope, const Word& word) const {
    const std::string& name = scope.module().actual(word.text);
    if (const auto found = nonterminals_.find(name); found != nonterminals_.end()) {
      mention_sort(scope, word.span, grammar_.nonterminals[found->second].sort);
      return GrammarSymbol{GrammarSymbol::Kind::nonterminal, found->second};
    }
    if (const auto token = tokens_.find(name)) {
      mention_token(scope, word.span, grammar_.tokens[*token]);
      return GrammarSymbol{GrammarSymbol::Kind::token, *token};
    }
    if (scope.catalogue().faulty_names.insert(name).second) {
      scope.error(word.span, fmt::format("`{}` is neither a nonterminal nor a token class{}", name,
                                         advice_for(name)));
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string advice_for(const std::string& name) const {
    if (name == "ID" || name == "NAT" || name == "INT" || name == "STRING") {
      return did_you_mean(name == "ID" ? "IDENT" : name == "STRING" ? "TEXT" : "NUMBER");
    }
    std::vector<std::string> names = tokens_.names();
    for (const Nonterminal& nonterminal : grammar_.nonterminals) {
      names.push_back(nonterminal.name);
    }
    const auto meant = nearest_name(name, names);
    return meant ? did_you_mean(meant) : "; a literal is written in quotes";
  }

  /// Null if there were errors.
  Term action_for(const Scope& scope, const Alternative& alternative,
                  const Production& production) {
    Symbol constructor{.name = alternative.label ? alternative.label->text : "",
                       .result = grammar_.nonterminals[production.nonterminal].sort,
                       .location = production.location,
                       .allowed_warnings = production.allowed_warnings};
    std::vector<Term> parts;
    for (const GrammarSymbol& symbol : production.symbols) {
      if (symbol.kind != GrammarSymbol::Kind::literal) {
        constructor.parameters.push_back({sort_of(grammar_, symbol)});
        parts.push_back(Term::variable(static_cast<VariableId>(parts.size())));
      }
    }
    if (alternative.label) {
      const auto symbol = constructor_for(scope, alternative, std::move(constructor));
      return symbol ? Term::apply(*symbol, parts) : Term();
    }
    if (parts.size() == 1 && constructor.parameters[0].sort == constructor.result) {
      return parts[0];
    }
    scope.error(production.location.span,
                fmt::format("the production needs a label, as in `name: ...`; only brackets "
                            "around one {} go without",
                            spec_.signature.sort(constructor.result).name));
    return {};
  }

  std::optional<SymbolId> constructor_for(const Scope& scope, const Alternative& alternative,
                                          Symbol constructor) {
    const auto twin = declarations_.twin_of(constructor);
    if (twin.has_value() == has_attribute(alternative.attributes, "alias")) {
      return twin ? twin : declarations_.declare(scope, std::move(constructor));
    }
    if (twin) {
      scope
          .error(constructor.location.span,
                 fmt::format("the label `{}` is declared twice; `[alias]` would make this another "
                             "spelling of it",
                             constructor.name))
          .notes = first_declared_at(spec_.signature.symbol(*twin).location);
    } else {
      scope.error(constructor.location.span,
                  fmt::format("no earlier production has the label `{}` and parts of these sorts",
                              constructor.name));
    }
    return std::nullopt;
  }

  Spec& spec_;
  Grammar& grammar_;
  Declarations& declarations_;
  TokenClasses tokens_;
  Repetitions repetitions_;
  std::unordered_map<std::string, NonterminalId> nonterminals_;
  std::unordered_set<std::string> used_tokens_;
};

} // namespace

bool build_grammar(Spec& spec, Declarations& declarations, std::span<const ModuleId> modules) {
  const Diagnostics& diagnostics = declarations.catalogue().diagnostics;
  const std::size_t errors_before = diagnostics.error_count();
  bool is_whole = true;
  for (const ModuleId module : modules) {
    is_whole &= !declarations.scope(module).file().has_unread_grammar;
    if (declarations.scope(module).module().origin == Instance::Origin::lbnf) {
      read_lbnf(spec, declarations, module);
    }
  }
  GrammarBuilder(spec, declarations).build(modules);
  return is_whole && diagnostics.error_count() == errors_before;
}

} // namespace imi::spec::notation
