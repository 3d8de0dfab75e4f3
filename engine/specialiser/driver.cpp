// Drives one version: unfolds every call, until a point in the program comes round again. That is a
// loop or a recursion of the program being compiled, and becomes a call of a version.
//
// A recursion that holds no code, like a look-up in a state, is unfolded for as long as it takes
// known structure apart, or goes on for a few turns without an unknown branch. Past that, the
// original function is called, with its arguments built.

#include "engine/compiler/evaluator.hpp"
#include "engine/specialiser/static_evaluator.hpp"
#include "engine/specialiser/versions.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

constexpr std::size_t most_turns_without_progress = 64;
/// Code that took more steps or instructions than this is shared, if it is met again.
constexpr std::size_t most_steps_repeated = 20'000;
constexpr std::size_t most_instructions_repeated = 150;
/// An emitted instruction costs as much as this many evaluated ones, by the time it is machine
/// code.
constexpr std::size_t steps_per_instruction = 20;

/// Compares sizes from left to right. That order is well-founded, so it cannot fall for ever.
bool shrinks(const Values& before, const Values& after) {
  return std::lexicographical_compare(after.begin(), after.end(), before.begin(), before.end(),
                                      [](Value a, Value b) { return a.size() < b.size(); });
}

class Driver : Evaluator {
public:
  Driver(Versions& versions, Version& version, std::size_t parameter_count)
      : Evaluator(versions.compilation, versions.store, version.function, parameter_count),
        versions_(versions), patterns_(versions.patterns), version_(version),
        static_evaluator_(compilation_, store_, patterns_, versions.budget),
        codeless_histories_(versions.compilation.program.functions.size()) {}

  void drive() {
    const Values pattern = version_.arguments;
    const ir::Operands variables = ir::variables(builder_.function().parameters());
    const Values parameters(variables.begin(), variables.end());
    unfold(original(version_.original), instantiate(pattern, parameters), returns_);
    charge();
    version_.steps_to_make = steps_;
    if (version_.arguments == pattern) { // or else this was made for too few arguments
      finish();
    }
  }

private:
  /// A call that is being unfolded.
  struct Unfolding {
    const Values* arguments = nullptr;
    std::size_t unknown_branches = 0;
    std::size_t code_depth = 0;
    std::size_t idle_turns = 0;
    std::size_t steps_before = 0;
  };
  /// A tail call of the version to itself. It is emitted last, when the result's pattern is known,
  /// so that a loop need not be driven again for that.
  struct Turn {
    ir::BlockId block = 0;
    Values passed;
  };
  struct History {
    Unfolding innermost;
    bool was_large = false;
  };

  [[nodiscard]] const ir::Function& original(ir::FunctionId id) const {
    return compilation_.program.functions[id];
  }

  void charge() {
    const std::size_t spent = steps_ + builder_.emitted() * steps_per_instruction;
    versions_.budget.spend(spent - std::exchange(charged_, spent));
  }

  Values instantiate(const Values& pattern, const Values& parts) {
    std::span<const Value> rest(parts.data(), parts.size());
    Values values;
    for (const Value each : pattern) {
      values.push_back(patterns_.instantiate(each, rest));
    }
    return values;
  }

  Values match(const Values& pattern, const Values& values) {
    Values parts;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      patterns_.match(pattern[i], values[i], parts);
    }
    return parts;
  }

  void finish() {
    for (const Arrival& arrival : returns_) {
      versions_.widen_result(version_, arrival.values[0]);
    }
    for (std::optional<Value> before; std::exchange(before, version_.result) != version_.result;) {
      for (const Turn& turn : turns_) {
        const Values unknown(patterns_.count_holes(*version_.result));
        versions_.widen_result(version_, result_of(version_, unknown, turn.passed));
      }
    }
    for (const Turn& turn : turns_) {
      builder_.continue_at(turn.block);
      emit_version_call(version_, turn.passed, returns_);
    }
    for (const Arrival& arrival : returns_) {
      builder_.continue_at(arrival.block);
      builder_.end(ir::Exit::leave(materialise(match({*version_.result}, arrival.values))));
    }
    version_.function.result_count =
        static_cast<std::uint32_t>(version_.result ? patterns_.count_holes(*version_.result) : 0);
    if (!version_.result) { // an endless loop needs its tail calls too
      for (const Version::TailCall& call : version_.tail_calls) {
        version_.function.blocks[call.block].exit = ir::Exit::leave({});
      }
    }
  }

  /// Only the words that differ become parameters of the join.
  Values meet(const Arrivals& arrivals) override {
    Values pattern = arrivals[0].values;
    Patterns::Generalisation how{ir::no_var};
    for (const Arrival& arrival : arrivals) {
      for (std::size_t i = 0; i < pattern.size(); ++i) {
        pattern[i] = patterns_.generalise(pattern[i], arrival.values[i], how);
      }
    }
    Arrivals differences;
    for (const Arrival& arrival : arrivals) {
      differences.push_back({arrival.block, match(pattern, arrival.values)});
    }
    return instantiate(pattern, jump_together(differences));
  }

  void call(ir::FunctionId callee, const Values& arguments, Arrivals& returns) override {
    const Budget::Level level(versions_.budget);
    charge();
    ProgramPoint point{callee};
    for (const Value argument : arguments) {
      if (patterns_.is_code(argument)) {
        point.code.push_back(argument.word());
      }
    }
    History& history = point.code.empty() ? codeless_histories_[callee] : histories_[point];
    const Unfolding outer = history.innermost;
    const bool repeats = outer.arguments != nullptr && !shrinks(*outer.arguments, arguments);
    std::size_t idle_turns = 0;
    if (!point.code.empty()) {
      if (repeats || history.was_large || versions_.is_cut(point)) {
        call_version(point, arguments, outer, returns);
        return;
      }
    } else {
      // With code unfolded in between, that code's own repetition will end the recursion.
      idle_turns = repeats && outer.code_depth == code_depth_ ? outer.idle_turns + 1 : 0;
      if (walks_unknown_data(callee, arguments) || idle_turns > most_turns_without_progress ||
          (idle_turns > 0 && outer.unknown_branches != unknown_branches_)) {
        emit_call(callee, arguments, returns);
        return;
      }
    }

    const std::size_t steps_before = steps_;
    const std::size_t emitted_before = builder_.emitted();
    code_depth_ += point.code.size();
    history.innermost = {&arguments, unknown_branches_, code_depth_, idle_turns, steps_before};
    if (!evaluate_statically(point, arguments, outer, returns)) {
      unfold(original(callee), arguments, returns);
    }
    history.innermost = outer;
    code_depth_ -= point.code.size();
    history.was_large = steps_ - steps_before > most_steps_repeated ||
                        builder_.emitted() - emitted_before > most_instructions_repeated;
    if (!point.code.empty() && !history.was_large && outer.arguments == nullptr) {
      histories_.erase(point); // It says nothing, and the table is far quicker while it is small.
    }
  }

  /// Tried where it is likely to succeed: on a recursion over data, and on a call that is given
  /// code and no data, as a semantic equation is. A failure is not followed by tries on the calls
  /// inside, which would take quadratic time.
  bool evaluate_statically(const ProgramPoint& point, const Values& arguments,
                           const Unfolding& outer, Arrivals& returns) {
    const auto is_data = [this](Value value) {
      return value.has_header() && !patterns_.is_code(value);
    };
    const bool holds_code = !point.code.empty();
    if (holds_code ? code_was_dynamic_ || std::ranges::any_of(arguments, is_data)
                   : outer.arguments != nullptr || !versions_.is_recursive(point.function)) {
      return false;
    }
    const auto result = static_evaluator_.evaluate(point.function, arguments);
    if (!result) {
      code_was_dynamic_ = code_was_dynamic_ || holds_code;
      return false;
    }
    steps_ += result->steps;
    if (result->rewrites != 0) {
      builder_.count(ir::Operand::constant(small_word(result->rewrites)));
    }
    returns.push_back({builder_.current(), {result->value}});
    return true;
  }

  /// Whether the call is a recursion on an unknown object, where unfolding would gain nothing.
  [[nodiscard]] bool walks_unknown_data(ir::FunctionId callee, const Values& arguments) const {
    const ir::Exit& exit = original(callee).blocks[0].exit;
    return versions_.is_recursive(callee) && exit.kind == ir::Exit::Kind::branch &&
           !exit.operands[0].is_constant && exit.operands[0].var() < arguments.size() &&
           !arguments[exit.operands[0].var()].key() &&
           std::any_of(exit.keys.begin(), exit.keys.end(),
                       [](ir::Key key) { return key.is_boxed; });
  }

  /// `earlier` is the call that this one repeats, if it has arguments.
  void call_version(const ProgramPoint& point, const Values& arguments, const Unfolding& earlier,
                    Arrivals& returns) {
    const bool is_tail_call = &returns == &returns_;
    const Versions::EarlierCall repeated{
        earlier.arguments != nullptr ? *earlier.arguments : arguments,
        earlier.arguments != nullptr ? steps_ - earlier.steps_before : 0};
    Version& callee = versions_.version_for(point, arguments, repeated, version_, is_tail_call);
    Values passed = match(callee.arguments, arguments);
    if (is_tail_call && &callee == &version_) {
      turns_.push_back({builder_.current(), std::move(passed)});
    } else {
      callee.callers.push_back(&version_);
      emit_version_call(callee, passed, returns);
    }
  }

  void emit_version_call(Version& callee, const Values& passed, Arrivals& returns) {
    const ir::Operands results =
        builder_.append({.op = ir::Op::call, .subject = callee.id, .operands = materialise(passed)},
                        callee.result ? patterns_.count_holes(*callee.result) : 0);
    if (&returns == &returns_) {
      version_.tail_calls.push_back({&callee, builder_.current()});
    }
    if (callee.result) {
      returns.push_back(
          {builder_.current(), {result_of(callee, {results.begin(), results.end()}, passed)}});
    }
  }

  Value result_of(const Version& callee, const Values& results, const Values& passed) {
    std::span<const Value> rest(results.data(), results.size());
    return patterns_.instantiate(*callee.result, rest, &passed);
  }

  Versions& versions_;
  Patterns& patterns_;
  Version& version_;
  StaticEvaluator static_evaluator_;
  Arrivals returns_;
  std::vector<Turn> turns_;
  std::unordered_map<ProgramPoint, History, ProgramPoint::Hash> histories_;
  std::vector<History> codeless_histories_; ///< By function. Most calls are these.
  std::size_t code_depth_ = 0; ///< How many pieces of code the calls being unfolded hold.
  std::size_t charged_ = 0;
  bool code_was_dynamic_ = false; ///< The static evaluator has failed on a call with code.
};

} // namespace

void drive(Versions& versions, Version& version) {
  const ir::Function& original = versions.compilation.program.functions[version.original];
  version.function = {.operation = original.operation, .has_effects = original.has_effects};
  version.tail_calls.clear();
  std::size_t parameter_count = 0;
  for (const Value argument : version.arguments) {
    parameter_count += versions.patterns.count_holes(argument);
  }
  Driver(versions, version, parameter_count).drive();
}

} // namespace imi::engine
