#include "tools/imi/inputs.hpp"
#include "tools/imi/lsp/places.hpp"
#include "tools/imi/lsp/server.hpp"

namespace imi::tool {

namespace {

Status serve_editor(const Arguments& arguments) {
  std::vector<std::string> languages;
  for (const std::string& name : arguments.all("--lang")) {
    languages.push_back(lsp::canonical_path(find_spec(name)));
  }
  return lsp::serve(std::move(languages));
}

} // namespace

Command lsp_command() {
  return {"lsp",
          "Serve an editor by the Language Server Protocol, on standard input and output",
          {{"--lang", "NAME|SPEC", "check programs in this language too", false, true},
           {"--stdio", "", "changes nothing; some editors pass it"}},
          {"imi lsp", "imi lsp --lang mine/mine.imi"},
          serve_editor};
}

} // namespace imi::tool
