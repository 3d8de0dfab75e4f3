#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// The whole public interface of imi. docs/library.md is its guide.
namespace imi {

/// Thrown for bad input: an unreadable file, a syntax or sort error, or a limit on input. `what()`
/// holds the messages as the command prints them.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// An immutable, well-sorted term without variables. It is cheap to copy, keeps its spec alive, and
/// may be shared between threads.
class Term {
public:
  enum class Kind : std::uint8_t { application, integer, identifier, string };

  [[nodiscard]] Kind kind() const;
  /// An application's symbol, an integer's decimal numeral, or the text of an ID or a STRING.
  [[nodiscard]] std::string head() const;
  [[nodiscard]] std::vector<Term> arguments() const;
  /// The value, if the term is an integer that fits.
  [[nodiscard]] std::optional<std::int64_t> integer() const;
  [[nodiscard]] std::string sort() const;
  /// As `imi reduce` prints it. Throws Error if sharing makes that too long to hold.
  [[nodiscard]] std::string to_string() const;

  /// Terms of different specs are never equal.
  bool operator==(const Term& other) const;

private:
  friend struct Access;
  struct Data;
  explicit Term(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  std::shared_ptr<const Data> data_;
};

enum class Question : std::uint8_t { consistency, confluence, completeness, termination };

struct Verdict {
  enum class Answer : std::uint8_t { proved, refuted, unknown };
  Answer answer = Answer::unknown;
  std::string reason{}; ///< The argument of a proof, what the witness shows, or what was tried.
  std::optional<Term> witness{}; ///< The term that refutes, unless it holds variables.
  std::string report{};          ///< All the evidence, as `imi check` prints it.
};

/// A checked spec. It is immutable, cheap to copy, and may be shared between threads. Its functions
/// throw Error for bad input.
class Spec {
public:
  /// The extension gives the format: .imi, .rec, .ari or .cf.
  static Spec load(const std::filesystem::path& path);
  /// As if the text were in the file named.
  static Spec from_text(std::string text, std::string file_name = "spec.imi");

  [[nodiscard]] std::string name() const;

  /// A program's syntax term. Messages about the program, now and when it runs, use `file_name`.
  [[nodiscard]] Term parse(std::string program, std::string file_name = "<program>") const;
  /// A syntax term as program text.
  [[nodiscard]] std::string unparse(const Term& term) const;

  /// Reads a term in the spec's notation.
  [[nodiscard]] Term term(std::string text) const;
  /// The arguments' sorts choose among symbols of one name.
  [[nodiscard]] Term apply(std::string_view symbol, const std::vector<Term>& arguments = {}) const;
  [[nodiscard]] Term integer(std::int64_t value) const;
  [[nodiscard]] Term boolean(bool value) const;
  [[nodiscard]] Term identifier(std::string name) const;
  [[nodiscard]] Term string(std::string text) const;

  /// As `imi check --only`. The answer is `unknown` once the time is up.
  [[nodiscard]] Verdict check(Question question,
                              std::chrono::milliseconds time = std::chrono::seconds(10)) const;

private:
  friend struct Access;
  struct Data;
  explicit Spec(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  std::shared_ptr<const Data> data_;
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

/// Why rewriting stopped, and with what.
struct Result {
  Stop stop = Stop::normal_form;
  std::optional<Term> term{}; ///< The normal form, or the stuck call.
  std::string error{};        ///< The text of `error(...)`.
  std::string message{};      ///< Without a normal form: why, as the command prints it.
  std::string output{};       ///< What was written, unless Options::write took it.
};

/// Thrown by an external operation, to end in `error(text)`, which the spec may catch.
struct Raise {
  std::string text;
};

struct Options {
  bool native = true; ///< Machine code, where it can run; otherwise the reference rewriter.
  /// The limits hold for each call of `reduce` or `run`.
  std::optional<std::uint64_t> max_steps{};
  std::optional<std::size_t> max_memory{};
  std::optional<std::chrono::milliseconds> timeout{};
  const std::atomic<bool>* interrupt = nullptr;  ///< Any thread may set it, to stop a run.
  std::function<void(std::string_view)> write{}; ///< Takes output as it is produced.
};

/// Rewrites the terms of one spec. An engine serves one thread at a time; engines share nothing
/// that changes, so each thread may have its own.
class Engine {
public:
  using Operation = std::function<Term(const std::vector<Term>& arguments)>;

  explicit Engine(const Spec& spec, Options options = {});
  Engine(Engine&& other) noexcept;
  Engine& operator=(Engine&& other) noexcept;
  ~Engine();

  /// Supplies the operations of this name that the spec declares `[external]`. The function gets
  /// normal forms, and must give one of the declared sort; it may not use this engine. What it
  /// throws, Raise apart, passes through to the caller of `reduce` or `run`.
  void define(std::string_view name, const Operation& operation);

  /// As `imi reduce`.
  Result reduce(const Term& term, std::string input = {});
  /// As `imi run`, on what Spec::parse gave. The result, as that shows it, ends the output.
  Result run(const Term& program, std::string input = {});

private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace imi
