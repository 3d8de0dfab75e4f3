#include "spec/ari/reader.hpp"

#include "spec/ari/tokens.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>
#include <unordered_map>

namespace imi::spec::ari {
namespace {

constexpr std::size_t max_arity = 1000;

std::optional<SymbolId> declared_symbol(const Signature& signature, std::string_view name) {
  const auto named = signature.symbols_named(name);
  if (named.empty() || named.back() < signature.first_declared_symbol()) {
    return std::nullopt;
  }
  return named.back();
}

/// Reads the terms of one rule, or one ground term, on a stack of its own.
class TermParser {
public:
  enum class Names : std::uint8_t { declared, variables_too };

  TermParser(const Signature& signature, Tokens& tokens, Names names)
      : signature_(signature), tokens_(tokens), names_(names) {}

  /// `(f a (g b))`
  Term read_list() {
    do {
      const std::uint32_t begin = tokens_.peek().span.begin;
      if (tokens_.accept(TokenKind::open)) {
        open(tokens_.expect(TokenKind::name, "a function symbol"), begin);
      } else {
        push_leaf(tokens_.expect(TokenKind::name, calls_.empty() ? "a term" : "a term or `)`"));
      }
      close_calls();
    } while (!calls_.empty());
    return pop();
  }

  /// `f(a, g(b))`
  Term read_call() {
    while (true) {
      const Token name = tokens_.expect(TokenKind::name, "a term");
      if (tokens_.accept(TokenKind::open)) {
        open(name, name.span.begin);
        if (tokens_.peek().kind != TokenKind::close) {
          continue;
        }
      } else {
        push_leaf(name);
      }
      close_calls();
      if (calls_.empty()) {
        return pop();
      }
      tokens_.expect(TokenKind::comma, "`,` or `)`");
    }
  }

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

private:
  struct Call {
    SymbolId symbol;
    std::uint32_t begin;
    std::size_t first_argument;
  };

  void open(const Token& name, std::uint32_t begin) {
    const auto symbol = declared_symbol(signature_, name.name);
    if (!symbol) {
      refuse_unknown(name);
    }
    calls_.push_back({*symbol, begin, arguments_.size()});
  }

  void close_calls() {
    while (!calls_.empty() && tokens_.accept(TokenKind::close)) {
      close();
    }
  }

  void close() {
    const Call call = calls_.back();
    calls_.pop_back();
    const Symbol& symbol = signature_.symbol(call.symbol);
    const auto given = std::span(arguments_).subspan(call.first_argument);
    const Span span{call.begin, tokens_.last_end()};
    if (given.size() != symbol.arity()) {
      tokens_.fail(span, fmt::format("`{}` takes {} argument{}, but is given {}", symbol.name,
                                     symbol.arity(), symbol.arity() == 1 ? "" : "s", given.size()));
    }
    Term term = Term::apply(call.symbol, given, span);
    arguments_.resize(call.first_argument);
    arguments_.push_back(std::move(term));
  }

  void push_leaf(const Token& name) {
    if (names_ == Names::declared || declared_symbol(signature_, name.name)) {
      open(name, name.span.begin);
      close();
      return;
    }
    const auto [entry, is_new] = ids_.try_emplace(name.name, static_cast<VariableId>(ids_.size()));
    if (is_new) {
      variables_.push_back({name.name, first_declared_sort});
    }
    arguments_.push_back(Term::variable(entry->second, name.span));
  }

  Term pop() {
    Term term = std::move(arguments_.back());
    arguments_.pop_back();
    return term;
  }

  [[noreturn]] void refuse_unknown(const Token& name) const {
    std::vector<std::string> known;
    for (SymbolId id = signature_.first_declared_symbol(); id < signature_.symbol_count(); ++id) {
      known.push_back(signature_.symbol(id).name);
    }
    const auto nearest = nearest_name(name.name, known);
    tokens_.fail(name.span, fmt::format("unknown function symbol `{}`{}", name.name,
                                        nearest ? fmt::format("; did you mean `{}`?", *nearest)
                                                : std::string()));
  }

  const Signature& signature_;
  Tokens& tokens_;
  Names names_;
  std::vector<Call> calls_;
  std::vector<Term> arguments_;
  std::vector<Variable> variables_;
  std::unordered_map<std::string, VariableId> ids_;
};

class ProblemReader {
public:
  ProblemReader(const SourcePtr& source, Spec& spec, Diagnostics& diagnostics)
      : tokens_(source), spec_(spec), diagnostics_(diagnostics) {
    spec.signature.add_sort({"Term", {source, {0, 0}}});
  }

  void read() {
    constexpr std::size_t max_reported_errors = 100;
    read_format();
    while (tokens_.peek().kind != TokenKind::end &&
           diagnostics_.error_count() < max_reported_errors) {
      tokens_.expect(TokenKind::open, "`(fun ...)` or `(rule ...)`");
      try {
        read_directive();
      } catch (Mistake& mistake) {
        diagnostics_.add(std::move(mistake.diagnostic));
        skip_directive();
      }
    }
  }

private:
  void skip_directive() {
    while (tokens_.depth() > 0 && tokens_.peek().kind != TokenKind::end) {
      tokens_.take();
    }
  }

  void read_format() {
    tokens_.expect(TokenKind::open, "`(format TRS)`");
    const Token word = tokens_.expect(TokenKind::name, "`format`");
    if (word.name != "format") {
      tokens_.fail(word.span, "an ARI file starts with `(format TRS)`");
    }
    const Token format = tokens_.expect(TokenKind::name, "the format's name");
    if (format.name != "TRS") {
      tokens_.fail(format.span, fmt::format("the ARI format `{}` is not supported; imi reads only "
                                            "`(format TRS)`",
                                            format.name));
    }
    end_directive();
  }

  void read_directive() {
    const Token word = tokens_.expect(TokenKind::name, "`fun` or `rule`");
    if (word.name == "fun") {
      read_function();
    } else if (word.name == "rule") {
      read_rule();
    } else {
      tokens_.fail(word.span, fmt::format("`{}` is not part of the format TRS, which has only "
                                          "`fun` and `rule`",
                                          word.name));
    }
    end_directive();
  }

  /// An attribute changes what the problem means, so none is passed over.
  void end_directive() {
    const Token& next = tokens_.peek();
    if (next.name.starts_with(':')) {
      tokens_.fail(next.span, fmt::format("the attribute `{}` is not supported; imi reads only "
                                          "plain rewrite systems",
                                          next.name));
    }
    tokens_.expect(TokenKind::close, "`)`");
  }

  void read_function() {
    const Token name = tokens_.expect(TokenKind::name, "the function symbol's name");
    if (declared_symbol(spec_.signature, name.name)) {
      tokens_.fail(name.span, fmt::format("`{}` is declared twice", name.name));
    }
    if (has_rules_) {
      tokens_.fail(name.span, "function symbols are declared before the first rule");
    }
    const Token number = tokens_.expect(TokenKind::name, "the number of arguments");
    if (!std::ranges::all_of(number.name, [](char c) { return c >= '0' && c <= '9'; })) {
      tokens_.fail(number.span, "expected the number of arguments");
    }
    std::size_t arity = max_arity + 1;
    std::from_chars(number.name.data(), number.name.data() + number.name.size(), arity);
    if (arity > max_arity) {
      refuse_at_limit(tokens_.locate(number.span),
                      fmt::format("a function symbol may take at most {} arguments", max_arity));
    }
    spec_.signature.add_symbol({.name = name.name,
                                .parameters = std::vector(arity, Parameter{first_declared_sort}),
                                .result = first_declared_sort,
                                .location = tokens_.locate(name.span)});
  }

  void read_rule() {
    has_rules_ = true;
    TermParser parser(spec_.signature, tokens_, TermParser::Names::variables_too);
    Axiom rule;
    rule.left = parser.read_list();
    const std::size_t bound = parser.variables().size();
    rule.right = parser.read_list();
    rule.variables = parser.variables();
    rule.location = tokens_.locate({rule.left.span().begin, tokens_.last_end()});
    if (rule.left.is_variable() || rule.variables.size() > bound) {
      rule.name = fmt::format("rule.{}", spec_.axioms.size() + spec_.improper_rules.size() + 1);
      spec_.improper_rules.push_back(std::move(rule));
      return;
    }
    Symbol& head = spec_.signature.symbol(rule.left.symbol());
    if (std::exchange(head.kind, SymbolKind::operation) == SymbolKind::constructor) {
      std::erase(spec_.signature.sort(head.result).constructors, rule.left.symbol());
    }
    spec_.axioms.push_back(std::move(rule));
  }

  Tokens tokens_;
  Spec& spec_;
  Diagnostics& diagnostics_;
  bool has_rules_ = false;
};

} // namespace

std::unique_ptr<Spec> read(const SourcePtr& source, Diagnostics& diagnostics) {
  const std::size_t earlier_errors = diagnostics.error_count();
  auto spec = std::make_unique<Spec>();
  spec->name = std::filesystem::path(source->name()).stem().string();
  spec->format = Format::ari;
  spec->modules.push_back({spec->name, source});
  try {
    ProblemReader(source, *spec, diagnostics).read();
  } catch (Mistake& mistake) {
    diagnostics.add(std::move(mistake.diagnostic));
  }
  if (diagnostics.error_count() > earlier_errors) {
    return nullptr;
  }
  spec->finish();
  return spec;
}

Term read_term(const Spec& spec, const SourcePtr& source, Diagnostics& diagnostics) {
  if (!spec.improper_rules.empty()) {
    const Axiom& rule = spec.improper_rules.front();
    diagnostics.error(rule.location, rule.left.is_variable()
                                         ? "this rule cannot be run: its left side is a variable"
                                         : "this rule cannot be run: its right side has a "
                                           "variable that its left side lacks");
    return {};
  }
  try {
    Tokens tokens(source);
    TermParser parser(spec.signature, tokens, TermParser::Names::declared);
    Term term = tokens.peek().kind == TokenKind::open ? parser.read_list() : parser.read_call();
    tokens.expect(TokenKind::end, "the end of the term");
    return term;
  } catch (Mistake& mistake) {
    diagnostics.add(std::move(mistake.diagnostic));
    return {};
  }
}

} // namespace imi::spec::ari
