#include "spec/notation/expression_builder.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace imi::spec::notation {
namespace {

constexpr int else_precedence = 0;
constexpr int negation_precedence = 7;

} // namespace

std::optional<int> binary_precedence(std::string_view spelling) {
  static constexpr std::array<std::pair<std::string_view, int>, 14> operators{{{"or", 1},
                                                                               {"and", 2},
                                                                               {"==", 3},
                                                                               {"!=", 3},
                                                                               {"<", 3},
                                                                               {"<=", 3},
                                                                               {">", 3},
                                                                               {">=", 3},
                                                                               {"++", 4},
                                                                               {"+", 5},
                                                                               {"-", 5},
                                                                               {"*", 6},
                                                                               {"/", 6},
                                                                               {"%", 6}}};
  for (const auto& [candidate, precedence] : operators) {
    if (candidate[0] == spelling[0] && candidate == spelling) {
      return precedence;
    }
  }
  return std::nullopt;
}

ExpressionBuilder::Enclosure ExpressionBuilder::enclosure() const {
  return pending_.empty() ? Enclosure::none : pending_.back().enclosure;
}

void ExpressionBuilder::add(Node node) {
  constexpr std::size_t usual_size = 6;
  expression_.nodes.reserve(usual_size);
  operands_.reserve(usual_size);
  expression_.nodes.push_back(std::move(node));
  operands_.push_back(expression_.root());
  wants_operand_ = false;
}

void ExpressionBuilder::add_integer(const Word& digits, Span span) {
  Integer value = Integer::parse(digits.text).value_or(0);
  // A negative numeral is a literal, so that a pattern may hold it.
  if (!pending_.empty() && pending_.back().precedence == negation_precedence) {
    value = Integer(0) - value;
    span.begin = pending_.back().word.span.begin;
    pending_.pop_back();
  }
  add({.kind = Node::Kind::literal, .span = span, .literal = Term::integer(value, span)});
}

void ExpressionBuilder::add_string(Word text, Span span) {
  add({.kind = Node::Kind::literal,
       .span = span,
       .literal = Term::string(std::move(text.text), span)});
}

void ExpressionBuilder::add_identifier(Word name, Span span) {
  add({.kind = Node::Kind::literal,
       .span = span,
       .literal = Term::identifier(std::move(name.text), span)});
}

void ExpressionBuilder::add_quotation(Word text, Span span) {
  add({.kind = Node::Kind::quotation, .word = std::move(text), .span = span});
}

void ExpressionBuilder::add_callee(Callee callee, Span span) {
  if (!callee.quotation && callee.name.span == span) {
    add({.kind = Node::Kind::name, .word = std::move(callee.name), .span = span});
    return;
  }
  open_call(std::move(callee), span);
  close(span);
}

void ExpressionBuilder::add_binary_operator(Word spelling, Span /*span*/) {
  const int precedence = binary_precedence(spelling.text).value_or(else_precedence);
  reduce(precedence);
  pending_.push_back({std::move(spelling), enclosure(), precedence, operands_.size() - 1});
  wants_operand_ = true;
}

void ExpressionBuilder::add_negation(Span span) {
  pending_.push_back({{"-", span}, enclosure(), negation_precedence, operands_.size()});
}

void ExpressionBuilder::open_group(Span span) {
  pending_.push_back({{"(", span}, Enclosure::group, {}, operands_.size()});
}

void ExpressionBuilder::open_call(Callee callee, Span /*span*/) {
  pending_.push_back({std::move(callee.name), Enclosure::call, {}, operands_.size()});
  if (callee.quotation) {
    add_quotation(*callee.quotation, callee.quotation->span);
  }
}

void ExpressionBuilder::open_conditional(Word keyword, Span /*span*/) {
  pending_.push_back({std::move(keyword), Enclosure::condition, {}, operands_.size()});
}

void ExpressionBuilder::separate(Span /*span*/) {
  reduce(else_precedence);
  wants_operand_ = true;
  Pending& open = pending_.back();
  if (open.enclosure == Enclosure::condition) {
    open.enclosure = Enclosure::consequent;
  } else if (open.enclosure == Enclosure::consequent) {
    // Nothing closes the last branch: it reaches as far as the loosest operator would.
    open.precedence = else_precedence;
    open.enclosure = depth() > 1 ? pending_[depth() - 2].enclosure : Enclosure::none;
  }
}

void ExpressionBuilder::ascribe(SortExpression sort, Span span) {
  reduce(else_precedence);
  apply(Node::Kind::ascription, {.word = {":", span}, .first_operand = operands_.size() - 1},
        span.end);
  expression_.nodes.back().ascribed.push_back(std::move(sort));
}

void ExpressionBuilder::close(Span span) {
  reduce(else_precedence);
  Pending open = std::move(pending_.back());
  pending_.pop_back();
  if (open.enclosure == Enclosure::call) {
    apply(Node::Kind::call, std::move(open), span.end);
  } else {
    expression_.nodes.back().span = {open.word.span.begin, span.end};
  }
}

void ExpressionBuilder::apply(Node::Kind kind, Pending pending, std::uint32_t end) {
  const auto first = operands_.begin() + static_cast<std::ptrdiff_t>(pending.first_operand);
  Span span{pending.word.span.begin, end};
  if (first != operands_.end()) {
    span.begin = std::min(span.begin, expression_.nodes[*first].span.begin);
  }
  std::vector<NodeId> arguments(first, operands_.end());
  operands_.erase(first, operands_.end());
  add({kind, std::move(pending.word), span, std::move(arguments)});
}

void ExpressionBuilder::reduce(int least_precedence) {
  while (!pending_.empty() && pending_.back().precedence >= least_precedence) {
    Pending top = std::move(pending_.back());
    pending_.pop_back();
    apply(Node::Kind::primitive, std::move(top), expression_.span().end);
  }
}

Expression ExpressionBuilder::finish() {
  reduce(else_precedence);
  return std::move(expression_);
}

} // namespace imi::spec::notation
