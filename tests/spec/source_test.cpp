#include "spec/characters.hpp"
#include "spec/diagnostic.hpp"
#include "spec/source.hpp"
#include "tests/catch.hpp"

#include <unistd.h>

#include <array>

using namespace imi::spec;
using namespace std::string_literals;

namespace {

std::string decoded(std::string bytes) {
  return std::string(decode_source("f", std::move(bytes))->text());
}

std::string rendered_at(const std::string& text, const std::string& word) {
  const auto begin = static_cast<std::uint32_t>(text.find(word));
  const Span span{begin, begin + static_cast<std::uint32_t>(word.size())};
  return render({Severity::error, {decode_source("f", text), span}, "bad"});
}

} // namespace

TEST_CASE("marks, line ends and Ctrl-Z leave no trace") {
  CHECK(decoded("\xEF\xBB\xBFx\r\ny\rz\n\x1A") == "x\ny\nz\n");
  CHECK(decoded("x\r\r\n\x1A\r\n") == "x\n\n");
  CHECK(decoded("").empty());
}

TEST_CASE("columns are right all along a long line") {
  const std::string unit = "a意e\u0301"; // three columns in seven bytes
  std::string line;
  for (int i = 0; i < 200; ++i) {
    line += unit;
  }
  const Source source("f", line + "\n" + line);
  for (std::uint32_t i = 0; i <= 200; ++i) {
    CHECK(source.position(7 * i).column == 3 * i + 1);
    CHECK(source.position(1401 + 7 * i).column == 3 * i + 1);
  }
  CHECK(source.position(1400).line == 1);
  CHECK(source.position(1401).line == 2);
}

TEST_CASE("UTF-16 and UTF-32 are read in either byte order") {
  CHECK(decoded("\xFF\xFEx\0\r\0\n\0\x3D\xD8\x00\xDE"s) == "x\n\U0001F600");
  CHECK(decoded("\xFE\xFF\0x\x61\x0F"s) == "x意");
  CHECK(decoded("x\0y\0"s) == "xy");
  CHECK(decoded("\0x\0y"s) == "xy");
  CHECK(decoded("\xFF\xFE\0\0x\0\0\0"s) == "x");
  CHECK_FALSE(is_utf8(decoded("\xFF\xFE\x3D\xD8x\0"s)));
}

TEST_CASE("a legacy character neither ends a comment nor hides its end") {
  CHECK(decoded("{ \x83}\x83\x8B }") == "{ \x83\xFF\x83\x8B }"); // Shift-JIS
  CHECK(decoded("{ \xD6\xD0\xB1} }") == "{ \xD6\xD0\xB1\xFF }"); // GBK
  CHECK(decoded("{ caf\xE9}") == "{ caf\xE9}");                  // Latin-1
  CHECK(decoded("{ \x93x\x94}") == "{ \x93x\x94}");              // Windows-1252
}

TEST_CASE("what is not a text file is refused") {
  CHECK_THROWS_WITH(decoded("\177ELF\2\1\0\0\0\0"s), "this is a binary file, not text");
  CHECK_THROWS_WITH(read_source(IMI_SOURCE_DIR), "this is a folder, not a file");
  CHECK_THROWS_WITH(read_source(IMI_SOURCE_DIR "/absent"),
                    "cannot read the file: No such file or directory");
}

TEST_CASE("a pipe is read like a file") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], "a\r\n", 3) == 3);
  close(ends[1]);
  CHECK(read_source("/dev/fd/" + std::to_string(ends[0]))->text() == "a\n");
  close(ends[0]);
}

TEST_CASE("the caret is under its word") {
  CHECK(rendered_at("a\n\t状態 := oops;\n", "oops") ==
        "f:2:8: error: bad\n      状態 := oops;\n              ^~~~\n");
  CHECK(rendered_at("e\u0301 x", "x") == "f:1:3: error: bad\n  e\u0301 x\n    ^\n");
  CHECK(rendered_at("\x1B x", "x") == "f:1:3: error: bad\n  \uFFFD x\n    ^\n");
  CHECK(render({Severity::error, {decode_source("f", "ab"), {2, 2}}, "bad"}) ==
        "f:1:3: error: bad\n  ab\n    ^\n");
}

TEST_CASE("a long line is cut around the caret") {
  CHECK(rendered_at(std::string(5000, 'a') + "X" + std::string(5000, 'b'), "X") ==
        "f:1:5001: error: bad\n  ..." + std::string(120, 'a') + "X" + std::string(119, 'b') +
            "...\n" + std::string(125, ' ') + "^\n");
}

TEST_CASE("characters are classed by Unicode") {
  CHECK(is_letter(U'σ'));
  CHECK(is_letter(U'状'));
  CHECK_FALSE(is_letter(U'ｘ'));
  CHECK_FALSE(is_letter(Character::undecodable));
  CHECK(is_space(U'\u00A0'));
  CHECK(is_space(U'\u3000'));
  CHECK(normalise_name("e\u0301") == "\u00E9");
  CHECK(fold_case("BEGIN É") == "begin é");
}

TEST_CASE("a lookalike is named, with what to type") {
  CHECK(unexpected_character_message("−", 0) ==
        "unexpected Unicode minus sign '−' (U+2212); type '-' instead");
  CHECK(unexpected_character_message("x；", 1) ==
        "unexpected full-width character '；' (U+FF1B); type ';' instead");
  CHECK(unexpected_character_message("\xE9", 0).starts_with("the byte 0xE9 is not UTF-8"));
}

TEST_CASE("only a believable slip is suggested") {
  const std::vector<std::string> names{"RETRIEVE", "RETRIEVE_D", "x", "count"};
  CHECK(nearest_name("RETREIVE", names) == "RETRIEVE");
  CHECK(nearest_name("X", names) == "x");
  CHECK_FALSE(nearest_name("y", names));
  CHECK_FALSE(nearest_name("total", names));
}
