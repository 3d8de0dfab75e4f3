#include "library/failure.hpp"
#include "library/interface/access.hpp"
#include "library/running.hpp"
#include "spec/characters.hpp"

#include <fmt/core.h>

namespace imi {

static_assert(static_cast<int>(Stop::interrupted) == static_cast<int>(engine::Stop::interrupted));

class Engine::Parts {
public:
  Parts(Spec owner, Options options)
      : owner_(std::move(owner)), language_(Access::language(owner_)),
        options_(std::move(options)) {
    settings_.limits.steps = options_.max_steps;
    settings_.limits.memory_bytes = options_.max_memory.value_or(library::default_memory_limit());
    settings_.limits.interrupt = options_.interrupt;
    settings_.environment.read = [this] { return read_(); };
    settings_.environment.write = [this](std::string_view text) { write(text); };
    engine_.kind = options_.native ? library::EngineKind::native : library::EngineKind::reference;
  }

  void define(const std::string& name, const Operation& operation) {
    const spec::Signature& signature = language_.spec().signature;
    bool is_declared = false;
    for (const spec::SymbolId id : signature.symbols_named(name)) {
      if (signature.symbol(id).builtin == spec::Builtin::external) {
        is_declared = true;
        settings_.environment.externals[id] = [=, this](std::span<const spec::Term> arguments) {
          return call(id, operation, arguments);
        };
      }
    }
    if (!is_declared) {
      throw Error("the spec declares no [external] operation " + name);
    }
    reducer_.reset();
  }

  Result reduce(const Term& term, std::string input) {
    const auto& given = Access::unwrap(owner_, term);
    return rewrite(given.source, std::move(input), [&] {
      // A rewriter keeps its machine code from one term to the next, but also its deadline.
      if (!reducer_ || options_.timeout) {
        reducer_ = library::make_rewriter(language_, settings_, engine_);
      }
      return reducer_->normalize(given.term);
    });
  }

  Result run(const Term& program, std::string input) {
    const auto& given = Access::unwrap(owner_, program);
    return rewrite(given.source, std::move(input), [&] {
      const spec::Signature& signature = language_.spec().signature;
      const spec::SymbolId run = library::run_call(language_, given.term).symbol();
      require_sort("a program", given.term, signature.symbol(run).parameters.front().sort);
      return library::run_program(language_, given.term, settings_, engine_);
    });
  }

private:
  Result rewrite(const spec::SourcePtr& source, std::string input,
                 const std::function<engine::Outcome()>& action) {
    if (options_.timeout) {
      settings_.limits.deadline = deadline_after(*options_.timeout);
    }
    read_ = library::reader_of(std::move(input));
    output_.clear();
    const engine::Outcome outcome = throwing_errors([&](spec::Diagnostics&) {
      try {
        return action();
      } catch (const OutputIsFull&) {
        return engine::Outcome{.stop = engine::Stop::memory_limit};
      }
    });
    Result result{.stop = static_cast<Stop>(outcome.stop), .error = outcome.text};
    result.output = std::move(output_);
    if (outcome.term) {
      result.term = Access::wrap(owner_, outcome.term, source);
    }
    if (result.stop != Stop::normal_form) {
      result.message = spec::render(
          library::describe_failure(language_, outcome, {source, {}}, settings_.limits));
    }
    return result;
  }

  struct OutputIsFull {};

  void write(std::string_view text) {
    if (options_.write) {
      return options_.write(text);
    }
    if (output_.size() + text.size() > settings_.limits.memory_bytes / 2) {
      throw OutputIsFull{};
    }
    output_ += text;
  }

  spec::Term call(spec::SymbolId id, const Operation& operation,
                  std::span<const spec::Term> arguments) const {
    std::vector<Term> wrapped;
    for (const spec::Term& argument : arguments) {
      wrapped.push_back(Access::wrap(owner_, argument));
    }
    try {
      spec::Term value = Access::unwrap(owner_, operation(wrapped)).term;
      const spec::Symbol& symbol = language_.spec().signature.symbol(id);
      require_sort("the result of " + symbol.name, value, symbol.result);
      return value;
    } catch (const Raise& raise) {
      throw engine::RaisedError{raise.text};
    }
  }

  /// Machine code trusts sorts, so a term of the wrong one must never reach it.
  void require_sort(const std::string& what, const spec::Term& term, spec::SortId wanted) const {
    const spec::Signature& signature = language_.spec().signature;
    const spec::SortId given = spec::sort_of(signature, term);
    if (!sort_fits(given, wanted)) {
      throw Error(fmt::format("{} must be of sort {}, not {}", what, signature.sort(wanted).name,
                              signature.sort(given).name));
    }
  }

  Spec owner_;
  const library::Language& language_;
  Options options_;
  engine::Settings settings_;
  library::EngineOptions engine_;
  std::function<std::optional<char>()> read_;
  std::string output_;
  std::unique_ptr<engine::Rewriter> reducer_;
};

Engine::Engine(const Spec& spec, Options options)
    : parts_(std::make_unique<Parts>(spec, std::move(options))) {}
Engine::Engine(Engine&& other) noexcept = default;
Engine& Engine::operator=(Engine&& other) noexcept = default;
Engine::~Engine() = default;

void Engine::define(std::string_view name, const Operation& operation) {
  parts_->define(spec::normalise_name(name), operation);
}

Result Engine::reduce(const Term& term, std::string input) {
  return parts_->reduce(term, std::move(input));
}

Result Engine::run(const Term& program, std::string input) {
  return parts_->run(program, std::move(input));
}

} // namespace imi
