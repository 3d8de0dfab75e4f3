#pragma once

#include "frontend/syntax.hpp"
#include "spec/print.hpp"

#include <memory>
#include <stdexcept>
#include <string>

namespace imi::testing {

inline spec::Location text_at(std::string text) {
  const auto size = static_cast<std::uint32_t>(text.size());
  return {std::make_shared<const spec::Source>("program", std::move(text)), {0, size}};
}

/// `line:column: message` of the first one, after `limit` if it is one.
inline std::string first_message(const spec::Diagnostics& diagnostics) {
  for (const spec::Diagnostic& diagnostic : diagnostics.all()) {
    if (diagnostic.severity == spec::Severity::error) {
      const auto [line, column] =
          diagnostic.location.source->position(diagnostic.location.span.begin);
      return (diagnostic.is_limit ? "limit " : "") + std::to_string(line) + ":" +
             std::to_string(column) + ": " + diagnostic.message;
    }
  }
  return {};
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// A spec from text, with its syntax. The constructor throws the first error's message.
struct TestLanguage {
  explicit TestLanguage(std::string text, std::string name = "test.imi") {
    spec::Diagnostics diagnostics;
    spec::LoadOptions options;
    options.make_quotation_parser = [&](const spec::Spec& loaded, spec::Diagnostics& found) {
      syntax = std::make_unique<frontend::Syntax>(loaded, found);
      return [&](const spec::Quotation& quotation, spec::Diagnostics& errors) {
        return syntax->parse_quotation(quotation, errors);
      };
    };
    spec = spec::load(spec::decode_source(std::move(name), std::move(text)), options, diagnostics);
    if (spec && !syntax) {
      syntax = std::make_unique<frontend::Syntax>(*spec, diagnostics);
    }
    if (diagnostics.has_errors()) {
      throw std::runtime_error(first_message(diagnostics));
    }
  }

  [[nodiscard]] spec::Term term(std::string program) const {
    spec::Diagnostics diagnostics;
    spec::Term parsed = syntax->parse(text_at(std::move(program)), diagnostics);
    if (!parsed) {
      throw std::runtime_error(first_message(diagnostics));
    }
    return parsed;
  }

  /// The term as text, or the error.
  [[nodiscard]] std::string parse(std::string program) const {
    try {
      return spec::to_text(spec->signature, term(std::move(program)));
    } catch (const std::runtime_error& error) {
      return error.what();
    }
  }

  [[nodiscard]] std::string reprint(std::string program) const {
    return syntax->unparse(term(std::move(program)));
  }

  std::unique_ptr<spec::Spec> spec;
  std::unique_ptr<frontend::Syntax> syntax;
};

/// Empty if the spec loads.
inline std::string load_error(std::string text, std::string name = "test.imi") {
  try {
    const TestLanguage language(std::move(text), std::move(name));
    return {};
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

inline std::string repeat(const std::string& text, std::size_t times) {
  std::string result;
  while (times-- > 0) {
    result += text;
  }
  return result;
}

inline const std::string operator_grammar = R"imi(
syntax
  E ::= v: IDENT | n: NUMBER | "(" E ")"
      | fun:  "fun" IDENT "->" E            [priority 1]
      | cond: "if" E "then" E "else" E      [priority 1]
      | when: "if" E "then" E               [priority 1, not-before "else"]
      | as:   E "as" IDENT                  [priority 2]
      | less: E "<" E                       [non-assoc 3]
      | add:  E "+" E                       [left 4]
      | sub:  E "-" E                       [left 4]
      | mul:  E "*" E                       [left 5]
      | neg:  "-" E                         [priority 6]
      | pow:  E "^" E                       [right 7]
      | app:  E E                           [left 8]
      | fact: E "!"                         [priority 9]
      | list: "[" {E ","}* "]"
)imi";

} // namespace imi::testing
