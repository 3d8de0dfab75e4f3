// The input is a spec, in the format whose extension is the target's name.

#include "spec/print.hpp"
#include "tests/fuzz/fuzz.hpp"

void imi::fuzz::test(std::string_view input) {
  if (const auto language = load(input, IMI_FUZZ_NAME)) {
    for (const spec::Axiom& axiom : language->spec().axioms) {
      require(!spec::to_text(language->spec().signature, axiom).empty(), "an axiom can be printed");
    }
  }
}
