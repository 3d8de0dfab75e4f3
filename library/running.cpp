#include "library/running.hpp"

#include "engine/runtime/primitives.hpp"
#include "library/stuck.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace imi::library {

namespace {

engine::Stop show_result(const spec::Spec& spec, const spec::Term& result,
                         const engine::Settings& settings) {
  const spec::TextSink& write = settings.environment.write;
  if (!write) {
    return engine::Stop::normal_form;
  }
  if (result.kind() != spec::TermKind::string) {
    const engine::Stop stop =
        engine::print_within_limits(write, spec.signature, result, settings.limits);
    if (stop == engine::Stop::normal_form) {
      write("\n");
    }
    return stop;
  }
  write(result.text());
  if (!result.text().empty() && !result.text().ends_with('\n')) {
    write("\n");
  }
  return engine::Stop::normal_form;
}

std::size_t available_memory() {
  auto bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
    }
  }
  for (const char* container_limit :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::size_t limit = 0; std::ifstream(container_limit) >> limit) {
      bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

} // namespace

std::unique_ptr<engine::Rewriter> make_rewriter(const Language& language, engine::Settings settings,
                                                const EngineOptions& options) {
  if (language.has_syntax()) {
    settings.environment.unparse = [&language](const spec::Term& term) {
      return language.syntax().unparse(term);
    };
  }
  if (options.factory) {
    return options.factory(language.spec(), std::move(settings));
  }
  if (options.kind == EngineKind::native && !options.observer &&
      !engine::why_native_is_unavailable()) {
    return engine::make_native_rewriter(language.spec(), std::move(settings), options.native);
  }
  return engine::make_reference_rewriter(language.spec(), std::move(settings), options.observer);
}

spec::Term run_call(const Language& language, const spec::Term& program) {
  if (!language.spec().run) {
    refuse("this spec does not say what a program means: its header needs a line `run p = TERM`",
           {language.source(), {}});
  }
  return spec::Term::apply(*language.spec().run, {program});
}

engine::Outcome run_program(const Language& language, const spec::Term& program,
                            engine::Settings settings, const EngineOptions& options) {
  const spec::Term call = run_call(language, program);
  settings.on_stuck = engine::OnStuck::fail;
  engine::Outcome outcome = make_rewriter(language, settings, options)->normalize(call);
  if (outcome.stop != engine::Stop::normal_form) {
    return outcome;
  }
  if (spec::Term left_over = innermost_call(language.spec(), outcome.term)) {
    outcome.stop = engine::Stop::stuck;
    outcome.term = std::move(left_over);
  } else {
    outcome.stop = show_result(language.spec(), outcome.term, settings);
    outcome.was_printing = true;
  }
  return outcome;
}

std::function<std::optional<char>()> reader_of(std::string input) {
  // Copies of the function share the position, as a rewriter may hold several.
  return [text = std::make_shared<const std::string>(std::move(input)),
          next = std::make_shared<std::size_t>(0)]() -> std::optional<char> {
    return *next < text->size() ? std::optional((*text)[(*next)++]) : std::nullopt;
  };
}

std::size_t default_memory_limit(std::size_t runs) {
  return std::min(engine::Limits{}.memory_bytes, available_memory() / 2 / runs);
}

} // namespace imi::library
