#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/compiler/word_operations.hpp"
#include "engine/native/location.hpp"
#include "engine/runtime/region.hpp"

#include <memory>
#include <span>
#include <vector>

namespace imi::engine {

using Label = std::uint32_t;
inline constexpr Label no_label = ~Label{0};

/// The fixed code that the generated functions use.
struct Routines {
  /// For C++: `void enter(Context*, const void* function)`. A function returns to `entered`.
  Label enter;
  Label entered;
  Label force;
  /// Its frame is one word, the enclosing handler; the call in it returns to `forced`.
  Label force_catching;
  Label forced;
};

struct Case {
  ir::Key key;
  Label label;
};

/// All that depends on the processor. Every register is saved by the caller. A `next` label is the
/// one about to be bound, which needs no jump.
class Target {
public:
  Target() = default;
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  virtual ~Target() = default;

  [[nodiscard]] virtual std::size_t register_count() const = 0;
  virtual Label new_label() = 0;
  virtual void bind(Label label) = 0;
  virtual void align() = 0;
  [[nodiscard]] virtual std::size_t offset() const = 0;
  [[nodiscard]] virtual std::size_t offset_of(Label label) const = 0;
  /// `suspensions` has the function of each suspension layout, from `first_layout` on.
  virtual Routines emit_routines(LayoutId first_layout, std::span<const Label> suspensions) = 0;
  /// The code, not yet executable.
  virtual Region finish() = 0;

  // A frame's size is known only after its function's last instruction.
  virtual void open_frame() = 0;
  virtual void close_frame() = 0;
  virtual void set_frame_size(std::size_t words) = 0;
  virtual void jump_if_stack_is_low(Label label) = 0;
  virtual void jump_unless_stack_is_low(Label label) = 0;

  virtual void jump(Label label) = 0;
  virtual void call(Label label) = 0;
  virtual void leave() = 0;
  /// Calls Context::service, keeping all the registers.
  virtual void call_service() = 0;
  /// `others` is no_label if the subject always has one of the keys.
  virtual void dispatch(Location subject, std::vector<Case> cases, Label others, ir::Others kinds,
                        Label next) = 0;

  /// Leaves the accumulator alone, unless that is the destination.
  virtual void move(Location to, Location from) = 0;
  virtual void load(Location to_register, Location object, std::size_t field) = 0;
  virtual void store(Location object, std::size_t field, Location value) = 0;
  /// See ir::Op::look_up.
  virtual void look_up(Location to_register, Location key, Word lowest, unsigned shift,
                       Word table) = 0;
  /// Moves the heap pointer on, and jumps if that is past the limit.
  virtual void reserve(std::size_t words, Label full) = 0;
  /// These two count back from the heap pointer.
  virtual void initialise(std::size_t words_back, Location value) = 0;
  virtual void point_to(Location to_register, std::size_t words_back) = 0;
  virtual void count(Location rewrites, Label exhausted) = 0;

  virtual void jump_unless_both_small(Location a, Location b, Label label) = 0;
  virtual void jump_if_both_objects(Location a, Location b, Label label) = 0;
  /// On small integers; jumps to `hard` unless the result is easy to get and small. With no such
  /// label it is known to be, and `to` may be a register instead of the accumulator.
  virtual void compute(Location to, Arithmetic operation, Location a, Location b, Label hard) = 0;

  // A test sets the processor's flags, which the next call here consumes.
  virtual void test(Location a, Location b) = 0;
  /// Sets the flags so that the comparison holds exactly if the accumulator is `true`.
  virtual void test_accumulator(Comparison comparison) = 0;
  virtual void jump_on(Comparison comparison, Label holds, Label fails, Label next) = 0;
  virtual void accumulate_truth(Comparison comparison) = 0;
};

/// Null on a processor for which there is none.
std::unique_ptr<Target> make_host_target();

} // namespace imi::engine
