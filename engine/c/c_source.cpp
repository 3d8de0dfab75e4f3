#include "engine/c/c_source.hpp"

#include "engine/c/c_function.hpp"
#include "engine/c/preamble.hpp"

#include <fmt/format.h>

namespace imi::engine {
namespace {

std::string force_function(const ir::Program& program) {
  std::string cases;
  for (const ir::Suspension& suspension : program.suspensions) {
    if (!program.functions[suspension.function].blocks.empty()) {
      cases += fmt::format("  case {}: return f{}(value, place);\n", suspension.layout,
                           suspension.function);
    }
  }
  return fmt::format("static imi_word force(imi_word value, imi_word place) {{\n"
                     "  switch (IS_OBJECT(value) ? LAYOUT(value) : 0) {{\n{}"
                     "  default: return value;\n  }}\n}}\n\n",
                     cases);
}

} // namespace

std::string c_text(std::string_view bytes) {
  std::string literal;
  for (const char byte : bytes) {
    if (byte == '\n') {
      literal += "\\n\"\n  \"";
    } else if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\' || byte == '?') {
      literal += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    } else {
      literal += byte;
    }
  }
  return fmt::format("{{\"{}\", {}}}", literal, bytes.size());
}

std::string CUnit::constant(Word word) {
  const auto name = [this](Word each) {
    return is_object(each) ? fmt::format("OBJECT(c{})", constant_numbers.at(each))
                           : fmt::format("{:#x}u", each);
  };
  const auto is_new = [this](Word each) {
    return is_object(each) && !constant_numbers.contains(each);
  };
  // An object is defined after its fields.
  for (std::vector<Word> path{word}; is_new(word);) {
    const Word object = path.back();
    const bool is_raw = (header_of(object) & raw_bit) != 0;
    const std::span<const Word> fields = fields_of(object);
    if (const auto next =
            std::find_if(fields.begin(), is_raw ? fields.begin() : fields.end(), is_new);
        !is_raw && next != fields.end()) {
      path.push_back(*next);
      continue;
    }
    constants += fmt::format("static const imi_word c{}[] = {{{:#x}u", constant_numbers.size(),
                             header_of(object));
    for (const Word field : fields) {
      constants += ", " + (is_raw ? fmt::format("{:#x}u", field) : name(field));
    }
    constants += "};\n";
    constant_numbers.emplace(object, constant_numbers.size());
    path.pop_back();
  }
  return name(word);
}

std::string to_c(const Compilation& compilation) {
  const ir::Program& program = compilation.program;
  CUnit unit{compilation};
  std::string prototypes;
  std::string definitions;
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    if (!program.functions[id].blocks.empty()) {
      prototypes += c_prototype(program, id) + ";\n";
      definitions += c_definition(unit, id);
    }
  }
  std::string identifiers;
  for (const std::string& name : compilation.representation.identifiers()) {
    identifiers += "  " + c_text(name) + ",\n";
  }

  std::string text(c_preamble);
  text +=
      fmt::format("\n#define IS_OBJECT(word) ((word) & {0})\n"
                  "#define OBJECT(address) ((imi_word)(address) + {0})\n"
                  "#define WORDS(object) ((imi_word*)((object) - {0}))\n"
                  "#define LAYOUT(object) ((WORDS(object)[0] & {1:#x}) >> {2})\n"
                  "#define TRUTH(test) ((test) ? {3}u : {4}u)\n"
                  "#define RARELY(test) __builtin_expect((test) != 0, 0)\n\n"
                  "static struct imi_state s;\nstatic imi_word passed[{5}];\n\n",
                  object_tag, layout_mask, layout_shift, true_word, false_word, unit.passing_words);
  text += unit.constants + "\n" + prototypes + "\n" + force_function(program) + definitions;
  text += fmt::format(
      "static const struct imi_text identifiers[] = {{\n{}  {{0, 0}}}};\n\n"
      "const struct imi_program imi_program = {{&s, f{}, force, passed, {}, identifiers, {}}};\n",
      identifiers, *program.entry, unit.largest_frame_words,
      compilation.representation.identifiers().size());
  return text;
}

} // namespace imi::engine
