#include "spec/print.hpp"
#include "spec/traversal.hpp"
#include "tools/imi/console.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/json.hpp"
#include "tools/imi/options.hpp"

#include <fmt/core.h>

namespace imi::tool {

namespace {

Status print_tokens(const library::Language& language, const std::string& path, bool as_json) {
  spec::Diagnostics diagnostics;
  const spec::SourcePtr source = spec::read_source(path);
  for (const frontend::Token& token :
       language.syntax().tokenize(library::whole(source), diagnostics)) {
    const spec::LineColumn at = source->position(token.span.begin);
    const std::string_view text =
        source->text().substr(token.span.begin, token.span.end - token.span.begin);
    if (as_json) {
      print_json(Json::object(
          {{"kind", token.kind}, {"text", text}, {"line", at.line}, {"column", at.column}}));
    } else {
      print(fmt::format("{}:{}\t{}\t{}\n", at.line, at.column, token.kind, text));
    }
  }
  return report(diagnostics);
}

Json node_json(const spec::Signature& signature, const spec::Term& node,
               const spec::SourcePtr& source) {
  Json json = Json::object();
  if (node.is_application()) {
    json.set("symbol", signature.symbol(node.symbol()).name);
  } else if (node.kind() == spec::TermKind::integer) {
    json.set("integer", node.integer_value().to_string());
  } else {
    json.set(node.kind() == spec::TermKind::string ? "string" : "identifier", node.text());
  }
  if (node.span().known()) {
    const spec::LineColumn begin = source->position(node.span().begin);
    const spec::LineColumn end = source->position(node.span().end);
    json.set("line", begin.line).set("column", begin.column);
    json.set("end_line", end.line).set("end_column", end.column);
  }
  return json;
}

/// Node by node, since a Json value as deep as a long program would overflow the stack.
void print_tree_as_json(const spec::Signature& signature, const Input& program) {
  spec::traverse(
      program.term,
      [&](const spec::Visit& visit) {
        std::string text = node_json(signature, visit.term, program.location.source).dump();
        if (visit.term.is_application()) {
          text.replace(text.size() - 1, 1, R"(,"arguments":[)");
        }
        print(visit.index > 0 ? "," + text : text);
        return visit.term.is_application() ? spec::Next::descend : spec::Next::skip;
      },
      [](const spec::Visit&) { print("]}"); });
}

Status parse_program(const Arguments& arguments) {
  const std::string path = arguments.all("PROGRAM").front();
  const auto language = load_language(arguments, path);
  if (arguments.has("--tokens")) {
    return print_tokens(*language, path, arguments.has("--json"));
  }
  const Input program = load_program(*language, path);
  if (arguments.has("--unparse")) {
    const std::string text = language->syntax().unparse(program.term);
    print(arguments.has("--json") ? Json::object({{"text", text}}).dump() : text);
  } else if (arguments.has("--json")) {
    print_tree_as_json(language->spec().signature, program);
  } else {
    spec::print(print, language->spec().signature, program.term);
  }
  print("\n");
  return Status::done;
}

} // namespace

Command parse_command() {
  return {
      "parse",
      "Print a program's syntax term",
      {{"PROGRAM", "", "a program's file, or - for standard input", true},
       lang_option(),
       {"--tokens", "", "print the tokens instead, one a line"},
       {"--unparse", "", "print the term as program text, with the fewest brackets"},
       json_option()},
      {"imi parse pl0/examples/primes.pl0", "echo '1 + 2' | imi parse --lang Calc.cf --tokens -"},
      parse_program};
}

} // namespace imi::tool
