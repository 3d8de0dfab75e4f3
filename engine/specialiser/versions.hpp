#pragma once

#include "engine/compiler/compilation.hpp"
#include "engine/specialiser/patterns.hpp"

#include <deque>
#include <unordered_map>

namespace imi::engine {

/// A function, and the pieces of code among its arguments: a point in the program being compiled.
struct ProgramPoint {
  ir::FunctionId function = 0;
  boost::container::small_vector<Word, 2> code{};

  bool operator==(const ProgramPoint&) const = default;
  struct Hash {
    std::size_t operator()(const ProgramPoint& point) const;
  };
};

/// A function of the specialised program: one of the original's, for arguments of one shape.
struct Version {
  ir::FunctionId id = 0;
  ir::FunctionId original = 0;
  /// The holes are its parameters.
  Values arguments{};
  /// The holes are its results, and a variable is a parameter that comes back unchanged. The
  /// caller fills those in itself, so that a part of the state which a procedure never touches is
  /// neither passed nor built. None until some path is found to return.
  std::optional<Value> result{};
  ir::Function function{};

  std::size_t steps_to_make = 0; ///< As last measured.
  bool is_stale = true;
  bool is_being_made = false;
  bool returns_one_word = false; ///< See Versions::keep_tail_cycles.
  std::vector<Version*> callers{};

  struct TailCall {
    Version* callee;
    ir::BlockId block;
  };
  std::vector<TailCall> tail_calls{};
};

/// All the versions, and the search for their patterns: start from the most specific, and make a
/// version again whenever a pattern that it relied on has had to be generalised. Patterns only get
/// more general, so that ends.
class Versions {
public:
  /// The call that a call repeats, and the steps that were taken between them.
  struct EarlierCall {
    const Values& arguments;
    std::size_t steps = 0;
  };

  Versions(Compilation& compilation, Budget& budget);

  /// Specialises the program's entry, and adds the versions to the program.
  void run();

  /// Whether calls at this point go to a version, and are not unfolded.
  [[nodiscard]] bool is_cut(const ProgramPoint& point) const { return at_point_.contains(point); }
  /// An up-to-date version that covers the arguments, unless it is being made. A new one covers
  /// `earlier` too, if that has the same shape: what has changed once is likely to change again.
  Version& version_for(const ProgramPoint& point, const Values& arguments,
                       const EarlierCall& earlier, const Version& caller, bool is_tail_call);
  /// Notes that a path of the version returns this.
  void widen_result(Version& version, Value returned);
  [[nodiscard]] bool is_recursive(ir::FunctionId original) const { return is_recursive_[original]; }

  Compilation& compilation;
  Budget& budget;
  ValueStore store;
  Patterns patterns;

private:
  Version& add(ir::FunctionId original, const Values& arguments, std::size_t steps_to_make);
  Values cover(const Values& pattern, const Values& arguments, Patterns::Generalisation& how);
  void widen_arguments(Version& version, const Values& arguments);
  static void invalidate_callers(Version& version);
  void refresh(Version& version);
  bool refresh_all();
  bool keep_tail_cycles();

  std::deque<Version> versions_;
  std::unordered_map<ProgramPoint, std::vector<Version*>, ProgramPoint::Hash> at_point_;
  std::vector<bool> is_recursive_;
};

/// Makes the version's function from its arguments' pattern. In driver.cpp.
void drive(Versions& versions, Version& version);

} // namespace imi::engine
