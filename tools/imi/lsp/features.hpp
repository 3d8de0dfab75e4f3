#pragma once

#include "tools/imi/json.hpp"
#include "tools/imi/lsp/workspace.hpp"

/// The answers to the editor's questions, each in the protocol's form.
namespace imi::tool::lsp {

struct Question {
  const Workspace& workspace;
  const Analysis& analysis; ///< Of the document that is asked about.
  std::uint32_t offset = 0;
  bool includes_declaration = false;
};

Json diagnostics(const Question& question);
Json hover(const Question& question);
Json definition(const Question& question);
Json references(const Question& question);
Json outline(const Question& question);
Json completion(const Question& question);

} // namespace imi::tool::lsp
