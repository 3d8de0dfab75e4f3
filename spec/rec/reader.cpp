#include "spec/rec/reader.hpp"

#include "spec/rec/outline.hpp"
#include "spec/rec/term_reader.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace imi::spec::rec {
namespace {

/// Each hint costs a search of all names, so a hopeless file is not read to its end.
constexpr std::size_t max_reported_errors = 100;

struct ScopedSort {
  std::size_t scope;
  SortId sort;
};

using VariableTable = std::unordered_map<std::string, std::vector<ScopedSort>>;

class Declarations {
public:
  Declarations(Signature& signature, Diagnostics& diagnostics)
      : signature_(signature), diagnostics_(diagnostics) {}

  VariableTable declare(const Outline& outline) {
    for (const Location& name : outline.sorts) {
      declare_sort(name);
    }
    for (const SymbolDeclaration& symbol : outline.symbols) {
      declare_symbol(symbol);
    }
    for (const VariableDeclaration& variable : outline.variables) {
      declare_variable(variable);
    }
    return std::move(variables_);
  }

private:
  void declare_sort(const Location& name) {
    if (!sorts_.contains(name_at(name))) {
      sort_names_.push_back(name_at(name));
      sorts_[name_at(name)] = signature_.add_sort({sort_names_.back(), name});
    }
  }

  SortId sort_named(const Location& name) {
    if (const auto found = sorts_.find(name_at(name)); found != sorts_.end()) {
      return found->second;
    }
    if (diagnostics_.error_count() < max_reported_errors) {
      diagnostics_.add(unknown_name(name, "sort", sort_names_));
    }
    return any_sort;
  }

  void declare_symbol(const SymbolDeclaration& declaration) {
    Symbol symbol{
        .name = name_at(declaration.name), .kind = declaration.kind, .location = declaration.name};
    std::vector<SortId> domain;
    for (const Location& parameter : declaration.parameters) {
      domain.push_back(sort_named(parameter));
      symbol.parameters.push_back({domain.back()});
    }
    symbol.result = sort_named(declaration.result);
    const auto [earlier, is_new] = profiles_.try_emplace({symbol.name, domain}, declaration.name);
    if (is_new) {
      signature_.add_symbol(std::move(symbol));
    } else {
      diagnostics_.error(declaration.name, fmt::format("`{}` is declared twice", symbol.name))
          .notes.push_back({earlier->second, "first declared here"});
    }
  }

  void declare_variable(const VariableDeclaration& declaration) {
    const std::string name = name_at(declaration.name);
    const ScopedSort variable{declaration.scope, sort_named(declaration.sort)};
    std::vector<ScopedSort>& known = variables_[name];
    const auto earlier = std::ranges::find(known, variable.scope, &ScopedSort::scope);
    const auto constant = profiles_.find({name, {}});
    if (constant != profiles_.end() && constant->second.source == declaration.name.source) {
      diagnostics_.error(declaration.name, fmt::format("`{}` is already a constant", name))
          .notes.push_back({constant->second, "declared here"});
    } else if (earlier == known.end()) {
      known.push_back(variable);
    } else if (earlier->sort != variable.sort) {
      diagnostics_.error(declaration.name, fmt::format("the variable `{}` already has sort {}",
                                                       name, signature_.sort(earlier->sort).name));
    }
  }

  Signature& signature_;
  Diagnostics& diagnostics_;
  std::unordered_map<std::string, SortId> sorts_;
  std::vector<std::string> sort_names_;
  std::map<std::pair<std::string, std::vector<SortId>>, Location> profiles_;
  VariableTable variables_;
};

/// Reads `left -> right if a -><- b and-if c ->/<- d`.
class RuleReader {
public:
  RuleReader(const Signature& signature, TermReader& terms, VariableTable variables)
      : signature_(signature), terms_(terms), variables_(std::move(variables)) {
    for (const auto& entry : variables_) {
      variable_names_.emplace_back(entry.first);
    }
    std::ranges::sort(variable_names_);
  }

  Axiom read(Scanner& scanner, std::size_t scope) {
    scanner_ = &scanner;
    scope_ = scope;
    rule_ = {};
    bound_.clear();
    const std::uint32_t begin = scanner.offset();
    const SortedTerm left = read_side(Binding::allowed);
    if (left.term.is_variable()) {
      fail(left.term.span(), "a rule's left side cannot be a variable");
    }
    if (!scanner.accept("->")) {
      scanner.expected("`->`");
    }
    rule_.left = left.term;
    rule_.right = read_counterpart(left);
    for (std::string_view word = "if"; accept_keyword(word); word = "and-if") {
      rule_.conditions.push_back(read_condition());
    }
    rule_.location = scanner.locate({begin, scanner.last_end()});
    return std::move(rule_);
  }

private:
  enum class Binding : std::uint8_t { allowed, refused };

  [[noreturn]] void fail(Span span, std::string message) const {
    throw Mistake{{.location = scanner_->locate(span), .message = std::move(message)}};
  }

  /// At the start of a line, a symbol named `if` begins the next rule.
  bool accept_keyword(std::string_view word) {
    return scanner_->peek_name() == word && !(scanner_->at_new_line() && terms_.is_symbol(word)) &&
           scanner_->accept(word);
  }

  Condition read_condition() {
    const SortedTerm left = read_side(Binding::refused);
    Builtin test = Builtin::equal;
    if (scanner_->accept("->/<-") || scanner_->accept("<>")) {
      test = Builtin::not_equal;
    } else if (!scanner_->accept("-><-") && !scanner_->accept('=')) {
      scanner_->expected("`-><-`, `->/<-`, `=` or `<>`");
    }
    const Term right = read_counterpart(left);
    const Span span{left.term.span().begin, right.span().end};
    return {Term::apply(true_symbol),
            Term::apply(signature_.builtin(test), {left.term, right}, span)};
  }

  Term read_counterpart(const SortedTerm& left) {
    const SortedTerm right = read_side(Binding::refused);
    if (right.sort != left.sort) {
      fail(right.term.span(),
           fmt::format("the right side has sort {}, but the left side has sort {}",
                       signature_.sort(right.sort).name, signature_.sort(left.sort).name));
    }
    return right.term;
  }

  SortedTerm read_side(Binding binding) {
    return terms_.read(
        *scanner_,
        [&](std::string_view name, Span span) {
          return variable(normalise_name(name), span, binding);
        },
        variable_names_);
  }

  /// A file's own variable comes first, then a symbol, then another file's variable.
  [[nodiscard]] std::optional<SortId> sort_of_variable(const std::string& name) const {
    const auto declared = variables_.find(name);
    if (declared == variables_.end()) {
      return std::nullopt;
    }
    const auto own = std::ranges::find(declared->second, scope_, &ScopedSort::scope);
    if (own != declared->second.end()) {
      return own->sort;
    }
    return terms_.is_symbol(name) ? std::nullopt : std::optional(declared->second.back().sort);
  }

  std::optional<SortedTerm> variable(const std::string& name, Span span, Binding binding) {
    const std::optional<SortId> sort = sort_of_variable(name);
    if (!sort) {
      return std::nullopt;
    }
    const auto [entry, is_new] = bound_.try_emplace(name, static_cast<VariableId>(bound_.size()));
    if (is_new) {
      if (binding == Binding::refused) {
        fail(span, fmt::format("the variable `{}` does not occur in the rule's left side", name));
      }
      rule_.variables.push_back({name, *sort});
    }
    return SortedTerm{Term::variable(entry->second, span), *sort};
  }

  const Signature& signature_;
  TermReader& terms_;
  VariableTable variables_;
  std::vector<std::string> variable_names_;
  Scanner* scanner_ = nullptr;
  std::size_t scope_ = 0;
  Axiom rule_;
  std::unordered_map<std::string, VariableId> bound_;
};

/// Calls `read_item` for each rule or term; after a mistake, it goes on at the next line.
void read_items(const std::vector<Passage>& passages, Diagnostics& diagnostics,
                const std::function<void(Scanner&, std::size_t scope)>& read_item) {
  for (const Passage& passage : passages) {
    Scanner scanner(passage.location);
    while (!scanner.at_end() && diagnostics.error_count() < max_reported_errors) {
      const std::uint32_t begin = scanner.offset();
      try {
        read_item(scanner, passage.scope);
        if (!scanner.at_new_line()) {
          scanner.expected("the end of the line");
        }
      } catch (Mistake& mistake) {
        diagnostics.add(std::move(mistake.diagnostic));
        scanner.resume_after_line(std::max(begin, scanner.last_end()));
      }
    }
  }
}

/// A symbol with a rule is an operation, whichever section declares it.
void mark_operations(Spec& spec) {
  for (const Axiom& rule : spec.axioms) {
    Symbol& head = spec.signature.symbol(rule.left.symbol());
    if (head.kind == SymbolKind::constructor) {
      head.kind = SymbolKind::operation;
      std::erase(spec.signature.sort(head.result).constructors, rule.left.symbol());
    }
  }
}

} // namespace

std::unique_ptr<Spec> read(const SourcePtr& source, const LoadOptions& options,
                           Diagnostics& diagnostics) {
  const std::size_t earlier_errors = diagnostics.error_count();
  Outline outline = read_outline(source, options, diagnostics);
  auto spec = std::make_unique<Spec>();
  spec->name = outline.name;
  spec->format = Format::rec;
  spec->modules = outline.modules;
  if (diagnostics.error_count() > earlier_errors) {
    return nullptr;
  }
  VariableTable variables = Declarations(spec->signature, diagnostics).declare(outline);
  if (diagnostics.error_count() > earlier_errors) {
    return nullptr;
  }
  TermReader terms(spec->signature);
  RuleReader rules(spec->signature, terms, std::move(variables));
  read_items(outline.rules, diagnostics, [&](Scanner& scanner, std::size_t scope) {
    spec->axioms.push_back(rules.read(scanner, scope));
  });
  read_items(outline.terms, diagnostics, [&](Scanner& scanner, std::size_t /*scope*/) {
    spec->terms.push_back(terms.read_ground(scanner).term);
  });
  if (diagnostics.error_count() > earlier_errors) {
    return nullptr;
  }
  mark_operations(*spec);
  spec->finish();
  return spec;
}

Term read_term(const Spec& spec, const SourcePtr& source, Diagnostics& diagnostics) {
  Scanner scanner({source, {0, static_cast<std::uint32_t>(source->text().size())}});
  try {
    Term term = TermReader(spec.signature).read_ground(scanner).term;
    if (!scanner.at_end()) {
      scanner.expected("the end of the term");
    }
    return term;
  } catch (Mistake& mistake) {
    diagnostics.add(std::move(mistake.diagnostic));
    return {};
  }
}

} // namespace imi::spec::rec
