#pragma once

#include "engine/rewriter.hpp"
#include "engine/runtime/heap.hpp"

#include <memory>
#include <optional>
#include <string>

namespace imi::engine {

enum class Specialise : std::uint8_t {
  never,
  when_hot, ///< Once a run has lasted long enough to repay the work.
  always,
};

struct NativeOptions {
  Specialise specialise = Specialise::when_hot;
  Heap::Pace pace = Heap::Pace::normal;
};

/// Why machine code cannot run here, if it cannot.
std::optional<std::string> why_native_is_unavailable();

/// A rewriter of ground terms that turns the axioms into machine code.
std::unique_ptr<Rewriter> make_native_rewriter(const spec::Spec& spec, Settings settings,
                                               NativeOptions options = {});

} // namespace imi::engine
