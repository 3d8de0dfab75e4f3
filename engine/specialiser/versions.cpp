#include "engine/specialiser/versions.hpp"

#include "engine/compiler/call_graph.hpp"
#include "engine/compiler/passes/passes.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

/// A point gets a new version for a new shape, up to this many. Then shapes are merged.
constexpr std::size_t most_versions_of_a_point = 4;

/// For each node, whether it lies on a cycle.
std::vector<bool> on_cycles(const std::vector<std::vector<std::size_t>>& successors) {
  const std::vector<std::size_t> components = components_of(successors);
  std::vector<bool> result;
  for (std::size_t node = 0; node < successors.size(); ++node) {
    result.push_back(
        std::any_of(successors[node].begin(), successors[node].end(),
                    [&](std::size_t next) { return components[next] == components[node]; }));
  }
  return result;
}

} // namespace

std::size_t ProgramPoint::Hash::operator()(const ProgramPoint& point) const {
  std::size_t hash = point.function;
  for (const Word word : point.code) {
    hash = hash * 1'000'003 + word;
  }
  return hash;
}

Versions::Versions(Compilation& compilation, Budget& budget)
    : compilation(compilation), budget(budget), store(compilation.pool),
      patterns(compilation.representation, store, budget),
      is_recursive_(on_cycles(callees_of(compilation.program))) {}

void Versions::run() {
  ir::Program& program = compilation.program;
  add(*program.entry, {}, 0).returns_one_word = true;
  while (refresh_all() || keep_tail_cycles()) {
  }
  program.functions[*program.entry].linkage = ir::Function::Linkage::internal;
  versions_.front().function.linkage = ir::Function::Linkage::exported;
  program.entry = versions_.front().id;
  for (Version& version : versions_) {
    thread_jumps(version.function);
    program.add(std::move(version.function));
  }
}

Version& Versions::add(ir::FunctionId original, const Values& arguments,
                       std::size_t steps_to_make) {
  const auto id =
      static_cast<ir::FunctionId>(compilation.program.functions.size() + versions_.size());
  Patterns::Generalisation how;
  return versions_.emplace_back(
      Version{.id = id,
              .original = original,
              .arguments = patterns.open_slots(cover(arguments, arguments, how), steps_to_make),
              .steps_to_make = steps_to_make});
}

Values Versions::cover(const Values& pattern, const Values& arguments,
                       Patterns::Generalisation& how) {
  Values covering;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    covering.push_back(patterns.generalise(pattern[i], arguments[i], how));
  }
  return covering;
}

Version& Versions::version_for(const ProgramPoint& point, const Values& arguments,
                               const EarlierCall& earlier, const Version& caller,
                               bool is_tail_call) {
  std::vector<Version*>& known = at_point_[point];
  auto chosen = std::find_if(known.begin(), known.end(), [&](const Version* each) {
    Patterns::Generalisation how;
    cover(each->arguments, arguments, how);
    return !how.loses_shape;
  });
  if (chosen == known.end()) {
    // A shape that changes in a loop often settles after a turn. In a recursion it grows for ever.
    chosen = std::find_if(known.begin(), known.end(), [&](const Version* each) {
      return each->is_being_made && !(each == &caller && is_tail_call);
    });
  }
  if (chosen == known.end() && known.size() < most_versions_of_a_point) {
    Patterns::Generalisation how;
    const Values both = cover(arguments, earlier.arguments, how);
    chosen = known.insert(known.end(),
                          &add(point.function, how.loses_shape ? arguments : both, earlier.steps));
  }
  Version& version = chosen == known.end() ? *known.back() : **chosen;
  widen_arguments(version, arguments);
  refresh(version);
  return version;
}

void Versions::widen_arguments(Version& version, const Values& arguments) {
  Patterns::Generalisation how;
  Values wider = cover(version.arguments, arguments, how);
  if (wider != version.arguments) {
    version.arguments = patterns.open_slots(wider, version.steps_to_make);
    version.result.reset(); // it spoke of the old parameters
    version.is_stale = true;
    invalidate_callers(version);
  }
}

void Versions::widen_result(Version& version, Value returned) {
  Patterns::Generalisation how{static_cast<ir::Var>(version.function.parameters().size())};
  const Value wider = version.returns_one_word
                          ? Value()
                          : patterns.generalise(version.result.value_or(returned), returned, how);
  if (wider != version.result) {
    version.result = wider;
    invalidate_callers(version);
  }
}

void Versions::invalidate_callers(Version& version) {
  for (Version* caller : std::exchange(version.callers, {})) {
    caller->is_stale = true;
  }
}

void Versions::refresh(Version& version) {
  while (version.is_stale && !version.is_being_made) {
    version.is_stale = false;
    version.is_being_made = true;
    drive(*this, version);
    version.is_being_made = false;
  }
}

/// Whether any was stale. The latest come first, as they tend to be the others' callees.
bool Versions::refresh_all() {
  bool any = false;
  for (std::size_t i = versions_.size(); i-- > 0;) {
    any = any || versions_[i].is_stale;
    refresh(versions_[i]);
  }
  return any;
}

/// A tail call is lost where the caller must repack the callee's results, and a cycle of such calls
/// would eat stack where the axioms do not. The versions on it return the whole value instead.
/// Whether that changed any.
bool Versions::keep_tail_cycles() {
  const auto index_of = [this](const Version& version) {
    return version.id - versions_.front().id;
  };
  std::vector<std::vector<std::size_t>> callees(versions_.size());
  for (const Version& version : versions_) {
    for (const Version::TailCall& call : version.tail_calls) {
      callees[index_of(version)].push_back(index_of(*call.callee));
    }
  }
  const std::vector<std::size_t> components = components_of(callees);
  std::vector<bool> leaks(versions_.size());
  for (const Version& version : versions_) {
    const std::size_t component = components[index_of(version)];
    for (const Version::TailCall& call : version.tail_calls) {
      if (components[index_of(*call.callee)] == component &&
          !version.function.blocks[call.block].ends_in_tail_call()) {
        leaks[component] = true;
      }
    }
  }
  bool changed = false;
  for (Version& version : versions_) {
    if (leaks[components[index_of(version)]] && !version.returns_one_word) {
      version.returns_one_word = version.is_stale = changed = true;
    }
  }
  return changed;
}

} // namespace imi::engine
