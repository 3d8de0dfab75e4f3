#pragma once

#include "spec/notation/tree.hpp"

#include <optional>
#include <string_view>
#include <vector>

namespace imi::spec::notation {

/// Brackets and operators that may be open at once in one term.
inline constexpr std::size_t max_term_nesting = 100'000;

/// Higher binds tighter. Nothing if the spelling is not a binary operator.
std::optional<int> binary_precedence(std::string_view spelling);

/// `F`, or `F[[ text ]]`.
struct Callee {
  Word name;
  std::optional<Word> quotation;
};

/// Builds an expression from its lexemes, left to right, by Dijkstra's shunting-yard algorithm.
/// The nesting lives on a stack here, so the grammar of terms needs no recursion. Each step takes
/// the span of the lexeme that ends it.
class ExpressionBuilder {
public:
  /// What the next lexeme may close or continue.
  enum class Enclosure : std::uint8_t { none, group, call, condition, consequent };

  [[nodiscard]] Enclosure enclosure() const;
  [[nodiscard]] std::size_t depth() const { return pending_.size(); }
  /// Whether every enclosure is closed and no operand is missing.
  [[nodiscard]] bool is_whole() const { return enclosure() == Enclosure::none && !wants_operand_; }

  void add_integer(const Word& digits, Span span);
  void add_string(Word text, Span span);
  void add_identifier(Word name, Span span);
  void add_quotation(Word text, Span span);
  void add_callee(Callee callee, Span span);
  void add_binary_operator(Word spelling, Span span);
  void add_negation(Span span);
  void open_group(Span span);
  void open_call(Callee callee, Span span);
  void open_conditional(Word keyword, Span span);
  /// After `,`, `then` or `else`.
  void separate(Span span);
  void ascribe(SortExpression sort, Span span);
  /// After the `)` of a group or a call.
  void close(Span span);
  /// Requires is_whole().
  Expression finish();

private:
  struct Pending {
    Word word;
    Enclosure enclosure = Enclosure::none;
    std::optional<int> precedence{}; ///< An operator has one; an open enclosure has none.
    std::size_t first_operand = 0;
  };

  void add(Node node);
  void apply(Node::Kind kind, Pending pending, std::uint32_t end);
  void reduce(int least_precedence);

  Expression expression_;
  std::vector<NodeId> operands_;
  std::vector<Pending> pending_;
  bool wants_operand_ = true;
};

} // namespace imi::spec::notation
