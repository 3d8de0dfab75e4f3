#pragma once

#include "spec/notation/scanner.hpp"

#include <boost/spirit/home/x3/core.hpp>
#include <boost/spirit/home/x3/directive/with.hpp>

#include <string_view>
#include <utility>

/// The scanner's lexemes as Spirit X3 parsers, and the actions that fill the tree. Only
/// parser.cpp includes this.
namespace imi::spec::notation::grammar {

namespace x3 = boost::spirit::x3;

/// What X3 hands from parser to parser.
struct Input {
  const char* text; ///< The source's first byte, from which offsets count.
  Scanner scanner;

  /// Lets `read` try the next lexeme, and notes what was wanted if it fails.
  template <typename Read>
  bool scan(const char*& first, Scanner::Expectation expectation, Read read) {
    std::size_t at = scanner.skip(static_cast<std::size_t>(first - text));
    if (!read(at)) {
      scanner.expect(at, expectation);
      return false;
    }
    first = text + at;
    return true;
  }
};

template <typename Context>
Scanner& scanner_of(const Context& context) {
  return x3::get<Input>(context).scanner;
}

/// A keyword or punctuation. It has no attribute.
struct Fixed : x3::parser<Fixed> {
  using attribute_type = x3::unused_type;
  static const bool has_attribute = false;

  constexpr Fixed(bool (Scanner::*method)(std::size_t&, std::string_view), std::string_view text)
      : read(method), spelling(text), description(text) {}

  template <typename Context, typename RuleContext, typename Attribute>
  bool parse(const char*& first, const char* /*last*/, const Context& context,
             RuleContext& /*rule*/, Attribute& /*attribute*/) const {
    Input& input = x3::get<Input>(context);
    return input.scan(first, {description, true},
                      [&](std::size_t& at) { return (input.scanner.*read)(at, spelling); });
  }

  bool (Scanner::*read)(std::size_t&, std::string_view);
  std::string_view spelling;
  std::string_view description;
};

/// A class of lexemes. Its attribute is the word.
struct Lexeme : x3::parser<Lexeme> {
  using attribute_type = Word;

  constexpr Lexeme(bool (Scanner::*method)(std::size_t&, Word&), std::string_view what)
      : read(method), description(what) {}

  template <typename Context, typename RuleContext>
  bool parse(const char*& first, const char* /*last*/, const Context& context,
             RuleContext& /*rule*/, Word& word) const {
    Input& input = x3::get<Input>(context);
    return input.scan(first, {description, false},
                      [&](std::size_t& at) { return (input.scanner.*read)(at, word); });
  }

  template <typename Context, typename RuleContext>
  bool parse(const char*& first, const char* last, const Context& context, RuleContext& rule,
             x3::unused_type /*attribute*/) const {
    Word ignored;
    return parse(first, last, context, rule, ignored);
  }

  bool (Scanner::*read)(std::size_t&, Word&);
  std::string_view description;
};

constexpr Fixed sign(std::string_view spelling) {
  return {&Scanner::punctuation, spelling};
}

constexpr Fixed keyword(std::string_view word) {
  return {&Scanner::keyword, word};
}

/// The parser, under another description in "expected ...".
template <typename Parser>
constexpr Parser called(std::string_view description, Parser parser) {
  parser.description = description;
  return parser;
}

/// The parser, left out of "expected ...".
template <typename Parser>
constexpr Parser unlisted(Parser parser) {
  return called("", parser);
}

/// Stores the attribute in a field of the rule's value.
template <typename Field>
constexpr auto set(Field field) {
  return [field](auto& context) { x3::_val(context).*field = std::move(x3::_attr(context)); };
}

template <typename Field, typename Value>
constexpr auto set(Field field, Value value) {
  return [field, value](auto& context) { x3::_val(context).*field = value; };
}

/// Appends the attribute to a field of the rule's value.
template <typename Field>
constexpr auto add(Field field) {
  return [field](auto& context) {
    (x3::_val(context).*field).push_back(std::move(x3::_attr(context)));
  };
}

/// Appends the attribute to the rule's value.
inline constexpr auto collect = [](auto& context) {
  x3::_val(context).push_back(std::move(x3::_attr(context)));
};

} // namespace imi::spec::notation::grammar
