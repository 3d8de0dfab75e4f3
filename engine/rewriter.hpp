#pragma once

#include "spec/print.hpp"
#include "spec/spec.hpp"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

namespace imi::engine {

/// These hold for each term on its own, except the deadline.
struct Limits {
  std::optional<std::uint64_t> steps{};
  std::size_t memory_bytes = std::size_t{4} << 30U;
  std::size_t integer_bits = std::size_t{1} << 27U;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  const std::atomic<bool>* interrupt = nullptr; ///< A signal handler may set it.
};

/// Thrown by an external operation to end in `error(text)`.
struct RaisedError {
  std::string text;
};

/// The world outside the terms. Without `write` output is dropped; without `read` input is empty.
/// What these functions throw, RaisedError apart, passes through the rewriter to its caller.
struct Environment {
  spec::TextSink write;
  std::function<std::optional<char>()> read; ///< The next byte of input.
  std::function<std::string(const spec::Term&)> unparse;
  std::unordered_map<spec::SymbolId, std::function<spec::Term(std::span<const spec::Term>)>>
      externals;
};

enum class OnStuck : std::uint8_t {
  keep, ///< The call is a normal form.
  fail, ///< The run stops at once, unless Spec::may_stay holds for the operation.
};

struct Settings {
  Limits limits;
  Environment environment;
  OnStuck on_stuck = OnStuck::keep;
  bool count_rewrites = false; ///< Native code counts only when asked, or under a step limit.
};

enum class Stop : std::uint8_t {
  normal_form,
  error,
  stuck,
  step_limit,
  memory_limit,
  integer_limit,
  time_limit,
  interrupted,
};

struct Statistics {
  std::uint64_t rewrites = 0;
  std::size_t peak_bytes = 0;
  std::uint64_t collections = 0;
  std::chrono::nanoseconds compiling{};
  std::chrono::nanoseconds specialising{};
};

/// Why rewriting stopped.
///
/// Places: each call is evaluated at a place in the program, at first none. An axiom's conditions
/// and right side are evaluated at the place of the node that the first located constructor of its
/// left side matched (in preorder; see Spec::is_located), or at the call's own place if the left
/// side has none. A located node built there remembers that place; one in the term given to the
/// rewriter remembers its span. A lazy argument is evaluated at the place of the axiom using it.
struct Outcome {
  Stop stop = Stop::normal_form;
  spec::Term term{};                         ///< The normal form, or the stuck call.
  std::string text{};                        ///< The error's.
  spec::Span place{};                        ///< Of the error or the stuck call.
  std::optional<spec::SymbolId> operation{}; ///< What was running when a limit was reached.
  bool was_printing = false;                 ///< With a limit: it was reached while printing.
  Statistics statistics{};
};

/// One way to rewrite. All give the same answers; only the count of rewrites may differ. A
/// rewriter serves one thread at a time, and its spec must outlive it.
class Rewriter {
public:
  Rewriter() = default;
  Rewriter(const Rewriter&) = delete;
  Rewriter& operator=(const Rewriter&) = delete;
  virtual ~Rewriter() = default;

  virtual Outcome normalize(const spec::Term& term) = 0;
  /// Like normalize, but a normal form goes to `sink` as text, and Outcome::term may stay null.
  virtual Outcome print_normal_form(const spec::Term& term, const spec::TextSink& sink) = 0;
};

} // namespace imi::engine
