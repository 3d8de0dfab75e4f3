#pragma once

#include "frontend/lexer/lexer.hpp"
#include "frontend/unparser/planner.hpp"
#include "spec/signature.hpp"

#include <span>
#include <string>

namespace imi::frontend {

/// Prints syntax terms as program text, on one line.
class Unparser {
public:
  Unparser(const Parser& parser, const Lexer& lexer, const spec::Signature& signature)
      : rules_(parser.rules), lexer_(lexer), signature_(signature), planner_(parser) {}

  /// Throws Refusal if the text would be longer than a source may be.
  [[nodiscard]] std::string unparse(const spec::Term& term,
                                    std::span<const spec::Variable> variables) const;

private:
  class Run;

  const Rules& rules_;
  const Lexer& lexer_;
  const spec::Signature& signature_;
  Planner planner_;
};

} // namespace imi::frontend
