#include "library/typeset/document.hpp"
#include "tools/imi/inputs.hpp"
#include "tools/imi/options.hpp"
#include "tools/imi/text_result.hpp"

namespace imi::tool {

namespace {

Status typeset_spec(const Arguments& arguments) {
  const bool names_tex_file = arguments.text("--output").value_or("").ends_with(".tex");
  const std::string format = arguments.text("--to").value_or(names_tex_file ? "latex" : "html");
  const auto document = library::typeset::lay_out(*load_spec(arguments.all("SPEC").front()));
  deliver_text(arguments, format, format == "html" ? to_html(document) : to_latex(document));
  return Status::done;
}

} // namespace

Command doc_command() {
  const std::vector<Option> own{
      spec_operand(),
      {"--to",
       "FORMAT",
       "by default html, or latex for a .tex file",
       false,
       false,
       {"html", "latex"}},
  };
  return {"doc",
          "Typeset a spec as HTML or LaTeX",
          joined({own, text_result_options()}),
          {"imi doc pl0-paper -o pl0.html", "imi doc petit -o petit.tex && pdflatex petit.tex"},
          typeset_spec};
}

} // namespace imi::tool
