#include "library/typeset/document.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <set>

namespace imi::library::typeset {
namespace {

constexpr std::string_view style_sheet = R"(
:root { color-scheme: light dark; }
body { font: 1.05rem/1.5 Charter, Georgia, serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1 { text-align: center; font-weight: normal; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid gray; }
h3 { margin: 1.2rem 0 .3rem; font-size: 1rem; }
nav { text-align: center; }
nav a { margin: 0 .5em; white-space: nowrap; text-decoration: underline; }
a { color: inherit; text-decoration: none; }
a[href]:hover { text-decoration: underline; }
:target { background: #fd04; }
p { margin: .6rem 0; }
code { font: .88em ui-monospace, "DejaVu Sans Mono", monospace; color: #2b7a78; }
sub { line-height: 0; }
table { width: 100%; border-spacing: 0; padding-left: 1.5em; }
td { vertical-align: baseline; padding: 0 .5em 0 0; white-space: nowrap; }
td.sign { text-align: center; }
td.right { width: 100%; white-space: normal; }
.equation { margin: .25em 0 .25em 3.5em; text-indent: -2em; overflow-wrap: break-word; }
.right-side, .condition { display: inline-block; max-width: calc(100% - 3em); vertical-align: top; }
.right-side { padding-left: 1.2em; text-indent: -1.2em; }
.equation .tag, .condition { text-indent: 0; }
.condition { padding-left: 1.2em; }
.tag { font-size: .8em; opacity: .7; text-align: right; padding: 0 0 0 1em; }
.equation .tag { float: right; }
.sort, .symbol { font-size: .92em; }
)";

std::string html_text(std::string_view text) {
  std::string escaped;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto [code, size] = spec::character_at(text, offset);
    if (code == spec::Character::undecodable) {
      escaped += "&#xFFFD;";
    } else if (code < U' ') {
      escaped += fmt::format("&#x{:X};", 0x2400 + static_cast<std::uint32_t>(code)); // Its picture.
    } else if (std::u32string_view(U"&<>\"").find(code) != std::u32string_view::npos) {
      escaped += code == U'&' ? "&amp;" : code == U'<' ? "&lt;" : code == U'>' ? "&gt;" : "&quot;";
    } else {
      escaped += text.substr(offset, size);
    }
    offset += size;
  }
  return escaped;
}

class HtmlWriter {
public:
  std::string write(const Document& document) {
    page_ = fmt::format("<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width\">\n"
                        "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
                        html_text(document.title), style_sheet);
    const std::vector<Chapter>& chapters = document.chapters;
    if (chapters.size() > 1) {
      page_ += "<nav>\n";
      for (std::size_t i = 0; i < chapters.size(); ++i) {
        page_ += fmt::format("<a href=\"#module-{}\">{}</a>\n", i, html_text(chapters[i].title));
      }
      page_ += "</nav>\n";
    }
    for (std::size_t i = 0; i < chapters.size(); ++i) {
      if (chapters.size() > 1) {
        page_ += fmt::format("<h2 id=\"module-{}\">{}</h2>\n", i, html_text(chapters[i].title));
      }
      for (const Block& block : chapters[i].blocks) {
        write_block(block);
      }
    }
    return page_ + "</body>\n</html>\n";
  }

private:
  std::string markup(const Piece& piece) {
    std::string text = html_text(piece.text);
    switch (piece.style) {
    case Style::keyword:
      return "<b>" + text + "</b>";
    case Style::variable:
      return "<var>" + text + "</var>";
    case Style::subscript:
      return "<sub>" + text + "</sub>";
    case Style::code:
      return "<code>" + text + "</code>";
    case Style::sort:
    case Style::symbol:
      return fmt::format("<a class=\"{}\"{}>{}</a>", piece.style == Style::sort ? "sort" : "symbol",
                         link(piece), text);
    default:
      return text;
    }
  }

  std::string link(const Piece& name) {
    if (name.anchor.empty()) {
      return {};
    }
    return name.declares && declared_.insert(name.anchor).second
               ? fmt::format(" id=\"{}\"", name.anchor)
               : fmt::format(" href=\"#{}\"", name.anchor);
  }

  std::string markup(const Line& line) {
    std::string text;
    for (const Piece& piece : line) {
      text += markup(piece);
    }
    return text;
  }

  void write_block(const Block& block) {
    switch (block.kind) {
    case Block::Kind::heading:
      page_ += fmt::format("<h3>{}</h3>\n", html_text(block.text));
      break;
    case Block::Kind::prose:
      page_ += fmt::format("<p>{}</p>\n", html_text(block.text));
      break;
    case Block::Kind::declarations:
      page_ += "<table>\n";
      for (const Row& row : block.rows) {
        write_declaration(row);
      }
      page_ += "</table>\n";
      break;
    default:
      for (const Row& row : block.rows) {
        write_equation(row);
      }
    }
  }

  void write_declaration(const Row& row) {
    page_ += "<tr>";
    if (!row.sign.empty()) {
      page_ += fmt::format("<td>{}</td><td class=\"sign\">{}</td>", markup(row.left), row.sign);
    }
    page_ += fmt::format("<td class=\"right\">{}</td>", markup(row.right));
    page_ += fmt::format("<td class=\"tag\">{}</td></tr>\n", markup(row.tag));
  }

  void write_equation(const Row& row) {
    page_ += "<div class=\"equation\">";
    if (!row.tag.empty()) {
      page_ += fmt::format("<span class=\"tag\">{}</span>", markup(row.tag));
    }
    page_ += fmt::format("{} <span class=\"right-side\">{} {}</span>", markup(row.left), row.sign,
                         markup(row.right));
    for (const Line& condition : row.conditions) {
      page_ += fmt::format(" <span class=\"condition\">{}</span>", markup(condition));
    }
    page_ += "</div>\n";
  }

  std::string page_;
  std::set<std::string> declared_;
};

} // namespace

std::string to_html(const Document& document) {
  return HtmlWriter().write(document);
}

} // namespace imi::library::typeset
