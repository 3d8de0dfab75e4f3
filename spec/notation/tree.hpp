#pragma once

#include "spec/source.hpp"
#include "spec/term.hpp"

#include <optional>
#include <string>
#include <vector>

/// An .imi file as it was written, before any name is looked up.
namespace imi::spec::notation {

/// A name, an operator, or the value of a string or a numeral.
struct Word {
  std::string text;
  Span span;
};

struct SortExpression {
  Word name;
  std::vector<SortExpression> arguments{};
};

using NodeId = std::uint32_t;

struct Node {
  enum class Kind : std::uint8_t { name, call, primitive, literal, quotation, ascription };
  Kind kind = Kind::name;
  Word word{}; ///< The name or operator. For a quotation, the span of the text inside.
  Span span{};
  std::vector<NodeId> arguments{};
  Term literal{};
  std::vector<SortExpression> ascribed{}; ///< One for an ascription; kept apart as it is rare.
};

/// A term in postorder, so that every pass over it is a loop.
struct Expression {
  std::vector<Node> nodes;

  [[nodiscard]] NodeId root() const { return static_cast<NodeId>(nodes.size() - 1); }
  [[nodiscard]] Span span() const { return nodes.back().span; }
};

struct Attribute {
  Word name;
  std::optional<Word> value{};
};
using Attributes = std::vector<Attribute>;

struct ParameterSort {
  bool lazy = false;
  SortExpression sort;
};

struct Profile {
  std::vector<ParameterSort> parameters;
  SortExpression result;
};

struct SymbolDeclaration {
  std::vector<Word> names;
  Profile profile;
  Attributes attributes;
};

struct VariableDeclaration {
  std::vector<Word> names;
  std::optional<SortExpression> sort;
};

struct ModuleParameter {
  Word name;
  std::optional<Profile> profile; ///< An operation has one, a sort none.
};

struct Heading {
  Word name;
  std::vector<ModuleParameter> parameters;
};

struct Import {
  Word target;
  bool is_file = false;
  std::vector<SortExpression> arguments; ///< An operation's name has the form of a sort.
};

struct Run {
  Word variable;
  Expression result;
};

struct TokenDeclaration {
  Word name;
  SortExpression sort;
  Word pattern;
  Attributes attributes;
};

struct CommentDeclaration {
  Word open;
  std::optional<Word> close;
  Attributes attributes;
};

enum class Repetition : std::uint8_t { once, optional, any, some };

struct Part {
  Word word;
  bool is_literal = false;
  bool glued = false;
  Repetition repetition = Repetition::once;
  std::optional<Word> separator;
};

struct Alternative {
  std::optional<Word> label;
  std::vector<Part> parts;
  Attributes attributes;
};

struct SyntaxRule {
  Word nonterminal;
  std::vector<Alternative> alternatives;
};

struct Premise {
  std::optional<Expression> pattern; ///< A test has none.
  Expression subject;
};

struct Equation {
  std::optional<Word> label;
  Expression left;
  Expression right;
  std::vector<Premise> premises;
  bool otherwise = false;
  Attributes attributes;
};

struct TestCase {
  std::optional<Word> label;
  std::optional<Word> program;
  std::optional<Expression> term;
  std::optional<Expression> expected;
  Word input;
  Word output;
  std::optional<Word> failure;
};

struct File {
  SourcePtr source;
  std::vector<Heading> headings;
  std::vector<Word> extensions;
  std::vector<Import> imports;
  std::vector<Word> starts;
  std::vector<Run> runs;
  std::vector<TokenDeclaration> tokens;
  std::vector<CommentDeclaration> comments;
  bool keywords_in_any_case = false;
  std::vector<SyntaxRule> rules;
  std::vector<SortExpression> sorts;
  std::vector<SymbolDeclaration> constructors;
  std::vector<SymbolDeclaration> operations;
  std::vector<SymbolDeclaration> semantic_functions;
  std::vector<VariableDeclaration> variables;
  std::vector<Equation> axioms; ///< Semantic equations too, in file order.
  std::vector<Equation> laws;
  std::vector<TestCase> tests;
  std::vector<Expression> terms;

  // What syntax errors have cost, so that their consequences are not reported as well.
  std::vector<std::string> unread_names;     ///< Perhaps declared.
  std::vector<std::string> unread_equations; ///< The operations that they may be for.
  bool has_unread_header = false;
  bool has_unread_grammar = false;
};

} // namespace imi::spec::notation
