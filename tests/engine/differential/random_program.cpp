#include "tests/engine/differential/random_program.hpp"

#include "tests/engine/differential/dice.hpp"

#include <fmt/format.h>

#include <span>

namespace imi::testing {
namespace {

/// Every loop's turn and every call burns `fuel`, which nothing else assigns.
class Pl0Generator {
public:
  explicit Pl0Generator(std::uint32_t seed) : dice_(seed) {}

  std::string program() { return block({}, 0) + "."; }

private:
  struct Procedure {
    std::string name;
    std::size_t arity;
  };
  struct Visible {
    std::vector<std::string> variables;
    std::vector<Procedure> procedures;
  };

  std::string block(Visible visible, std::size_t level) {
    std::vector<std::string> own;
    const std::size_t first = dice_.below(4); // so that some names shadow others
    for (std::size_t count = dice_.one_in(8) ? 20 : 1 + dice_.below(4); own.size() < count;) {
      own.push_back(fmt::format("x{}", first + own.size()));
    }
    visible.variables.insert(visible.variables.end(), own.begin(), own.end());
    std::string text = fmt::format("const k = {};\nvar {}{};\n", 1 + dice_.below(9),
                                   level == 0 ? "fuel, " : "", fmt::join(own, ", "));
    const std::size_t outer_procedures = visible.procedures.size();
    for (std::size_t count = level < 3 ? dice_.below(3) : 0; count > 0; --count) {
      visible.procedures.push_back(
          {fmt::format("p{}", procedure_count_++), dice_.below(2) * dice_.below(3)});
    }
    for (const Procedure& procedure : std::span(visible.procedures).subspan(outer_procedures)) {
      Visible inner = visible;
      std::vector<std::string> parameters;
      while (parameters.size() < procedure.arity) {
        inner.variables.push_back(parameters.emplace_back(fmt::format("a{}", parameters.size())));
      }
      text += fmt::format("procedure {}({});\n{};\n", procedure.name, fmt::join(parameters, ", "),
                          block(inner, level + 1));
    }
    return text + "begin " + (level == 0 ? "fuel := 40; " : "") + statements(visible, 3) + " end";
  }

  std::string statements(const Visible& visible, std::size_t depth) {
    std::string text = statement(visible, depth);
    for (std::size_t count = dice_.below(depth + 2); count > 0; --count) {
      text += ";\n" + statement(visible, depth);
    }
    return text;
  }

  std::string statement(const Visible& visible, std::size_t depth) {
    const std::string& variable = dice_.pick(visible.variables);
    const std::string test = condition(visible);
    switch (dice_.below(depth == 0 ? 6 : 10)) {
    case 0:
      return dice_.one_in(4) ? "read " + variable : "write " + expression(visible, 1);
    case 1:
    case 2:
      return visible.procedures.empty() ? "" : call(visible);
    case 6:
      return fmt::format("if {} then begin {} end", test, statements(visible, depth - 1));
    case 7: {
      const std::string then = statements(visible, depth - 1);
      return fmt::format("if {} then begin {} end else {}", test, then,
                         statement(visible, depth - 1));
    }
    case 8:
      return fmt::format("while fuel / {} * ({} * {} + 1) > 0 do begin fuel := fuel - 1; {} end",
                         10 + 10 * (3 - depth), variable, variable, statements(visible, depth - 1));
    case 9:
      return fmt::format("repeat fuel := fuel - 1; {} until fuel < {}",
                         statements(visible, depth - 1), 10 * (4 - depth));
    default:
      return (dice_.one_in(150) ? dice_.pick({"k", "missing"}) : variable) +
             " := " + expression(visible, 2);
    }
  }

  std::string call(const Visible& visible) {
    const Procedure& callee = dice_.pick(visible.procedures);
    std::vector<std::string> arguments;
    while (arguments.size() < callee.arity) {
      arguments.push_back(expression(visible, 1));
    }
    return fmt::format("if fuel > 0 then begin fuel := fuel - 1; call {}({}) end", callee.name,
                       fmt::join(arguments, ", "));
  }

  std::string condition(const Visible& visible) {
    const std::string left = expression(visible, 1);
    const std::string relation = dice_.pick({" = ", " # ", " < ", " <= ", " > ", " >= "});
    return dice_.one_in(6) ? "odd " + left : left + relation + expression(visible, 1);
  }

  std::string expression(const Visible& visible, std::size_t depth) {
    if (depth == 0 || dice_.one_in(4)) {
      return dice_.one_in(3) ? dice_.pick({"k", "0", "1", "2", "7", "fuel", "2305843009213693951"})
                             : dice_.pick(visible.variables);
    }
    const std::string left = expression(visible, depth - 1);
    // One factor is a literal, so that numbers grow by digits and not by doubling their length.
    if (dice_.one_in(3)) {
      return "(" + left + dice_.pick({" * 3", " * (-65536)", " / 2", " / 7", " / (-4)", " / k"}) +
             ")";
    }
    const std::string sign = dice_.one_in(40) ? " / " : dice_.pick({" + ", " - "});
    return "(" + left + sign + expression(visible, depth - 1) + ")";
  }

  Dice dice_;
  std::size_t procedure_count_ = 0;
};

std::string petit_statements(Dice& dice, std::size_t depth) {
  const auto expression = [&dice] {
    const std::string successors = dice.pick({"", "suc ", "suc ", "suc suc "});
    return successors + dice.pick({"0", "A", "B", "C", "D", "E"});
  };
  std::string text;
  for (std::size_t count = 1 + dice.below(4); count > 0; --count) {
    const std::string value = expression();
    text += depth > 0 && dice.one_in(2)
                ? "for " + value + " times do " + petit_statements(dice, depth - 1) + " end"
                : dice.pick({"A", "B", "C", "D", "E"}) + " := " + value;
    text += count > 1 ? "; " : "";
  }
  return text;
}

} // namespace

std::string random_pl0_program(std::uint32_t seed) {
  return Pl0Generator(seed).program();
}

std::string random_petit_program(std::uint32_t seed) {
  Dice dice(seed);
  return petit_statements(dice, 2);
}

} // namespace imi::testing
