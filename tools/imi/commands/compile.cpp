#include "library/standalone/standalone.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/output_file.hpp"

namespace imi::tool {

namespace {

Status compile_program(const Arguments& arguments) {
  const std::string path = *arguments.text("PROGRAM");
  const std::string output = *arguments.text("--output");
  if (std::error_code ignored; std::filesystem::equivalent(path, output, ignored)) {
    library::refuse("the output would overwrite the program itself");
  }
  const auto language = load_language(arguments, path);
  const Input program = load_program(*language, path);
  const std::string source = library::standalone_source(
      *language, program.term, program.location.source,
      arguments.text("--specialise") == "never" ? engine::Specialise::never
                                                : engine::Specialise::always);
  if (arguments.text("--emit") == "c") {
    write_file(output, source);
  } else {
    write_file(output, library::build_executable(source), std::filesystem::perms::all);
  }
  return Status::done;
}

} // namespace

Command compile_command() {
  return {"compile",
          "Make a stand-alone executable of a program, through the system's C compiler",
          {{"PROGRAM", "", "a program's file, or - for standard input", true},
           {"-o,--output", "FILE", "where the result goes", true},
           lang_option(),
           {"--emit",
            "KIND",
            "what to make; by default the executable",
            false,
            false,
            {"executable", "c"}},
           {"--specialise",
            "WHEN",
            "whether to specialise the axioms to the program; by default always",
            false,
            false,
            {"never", "always"}}},
          {"imi compile pl0/examples/primes.pl0 -o primes",
           "imi compile --emit c pl0/examples/primes.pl0 -o primes.c"},
          compile_program};
}

} // namespace imi::tool
