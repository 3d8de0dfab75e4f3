#include "engine/c/c_function.hpp"

#include "engine/compiler/liveness.hpp"
#include "engine/compiler/word_operations.hpp"

#include <fmt/format.h>

#include <array>

namespace imi::engine {
namespace {

/// What x86-64 passes in registers; AArch64 passes more.
constexpr std::size_t register_arguments = 6;

class CFunctionWriter {
public:
  CFunctionWriter(CUnit& unit, ir::FunctionId id)
      : unit_(unit), id_(id), function_(unit.compilation.program.functions[id]),
        liveness_(function_) {}

  std::string write() && {
    text_ = c_prototype(unit_.compilation.program, id_) + " {\n";
    declare_variables();
    receive(function_.parameters(), register_arguments);
    if (makes_calls()) {
      line("if (RARELY((imi_word)__builtin_frame_address(0) < s.stack_limit || "
           "(imi_word)s.roots < s.roots_limit)) s.grow_stacks(s.owner);");
    }
    for (ir::BlockId id = 0; id < function_.blocks.size(); ++id) {
      write_block(id);
    }
    return std::move(text_) + "}\n\n";
  }

private:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += "  " + fmt::format(format, std::forward<Arguments>(arguments)...) + "\n";
  }

  std::string name(ir::Operand operand) {
    return operand.is_constant ? unit_.constant(operand.word) : fmt::format("v{}", operand.var());
  }

  [[nodiscard]] bool makes_calls() const {
    return std::any_of(
        function_.blocks.begin(), function_.blocks.end(), [](const ir::Block& block) {
          return std::any_of(block.instructions.begin(), block.instructions.end(),
                             [](const ir::Instruction& each) { return each.op == ir::Op::call; });
        });
  }

  void declare_variables() {
    std::vector<ir::Var> declared;
    for (const ir::Block& block : function_.blocks) {
      declared.insert(declared.end(), block.parameters.begin(), block.parameters.end());
      for (const ir::Instruction& instruction : block.instructions) {
        declared.insert(declared.end(), instruction.results.begin(), instruction.results.end());
      }
    }
    unit_.largest_frame_words = std::max(unit_.largest_frame_words, declared.size());
    const auto rest =
        std::span(declared).subspan(std::min(register_arguments, function_.parameters().size()));
    if (!rest.empty()) {
      line("imi_word v{};", fmt::join(rest, ", v"));
    }
  }

  /// Stores the operands from `first` on, and lists those before.
  std::string pass(const ir::Operands& operands, std::size_t first) {
    std::vector<std::string> listed;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (i < first) {
        listed.push_back(name(operands[i]));
      } else {
        line("passed[{}] = {};", i, name(operands[i]));
      }
    }
    unit_.passing_words = std::max(unit_.passing_words, operands.size());
    return fmt::format("{}", fmt::join(listed, ", "));
  }

  void receive(const std::vector<ir::Var>& variables, std::size_t first) {
    for (std::size_t i = first; i < variables.size(); ++i) {
      line("v{} = passed[{}];", variables[i], i);
    }
    unit_.passing_words = std::max(unit_.passing_words, variables.size());
  }

  /// Runs a statement that may collect, with the variables needed from `index` on as roots.
  void write_collecting(const std::string& statement, std::size_t index) {
    std::erase_if(live_, [&](ir::Var var) { return !liveness_.is_needed_from(index, var); });
    std::string save;
    std::string restore;
    for (std::size_t i = 0; i < live_.size(); ++i) {
      save += fmt::format(" s.roots[{}] = v{};", i, live_[i]);
      restore += fmt::format("v{} = s.roots[{}]; ", live_[i], i);
    }
    if (live_.empty()) {
      line("{}", statement);
    } else {
      line("s.roots -= {0};{1}\n  {2}\n  {3}s.roots += {0};", live_.size(), save, statement,
           restore);
    }
  }

  void write_block(ir::BlockId id) {
    const ir::Block& block = function_.blocks[id];
    text_ += id == 0 ? "" : fmt::format("b{}:\n", id);
    liveness_.enter(id);
    live_ = liveness_.live_in(id);
    live_.insert(live_.end(), block.parameters.begin(), block.parameters.end());
    for (index_ = 0; index_ < block.instructions.size(); ++index_) {
      const ir::Instruction& instruction = block.instructions[index_];
      if (index_ + 1 == block.instructions.size() && block.ends_in_tail_call()) {
        line("return {};", call_text(instruction));
        return;
      }
      write_instruction(instruction);
      live_.insert(live_.end(), instruction.results.begin(), instruction.results.end());
    }
    write_exit(block.exit);
  }

  std::string call_text(const ir::Instruction& call) {
    const std::string arguments = pass(call.operands, register_arguments);
    if (call.callee() == ir::force_catching) {
      return fmt::format("s.force_catching(s.owner, {})", arguments);
    }
    return call.callee() == ir::force ? fmt::format("force({})", arguments)
                                      : fmt::format("f{}({})", call.callee(), arguments);
  }

  void write_instruction(const ir::Instruction& instruction) {
    const std::string assign =
        instruction.results.empty() ? "" : fmt::format("v{} = ", instruction.results[0]);
    const auto operand = [&](std::size_t i) { return name(instruction.operands[i]); };
    switch (instruction.op) {
    case ir::Op::allocate:
      write_allocation(instruction);
      break;
    case ir::Op::load:
      line("{}WORDS({})[{}];", assign, operand(0), instruction.detail + 1);
      break;
    case ir::Op::fill:
      line("WORDS({})[{}] = {};", operand(0), instruction.detail + 1, operand(1));
      break;
    case ir::Op::call:
      write_collecting(assign + call_text(instruction) + ";", index_ + 1);
      receive(instruction.results, 1);
      break;
    case ir::Op::primitive:
      write_primitive(instruction, assign);
      break;
    case ir::Op::stuck:
      line("{}", request("stuck", instruction));
      break;
    case ir::Op::same:
      line("{}TRUTH({} == {});", assign, operand(0), operand(1));
      break;
    case ir::Op::counter_less:
      line("{}TRUTH({} < {});", assign, operand(0), operand(1));
      break;
    case ir::Op::counter_add:
      line("if (RARELY((int64_t)({}(imi_word){} + {}) < 0)) s.counter_overflow(s.owner);", assign,
           operand(0), operand(1));
      break;
    case ir::Op::counter_subtract:
      line("{}{} - {};", assign, operand(0), operand(1));
      break;
    case ir::Op::look_up:
      line("{{ imi_word i = (imi_word){0} - {1:#x}u; i = i >> {2} | i << (64 - {2}); "
           "{3}WORDS({4})[1 + (i < {5} ? i : {5})]; }}",
           operand(0), instruction.subject, instruction.detail, assign, operand(1),
           fields_of(instruction.operands[1].word).size() - 1);
      break;
    case ir::Op::count:
      break;
    }
  }

  void write_allocation(const ir::Instruction& allocation) {
    const std::size_t words = allocation.operands.size() + 1;
    line("if (RARELY(s.heap_limit - s.heap_next < {})) {{", words);
    write_collecting(fmt::format("s.collect(s.owner, {});", words), index_);
    std::string stores = fmt::format("s.heap_next[0] = {:#x}u;", allocation.subject);
    for (std::size_t i = 1; i < words; ++i) {
      stores += fmt::format(" s.heap_next[{}] = {};", i, name(allocation.operands[i - 1]));
    }
    line("}}\n  {}\n  v{} = OBJECT(s.heap_next); s.heap_next += {};", stores, allocation.results[0],
         words);
  }

  std::string request(std::string_view service, const ir::Instruction& instruction) {
    pass(instruction.operands, 0);
    return fmt::format("s.{}(s.owner, {}, {}, {});", service, instruction.symbol(),
                       instruction.detail, instruction.operands.size());
  }

  void write_primitive(const ir::Instruction& instruction, const std::string& assign) {
    constexpr std::array functions{"add",    "subtract",  "subtract_natural", "multiply",
                                   "divide", "remainder", "floor_divide",     "floor_modulo"};
    constexpr std::array relations{"==", "<", "<=", ">", ">="};
    const spec::Builtin builtin =
        unit_.compilation.signature().symbol(instruction.symbol()).builtin;
    const bool negates = builtin == spec::Builtin::negate;
    const std::string a = negates ? "0" : name(instruction.operands[0]);
    const std::string b =
        name(instruction.operands[negates || instruction.operands.size() == 1 ? 0 : 1]);
    if (const std::optional<Arithmetic> arithmetic = arithmetic_of(builtin)) {
      line("{{ int64_t r; if (!RARELY(!imi_{}({}, {}, &r))) {}r; else {{",
           functions.at(static_cast<std::size_t>(*arithmetic)), a, b, assign);
    } else if (const std::optional<Comparison> comparison = comparison_of(builtin)) {
      const std::string is_hard = *comparison == Comparison::equal
                                      ? fmt::format("IS_OBJECT({} & {})", a, b)
                                      : fmt::format("!imi_both_small({}, {})", a, b);
      line("{{ if (!RARELY({})) {}TRUTH((int64_t){} {} (int64_t){}); else {{", is_hard, assign, a,
           relations.at(static_cast<std::size_t>(*comparison)), b);
    } else {
      line("{{{{");
    }
    write_collecting(assign + request("primitive", instruction), index_ + 1);
    line("}}}}");
  }

  void write_exit(const ir::Exit& exit) {
    switch (exit.kind) {
    case ir::Exit::Kind::unreachable:
      line("__builtin_unreachable();");
      break;
    case ir::Exit::Kind::leave:
      line("return {};", exit.operands.empty() ? "0" : pass(exit.operands, 1));
      break;
    case ir::Exit::Kind::jump:
      write_jump(exit);
      break;
    case ir::Exit::Kind::branch:
      write_branch(exit);
      break;
    }
  }

  void write_jump(const ir::Exit& jump) {
    const std::vector<ir::Var>& parameters = function_.blocks[jump.targets[0]].parameters;
    std::string reads;
    std::string writes;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      reads += fmt::format("imi_word t{} = {}; ", i, name(jump.operands[i]));
      writes += fmt::format("v{} = t{}; ", parameters[i], i);
    }
    line("{{ {}{}goto b{}; }}", reads, writes, jump.targets[0]);
  }

  void write_branch(const ir::Exit& branch) {
    std::string objects;
    std::string immediates;
    for (std::size_t i = 0; i < branch.keys.size(); ++i) {
      const auto [is_boxed, word] = branch.keys[i];
      (is_boxed ? objects : immediates) += fmt::format(
          "case {:#x}u: goto b{}; ", is_boxed ? layout_in(word) : word, branch.targets[i]);
    }
    const auto rest = [&](bool is_possible) {
      return is_possible ? fmt::format("goto b{};", branch.targets.back())
                         : "__builtin_unreachable();";
    };
    const std::string subject = name(branch.operands[0]);
    if (!objects.empty()) {
      line("if (IS_OBJECT({0})) switch (LAYOUT({0})) {{ {1}default: {2} }}", subject, objects,
           rest(branch.others.objects));
    }
    line("switch ((imi_word){}) {{ {}default: {} }}", subject, immediates,
         rest(objects.empty() ? branch.others.any() : branch.others.immediates));
  }

  CUnit& unit_;
  ir::FunctionId id_;
  const ir::Function& function_;
  Liveness liveness_;
  std::string text_;
  std::vector<ir::Var> live_; ///< Defined on the way here, and not yet known to be dead.
  std::size_t index_ = 0;
};

} // namespace

std::string c_prototype(const ir::Program& program, ir::FunctionId id) {
  const std::span<const ir::Var> parameters = program.functions[id].parameters();
  if (parameters.empty()) {
    return fmt::format("static imi_word f{}(void)", id);
  }
  return fmt::format(
      "static imi_word f{}(imi_word v{})", id,
      fmt::join(parameters.first(std::min(register_arguments, parameters.size())), ", imi_word v"));
}

std::string c_definition(CUnit& unit, ir::FunctionId id) {
  return CFunctionWriter(unit, id).write();
}

} // namespace imi::engine
