#include "library/typeset/document.hpp"

#include "spec/characters.hpp"

#include <fmt/core.h>

#include <map>

namespace imi::library::typeset {
namespace {

constexpr std::string_view latex_preamble = R"(\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{iftex}
\setlength{\parindent}{0pt}
\setlength{\parskip}{2pt}
\raggedright

\newcommand{\imiopen}{\ensuremath{[\![}\,}
\newcommand{\imiclose}{\,\ensuremath{]\!]}}
\newcommand{\iminame}[1]{\mbox{\small #1}}
% pdfTeX shows a character that it has no font for by its code; XeTeX and LuaTeX try the font.
\ifPDFTeX
  \newcommand{\imichar}[2]{\ensuremath{\langle}\textup{\footnotesize U+#1}\ensuremath{\rangle}}
\else
  \newcommand{\imichar}[2]{#2}
\fi
\newcommand{\imitag}[1]{\nobreak\hspace*{\fill}\mbox{\quad\footnotesize\let\small\relax #1}}
\newsavebox{\imibox}
% The left side, the sign, the right side and the tag.
\newcommand{\imideclaration}[4]{\par\sbox{\imibox}{#1}\hangindent=13.5em
  \ifdim\wd\imibox>11em \usebox{\imibox}\else\makebox[11em][r]{\usebox{\imibox}}\fi
  \makebox[2.5em]{#2}#3\imitag{#4}\par}
\newcommand{\imiequation}[4]{\par\hangindent=4em\hspace*{1.5em}%
  #1\hskip0pt plus 1fil\penalty0\hskip0pt plus -1fil\ #2~#3\imitag{#4}\par}
\newcommand{\imilist}[1]{\par\hangindent=1.5em\hspace*{1.5em}#1\par}
\newcommand{\imiprose}[1]{\par\medskip #1\par\smallskip}

\begin{document}
)";

/// The command for a Greek letter or a mathematical sign; empty for other characters.
std::string_view math_command(char32_t code) {
  static const std::map<char32_t, std::string_view> commands{
      {U'α', "alpha"},      {U'β', "beta"},       {U'γ', "gamma"},  {U'δ', "delta"},
      {U'ε', "varepsilon"}, {U'ϵ', "epsilon"},    {U'ζ', "zeta"},   {U'η', "eta"},
      {U'θ', "theta"},      {U'ι', "iota"},       {U'κ', "kappa"},  {U'λ', "lambda"},
      {U'μ', "mu"},         {U'ν', "nu"},         {U'ξ', "xi"},     {U'π', "pi"},
      {U'ρ', "rho"},        {U'σ', "sigma"},      {U'τ', "tau"},    {U'υ', "upsilon"},
      {U'φ', "varphi"},     {U'χ', "chi"},        {U'ψ', "psi"},    {U'ω', "omega"},
      {U'Γ', "Gamma"},      {U'Δ', "Delta"},      {U'Θ', "Theta"},  {U'Λ', "Lambda"},
      {U'Ξ', "Xi"},         {U'Π', "Pi"},         {U'Σ', "Sigma"},  {U'Φ', "Phi"},
      {U'Ψ', "Psi"},        {U'Ω', "Omega"},      {U'≈', "approx"}, {U'→', "rightarrow"},
      {U'←', "leftarrow"},  {U'⇒', "Rightarrow"}, {U'↦', "mapsto"}, {U'≠', "neq"},
      {U'≤', "leq"},        {U'≥', "geq"},        {U'×', "times"},  {U'÷', "div"},
      {U'·', "cdot"},       {U'∘', "circ"},       {U'¬', "neg"},    {U'∧', "wedge"},
      {U'∨', "vee"},        {U'∈', "in"},         {U'⊢', "vdash"},  {U'⊥', "bot"},
      {U'∀', "forall"},     {U'∃', "exists"},     {U'…', "ldots"},  {U'⟦', "imiopen"},
      {U'⟧', "imiclose"}};
  const auto found = commands.find(code);
  return found == commands.end() ? "" : found->second;
}

/// The typewriter font is the only one of the default encoding that has all of ASCII.
std::string latex_ascii(char character) {
  if (character == '_') {
    return "\\_";
  }
  if (std::string_view("#$%&").find(character) != std::string_view::npos) {
    return {'\\', character};
  }
  if (std::string_view("\\{}^~\"<>|`").find(character) != std::string_view::npos) {
    // A regular expression has no spaces at which to break a line.
    return fmt::format("\\texttt{{\\char{}}}{}", static_cast<int>(character),
                       character == '}' ? "\\allowbreak{}" : "");
  }
  // The group stops the ligatures `--` and `''`.
  return character == '-' || character == '\'' ? std::string{character, '{', '}'}
                                               : std::string{character};
}

std::string latex_text(std::string_view text) {
  std::string escaped;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto [code, size] = spec::character_at(text, offset);
    const std::string_view character = text.substr(offset, size);
    offset += size;
    const bool is_latin = code >= U'À' && code <= U'ÿ' &&
                          std::u32string_view(U"ÐÞðþ").find(code) == std::u32string_view::npos;
    if (code >= U' ' && code <= U'~') {
      escaped += latex_ascii(character[0]);
    } else if (const std::string_view command = math_command(code); !command.empty()) {
      escaped += fmt::format("\\ensuremath{{\\{}}}", command);
    } else if (code == U'−') {
      escaped += "\\ensuremath{-}";
    } else if (is_latin) {
      escaped += character;
    } else if (code < U'¡' || code == spec::Character::undecodable) {
      escaped += code == U'\n' ? "\\texttt{\\char92 n}" : " ";
    } else {
      escaped +=
          fmt::format("\\imichar{{{:04X}}}{{{}}}", static_cast<std::uint32_t>(code), character);
    }
  }
  return escaped;
}

std::string latex_sign(const std::string& sign) {
  return sign == "|" || sign == "<" || sign == ">" ? "\\ensuremath{" + sign + "}"
                                                   : latex_text(sign);
}

std::string latex_piece(const Piece& piece) {
  std::string text = latex_text(piece.text);
  switch (piece.style) {
  case Style::keyword:
    return "\\textbf{" + text + "}";
  case Style::sort:
  case Style::symbol:
    return "\\iminame{" + text + "}";
  case Style::variable:
    return "\\mbox{\\textit{" + text + "}}";
  case Style::subscript:
    return "\\textsubscript{" + text + "}";
  case Style::code:
    return "\\texttt{" + text + "}";
  case Style::sign:
    return latex_sign(piece.text);
  default:
    return text == "(" ? "(\\penalty200{}" : text;
  }
}

/// TeX's input lines are limited in length, so a long one is continued.
std::string latex_line(const Line& line) {
  constexpr std::size_t width = 100;
  std::string text;
  std::size_t line_start = 0;
  for (const Piece& piece : line) {
    if (text.size() > line_start + width && !piece.text.starts_with(' ')) {
      text += "%\n  ";
      line_start = text.size();
    }
    text += latex_piece(piece);
  }
  return text;
}

std::string latex_row(const Row& row, Block::Kind kind) {
  std::string right = latex_line(row.right);
  if (row.sign.empty()) {
    return fmt::format("\\imilist{{{}}}\n", right);
  }
  for (const Line& condition : row.conditions) {
    right += "\\quad\n  " + latex_line(condition);
  }
  return fmt::format("\\{}{{{}}}{{{}}}{{{}}}{{{}}}\n",
                     kind == Block::Kind::equations ? "imiequation" : "imideclaration",
                     latex_line(row.left), latex_sign(row.sign), right, latex_line(row.tag));
}

} // namespace

std::string to_latex(const Document& document) {
  std::string text(latex_preamble);
  text += fmt::format("\\begin{{center}}\\LARGE {}\\end{{center}}\n", latex_text(document.title));
  for (const Chapter& chapter : document.chapters) {
    if (document.chapters.size() > 1) {
      text += fmt::format("\n\\section{{{}}}\n", latex_text(chapter.title));
    }
    for (const Block& block : chapter.blocks) {
      if (block.kind == Block::Kind::heading) {
        text += fmt::format("\n\\subsubsection*{{{}}}\n", latex_text(block.text));
      } else if (block.kind == Block::Kind::prose) {
        text += fmt::format("\\imiprose{{{}}}\n", latex_text(block.text));
      }
      for (const Row& row : block.rows) {
        text += latex_row(row, block.kind);
      }
    }
  }
  return text + "\\end{document}\n";
}

} // namespace imi::library::typeset
