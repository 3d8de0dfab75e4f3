#include "tools/imi/text_result.hpp"

#include "tools/imi/json.hpp"
#include "tools/imi/output_file.hpp"

namespace imi::tool {

std::vector<Option> text_result_options() {
  return {{"-o,--output", "FILE", "write to this file, not to standard output"},
          {"--json", "", "give one JSON object, with the keys format and text"}};
}

void deliver_text(const Arguments& arguments, std::string_view format, std::string_view text) {
  const std::string path = arguments.text("--output").value_or("-");
  if (arguments.has("--json")) {
    write_file(path, Json::object({{"format", format}, {"text", text}}).dump() + "\n");
  } else {
    write_file(path, text);
  }
}

} // namespace imi::tool
