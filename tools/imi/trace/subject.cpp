#include "tools/imi/trace/subject.hpp"

#include "spec/characters.hpp"
#include "tools/imi/help.hpp"
#include "tools/imi/options.hpp"

#include <fmt/core.h>

namespace imi::tool {

namespace {

bool has_spec_extension(const std::filesystem::path& path) {
  const std::string extension = spec::fold_case(path.extension().string());
  return extension == ".imi" || extension == ".rec" || extension == ".ari";
}

[[noreturn]] void refuse_unknown_operation(const spec::Signature& signature,
                                           const std::string& name) {
  std::vector<std::string> names;
  for (spec::SymbolId id = 0; id < signature.symbol_count(); ++id) {
    if (signature.symbol(id).kind == spec::SymbolKind::operation) {
      names.push_back(signature.symbol(id).name);
    }
  }
  library::refuse(fmt::format("the spec has no operation {}{}", name, did_you_mean(name, names)));
}

} // namespace

engine::Outcome TraceSubject::rewrite(const Input& input, const engine::Settings& settings,
                                      const engine::Observer& observer) const {
  const library::EngineOptions engine{.observer = observer};
  if (is_program) {
    return library::run_program(*language, input.term, settings, engine);
  }
  engine::Outcome outcome = library::make_rewriter(*language, settings, engine)
                                ->print_normal_form(input.term, settings.environment.write);
  if (outcome.stop == engine::Stop::normal_form) {
    settings.environment.write("\n");
  }
  return outcome;
}

TraceSubject load_trace_subject(const Arguments& arguments) {
  const std::string file = arguments.all("FILE").front();
  TraceSubject subject;
  if (arguments.has("TERM") && arguments.has("--lang")) {
    library::refuse("give either --lang and one program, or a spec and its terms");
  }
  subject.is_program =
      arguments.has("--lang") || !(arguments.has("TERM") || has_spec_extension(file));
  if (subject.is_program) {
    subject.language = load_language(arguments, file);
    subject.inputs = {load_program(*subject.language, file)};
  } else {
    subject.language = load_spec(file);
    subject.inputs = load_terms(*subject.language, arguments.all("TERM"));
  }
  return subject;
}

StepFilter::StepFilter(const spec::Signature& signature, const Arguments& arguments)
    : max_depth_(count_value(arguments, "--depth").value_or(SIZE_MAX)) {
  for (const std::string& name : arguments.all("--operation")) {
    bool is_known = false;
    for (const spec::SymbolId symbol : signature.symbols_named(spec::normalise_name(name))) {
      if (signature.symbol(symbol).kind == spec::SymbolKind::operation) {
        operations_.insert(symbol);
        is_known = true;
      }
    }
    if (!is_known) {
      refuse_unknown_operation(signature, name);
    }
  }
}

} // namespace imi::tool
