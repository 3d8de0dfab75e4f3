// The input is a grammar (.imi or LBNF), a line `%%`, and a program.

#include "tests/fuzz/fuzz.hpp"

void imi::fuzz::test(std::string_view input) {
  constexpr std::string_view separator = "\n%%\n";
  const std::size_t end = input.find(separator);
  if (end == std::string_view::npos) {
    return;
  }
  auto language = load(input.substr(0, end), "imi");
  if (!language) {
    language = load(input.substr(0, end), "cf");
  }
  if (!language || !language->has_syntax()) {
    return;
  }
  spec::Diagnostics diagnostics;
  const std::string program(input.substr(end + separator.size()));
  const spec::Term term = language->parse(spec::decode_source("program", program), diagnostics);
  require_result_or_error(static_cast<bool>(term), diagnostics);
  if (term) {
    static_cast<void>(language->syntax().unparse(term));
  }
}
