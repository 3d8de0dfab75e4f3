#include "library/standalone/standalone.hpp"

#include "engine/c/c_source.hpp"
#include "engine/c/compiled_rewriter.hpp"
#include "library/running.hpp"

#include <fmt/format.h>

#include <set>

namespace imi::library {

std::string standalone_source(const Language& language, const spec::Term& program,
                              const spec::SourcePtr& program_text,
                              engine::Specialise specialising) {
  std::vector<spec::SourcePtr> files{program_text, language.source()};
  std::set<spec::SourcePtr> seen{language.source()};
  for (const spec::Module& module : language.spec().modules) {
    if (!module.is_prelude && seen.insert(module.source).second) {
      files.push_back(module.source);
    }
  }
  std::string texts;
  for (const spec::SourcePtr& file : files) {
    texts +=
        fmt::format("  {},\n  {},\n", engine::c_text(file->name()), engine::c_text(file->text()));
  }
  return engine::compile_to_c(language.spec(), run_call(language, program), specialising) +
         fmt::format(
             "\n/* Each file's name and text: the program, its spec, and the spec's imports. */\n"
             "static const struct imi_text files[] = {{\n{}}};\n\n"
             "int imi_main(const struct imi_program*, const struct imi_text*, size_t);\n\n"
             "int main(void) {{\n  return imi_main(&imi_program, files, {});\n}}\n",
             texts, files.size());
}

} // namespace imi::library
