#include "tools/imi/options.hpp"

#include "spec/characters.hpp"
#include "tools/imi/console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <thread>

namespace imi::tool {

namespace {

/// Removes a number that is not negative from the front of `text`.
std::optional<double> take_amount(std::string& text) {
  std::erase(text, '_');
  double amount = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
  if (error != std::errc() || !std::isfinite(amount) || amount < 0) {
    return std::nullopt;
  }
  text.erase(0, static_cast<std::size_t>(end - text.data()));
  return amount;
}

/// An amount beyond any machine means no limit, and must not overflow.
std::uint64_t bounded(double amount) {
  constexpr double largest = 0x1p62;
  return static_cast<std::uint64_t>(std::min(amount, largest));
}

[[noreturn]] void refuse_value(const Arguments& arguments, const std::string& key,
                               std::string_view wanted) {
  library::refuse(
      fmt::format("{} takes {}, not '{}'", key, wanted, arguments.text(key).value_or("")));
}

} // namespace

Option spec_operand() {
  return {"SPEC", "", "a spec's file, or the name of a bundled spec", true};
}

Option lang_option() {
  return {"--lang", "NAME|SPEC", "a bundled language or a spec file; by default, by the extension"};
}

Option json_option() {
  return {"--json", "", "print the result as JSON"};
}

Option stats_option() {
  return {"--stats", "", "report the time of each phase, the rewrites and the memory"};
}

std::vector<Option> limit_options() {
  return {
      {"--max-steps", "N", "stop after N rewrites"},
      {"--max-memory", "SIZE", "stop at SIZE, as in 500M; by default half the memory, up to 4G"},
      {"--max-integer-bits", "N", "stop at an integer of more than N bits; by default 2^27"},
      {"--timeout", "SECONDS", "stop after so long"},
  };
}

std::vector<Option> engine_options() {
  return {
      {.name = "--engine",
       .value = "ENGINE",
       .help = "rewrite in machine code (the default), or interpret the axioms",
       .choices = {"native", "reference"}},
      {.name = "--specialise",
       .value = "WHEN",
       .help = "specialise the axioms to the program; by default once a run is long",
       .choices = {"never", "auto", "always"}},
  };
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

std::optional<std::uint64_t> count_value(const Arguments& arguments, const std::string& key) {
  std::optional<std::string> text = arguments.text(key);
  if (!text) {
    return std::nullopt;
  }
  std::uint64_t exact = 0; // A double would round a long seed.
  const char* const end = text->data() + text->size();
  if (const auto read = std::from_chars(text->data(), end, exact);
      read.ec == std::errc() && read.ptr == end) {
    return exact;
  }
  const std::optional<double> amount = take_amount(*text);
  if (!amount || !text->empty() || *amount != std::floor(*amount)) {
    refuse_value(arguments, key, "a whole number");
  }
  return bounded(*amount);
}

std::optional<std::uint64_t> size_value(const Arguments& arguments, const std::string& key) {
  std::optional<std::string> text = arguments.text(key);
  if (!text) {
    return std::nullopt;
  }
  const std::optional<double> amount = take_amount(*text);
  std::erase(*text, ' ');
  const std::string unit = spec::fold_case(*text);
  double scale = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    if (amount && (unit == prefix || unit == prefix + "b" || unit == prefix + "ib")) {
      return bounded(*amount * scale);
    }
    scale *= 1024;
  }
  refuse_value(arguments, key, "a size such as 500M or 2G");
}

std::optional<std::chrono::nanoseconds> seconds_value(const Arguments& arguments,
                                                      const std::string& key) {
  std::optional<std::string> text = arguments.text(key);
  if (!text) {
    return std::nullopt;
  }
  const std::optional<double> amount = take_amount(*text);
  if (!amount || !(text->empty() || *text == "s")) {
    refuse_value(arguments, key, "a number of seconds");
  }
  return std::chrono::nanoseconds(bounded(*amount * std::nano::den));
}

std::size_t jobs_value(const Arguments& arguments, std::size_t when_absent) {
  constexpr std::uint64_t max_jobs = 1024;
  const std::uint64_t jobs = count_value(arguments, "--jobs").value_or(when_absent);
  return jobs == 0 ? std::max(1U, std::thread::hardware_concurrency()) : std::min(jobs, max_jobs);
}

engine::Limits limits_of(const Arguments& arguments, std::size_t runs) {
  constexpr std::uint64_t gmp_bits = std::uint64_t{1} << 35U; // GMP aborts at four times this.
  engine::Limits limits;
  limits.steps = count_value(arguments, "--max-steps");
  const std::optional<std::uint64_t> memory = size_value(arguments, "--max-memory");
  limits.memory_bytes = memory ? *memory : library::default_memory_limit(runs);
  limits.integer_bits = std::clamp<std::uint64_t>(
      count_value(arguments, "--max-integer-bits").value_or(limits.integer_bits), 64, gmp_bits);
  if (const auto time = seconds_value(arguments, "--timeout")) {
    limits.deadline = std::chrono::steady_clock::now() + *time;
  }
  return limits;
}

library::EngineOptions engine_of(const Arguments& arguments) {
  library::EngineOptions options;
  const std::string when = arguments.text("--specialise").value_or("auto");
  options.native.specialise = when == "never"    ? engine::Specialise::never
                              : when == "always" ? engine::Specialise::always
                                                 : engine::Specialise::when_hot;
  if (arguments.text("--engine") == "reference") {
    options.kind = library::EngineKind::reference;
  } else if (const std::optional<std::string> why = engine::why_native_is_unavailable()) {
    report({spec::Severity::note, {}, *why + "; using the slower reference rewriter"});
    options.kind = library::EngineKind::reference;
  }
  return options;
}

} // namespace imi::tool
