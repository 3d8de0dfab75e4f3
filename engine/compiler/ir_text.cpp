#include "engine/compiler/ir_text.hpp"

#include <fmt/format.h>

#include <array>

namespace imi::engine::ir {
namespace {

std::string key_text(Key key) {
  if (key.is_boxed) {
    return fmt::format("<{}>", layout_in(key.word));
  }
  return is_small(key.word)
             ? std::to_string(small_value(key.word))
             : fmt::format("{}{}", is_identifier(key.word) ? '\'' : '#', number_in(key.word));
}

std::string list_text(const Operands& operands) {
  std::string text;
  for (const Operand& operand : operands) {
    text += text.empty() ? "" : ", ";
    text +=
        operand.is_constant ? key_text(Key::of(operand.word)) : fmt::format("v{}", operand.var());
  }
  return "(" + text + ")";
}

std::string instruction_text(const Instruction& instruction, const spec::Signature& signature) {
  constexpr std::array names{"allocate", "load", "fill",     "call", "primitive", "stuck",
                             "same",     "add",  "subtract", "less", "look_up",   "count"};
  std::string subject;
  if (instruction.op == Op::allocate) {
    subject = key_text({true, instruction.subject});
  } else if (instruction.op == Op::load || instruction.op == Op::fill) {
    subject = std::to_string(instruction.detail);
  } else if (instruction.op == Op::call) {
    subject = instruction.callee() >= force ? "force" : fmt::format("f{}", instruction.callee());
  } else if (instruction.op == Op::primitive || instruction.op == Op::stuck) {
    subject = signature.symbol(instruction.symbol()).name;
  }
  return fmt::format("    {} = {} {}{}\n", list_text(variables(instruction.results)),
                     names.at(static_cast<std::size_t>(instruction.op)), subject,
                     list_text(instruction.operands));
}

std::string exit_text(const Exit& exit) {
  constexpr std::array names{"unreachable", "jump", "branch", "leave"};
  std::string text = fmt::format("    {} {}", names.at(static_cast<std::size_t>(exit.kind)),
                                 list_text(exit.operands));
  for (std::size_t i = 0; i < exit.targets.size(); ++i) {
    text +=
        fmt::format(" {}:b{}", i < exit.keys.size() ? key_text(exit.keys[i]) : "", exit.targets[i]);
  }
  return text + "\n";
}

} // namespace

std::string to_text(const Program& program, const spec::Signature& signature) {
  std::string text;
  for (std::size_t id = 0; id < program.functions.size(); ++id) {
    const Function& function = program.functions[id];
    if (!function.blocks.empty()) {
      text += fmt::format("f{} {}\n", id,
                          function.operation ? signature.symbol(*function.operation).name : "");
    }
    for (std::size_t number = 0; number < function.blocks.size(); ++number) {
      const Block& block = function.blocks[number];
      text += fmt::format("  b{}{}\n", number, list_text(variables(block.parameters)));
      for (const Instruction& instruction : block.instructions) {
        text += instruction_text(instruction, signature);
      }
      text += exit_text(block.exit);
    }
  }
  return text;
}

} // namespace imi::engine::ir
