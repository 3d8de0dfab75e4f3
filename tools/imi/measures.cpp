#include "tools/imi/measures.hpp"

#include "library/failure.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>

namespace imi::tool {

namespace {

std::array<std::pair<const char*, double>, 5> phase_seconds(const Measures& measures) {
  const auto seconds = [](std::chrono::duration<double> time) { return time.count(); };
  const engine::Statistics& engine = measures.engine;
  return {{{"load", seconds(measures.loading)},
           {"parse", seconds(measures.parsing)},
           {"compile", seconds(engine.compiling)},
           {"specialise", seconds(engine.specialising)},
           {"rewrite", seconds(measures.running - engine.compiling - engine.specialising)}}};
}

std::size_t peak_process_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
}

} // namespace

void Measures::add(const engine::Statistics& statistics) {
  engine.rewrites += statistics.rewrites;
  engine.peak_bytes = std::max(engine.peak_bytes, statistics.peak_bytes);
  engine.collections += statistics.collections;
  engine.compiling += statistics.compiling;
  engine.specialising += statistics.specialising;
}

std::string to_text(const Measures& measures) {
  std::string text;
  for (const auto& [phase, seconds] : phase_seconds(measures)) {
    text += fmt::format("{:<12}{:.3f} ms\n", phase, seconds * std::milli::den);
  }
  return text + fmt::format("rewrites    {}\ncollections {}\nmemory      {} of terms and stack, {} "
                            "in the whole process\n",
                            measures.engine.rewrites, measures.engine.collections,
                            library::size_text(measures.engine.peak_bytes),
                            library::size_text(peak_process_bytes()));
}

Json to_json(const Measures& measures) {
  Json phases = Json::object();
  for (const auto& [phase, seconds] : phase_seconds(measures)) {
    phases.set(phase, seconds);
  }
  return Json::object({{"seconds", phases},
                       {"rewrites", measures.engine.rewrites},
                       {"collections", measures.engine.collections},
                       {"peak_bytes", measures.engine.peak_bytes}});
}

} // namespace imi::tool
