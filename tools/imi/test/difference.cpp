#include "tools/imi/test/difference.hpp"

#include "spec/print.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace imi::tool {

namespace {

std::string line_from(std::string_view text, std::size_t start) {
  if (start == text.size()) {
    return "the end of the output";
  }
  const std::size_t end = text.find('\n', start);
  return quoted_line(text.substr(start, end == std::string_view::npos ? end : end + 1 - start));
}

} // namespace

std::vector<spec::Note> term_difference(const spec::Signature& signature,
                                        const spec::Term& expected, const spec::Term& actual) {
  if (expected == actual) {
    return {};
  }
  const auto brief = [&](const spec::Term& term) { return spec::to_brief_text(signature, term); };
  std::vector<spec::Note> notes{{{}, "expected " + brief(expected)},
                                {{}, "but got  " + brief(actual)}};
  const spec::Term* wanted = &expected;
  const spec::Term* found = &actual;
  std::size_t depth = 0;
  for (; same_head(*wanted, *found); ++depth) {
    const auto [in_wanted, in_found] =
        std::ranges::mismatch(wanted->arguments(), found->arguments());
    wanted = &*in_wanted;
    found = &*in_found;
  }
  if (depth > 0) {
    notes.push_back({{},
                     fmt::format("they first differ at depth {}: {} in place of {}", depth,
                                 brief(*found), brief(*wanted))});
  }
  return notes;
}

std::vector<spec::Note> text_difference(std::string_view expected, std::string_view actual) {
  if (expected == actual) {
    return {};
  }
  const std::string_view common(expected.begin(), std::ranges::mismatch(expected, actual).in1);
  const std::size_t line_start = common.rfind('\n') + 1;
  return {{{}, fmt::format("the output differs at line {}", std::ranges::count(common, '\n') + 1)},
          {{}, "expected " + line_from(expected, line_start)},
          {{}, "but got  " + line_from(actual, line_start)}};
}

std::string quoted_line(std::string_view text) {
  return spec::to_brief_text(spec::Signature(), spec::Term::string(std::string(text)));
}

} // namespace imi::tool
