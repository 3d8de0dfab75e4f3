#pragma once

#include "library/running.hpp"
#include "tools/imi/command.hpp"

#include <chrono>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

/// The options that several commands share, and their values. A bad value throws Refusal.
namespace imi::tool {

Option spec_operand();
Option lang_option();
Option json_option();
Option stats_option();
/// `--max-steps`, `--max-memory`, `--max-integer-bits` and `--timeout`.
std::vector<Option> limit_options();
/// `--engine` and `--specialise`.
std::vector<Option> engine_options();
std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);

/// A whole number, written `1000000`, `1_000_000` or `1e6`.
std::optional<std::uint64_t> count_value(const Arguments& arguments, const std::string& key);
/// A number of bytes, perhaps with K, M, G or T for a power of 1024.
std::optional<std::uint64_t> size_value(const Arguments& arguments, const std::string& key);
std::optional<std::chrono::nanoseconds> seconds_value(const Arguments& arguments,
                                                      const std::string& key);
/// `--jobs`; 0 stands for the number of cores.
std::size_t jobs_value(const Arguments& arguments, std::size_t when_absent);

/// The time limit runs from now. So many runs at once share the default memory.
engine::Limits limits_of(const Arguments& arguments, std::size_t runs = 1);
/// Says so if machine code cannot run here, so call it once.
library::EngineOptions engine_of(const Arguments& arguments);

} // namespace imi::tool
