#include "engine/native/background_specialiser.hpp"

#include "engine/native/stopwatch.hpp"
#include "engine/runtime/halt.hpp"

#include <system_error>

namespace imi::engine {

// Whatever stops the work, the run goes on with the code that it has.
BackgroundSpecialiser::BackgroundSpecialiser(const spec::Spec& spec, Counting counting,
                                             const spec::Term& term, Limits limits,
                                             std::chrono::nanoseconds& time_taken,
                                             const std::function<void()>& on_ready) {
  limits.interrupt = &is_cancelled_;
  const auto work = [=, this, &spec, &time_taken] {
    try {
      const Stopwatch stopwatch(time_taken);
      result_ = compile_specialised(spec, counting, term, limits);
    } catch (const Halt&) {
      return;
    } catch (const std::bad_alloc&) {
      return;
    }
    if (result_) {
      is_ready_ = true;
      on_ready();
    }
  };
  try {
    thread_ = std::jthread(work);
  } catch (const std::system_error&) {
    return;
  }
}

BackgroundSpecialiser::~BackgroundSpecialiser() {
  is_cancelled_ = true;
}

} // namespace imi::engine
