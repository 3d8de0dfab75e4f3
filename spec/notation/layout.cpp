#include "spec/notation/layout.hpp"

#include "spec/characters.hpp"
#include "spec/notation/lexical.hpp"
#include "spec/notation/messages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

namespace imi::spec::notation {
namespace {

/// A line that holds more than a comment. A quotation may stretch it over several of the file's.
struct Line {
  Span span;
  std::size_t indent = 0;
  std::optional<Section> section{}; ///< The one that it starts.
  std::size_t joined_through = 0;   ///< The last line that closes a bracket opened on this one.
};

std::optional<Section> section_named(std::string_view word) {
  const auto* found = std::find(section_words.begin(), section_words.end(), word);
  if (found == section_words.end()) {
    return std::nullopt;
  }
  return static_cast<Section>(found - section_words.begin());
}

std::size_t indent_of(std::string_view blanks) {
  constexpr std::size_t tab_width = 8;
  std::size_t indent = 0;
  for (std::size_t at = 0; at < blanks.size();) {
    const auto [code, size] = character_at(blanks, at);
    indent += code == U'\t' ? tab_width - indent % tab_width : display_width(code);
    at += size;
  }
  return indent;
}

/// Finds the lines and matches their brackets. Only a bracket that is closed joins lines, so one
/// that is left open does not swallow the items after it.
class LineScanner {
public:
  explicit LineScanner(std::string_view text) : text_(text) {}

  std::vector<Line> scan() && {
    std::size_t previous_end = 0;
    for (std::size_t at = blank_end(text_, 0); at < text_.size();
         at = blank_end(text_, previous_end)) {
      const std::string_view gap = text_.substr(previous_end, at - previous_end);
      const std::size_t line_end = gap.rfind('\n');
      if (line_end != std::string_view::npos) {
        start_line(at, gap.substr(line_end + 1));
      } else if (lines_.empty()) {
        start_line(at, gap);
      }
      previous_end = lexeme_end(at);
      lines_.back().span.end = static_cast<std::uint32_t>(previous_end);
    }
    return std::move(lines_);
  }

private:
  void start_line(std::size_t at, std::string_view blanks) {
    Line line{.span = {static_cast<std::uint32_t>(at)}, .indent = indent_of(blanks)};
    if (line.indent == 0) {
      line.section = section_named(text_.substr(at, name_end(text_, at) - at));
    }
    if (line.section) {
      in_tokens_ = line.section == Section::tokens;
      open_on_.clear();
    }
    lines_.push_back(line);
  }

  std::size_t lexeme_end(std::size_t at) {
    if (const std::size_t end = name_end(text_, at); end > at) {
      return end;
    }
    const char c = text_[at];
    if (c == '"' || (c == '/' && in_tokens_)) {
      const auto end = c == '"' ? string_end(text_, at) : regex_end(text_, at);
      return end ? *end : std::min(text_.find('\n', at), text_.size());
    }
    const Punctuation punctuation = punctuation_at(text_, at);
    if (punctuation.spelling == "[[") {
      const auto quotation = quotation_at(text_, at);
      return quotation ? quotation->end : punctuation.end;
    }
    match_bracket(c);
    return std::max(punctuation.end, at + character_at(text_, at).size);
  }

  void match_bracket(char c) {
    if (c == '(' || c == '[' || c == '{') {
      open_on_.push_back(lines_.size() - 1);
    } else if ((c == ')' || c == ']' || c == '}') && !open_on_.empty()) {
      lines_[open_on_.back()].joined_through = lines_.size() - 1;
      open_on_.pop_back();
    }
  }

  std::string_view text_;
  std::vector<Line> lines_;
  std::vector<std::size_t> open_on_;
  bool in_tokens_ = false;
};

class ItemCutter {
public:
  ItemCutter(const SourcePtr& source, Diagnostics& diagnostics)
      : source_(source), text_(source->text()), diagnostics_(diagnostics),
        lines_(LineScanner(text_).scan()) {}

  std::vector<Item> cut() && {
    while (next_ < lines_.size()) {
      const Line& line = lines_[next_];
      const Span span = take_lines();
      if (line.section) {
        start_section(*line.section, span);
      } else if (line.indent == 0 || (!section_ && !is_lost_)) {
        report_stray(line, span);
      } else if (section_) {
        items_.push_back({*section_, span});
      }
    }
    return std::move(items_);
  }

private:
  Span take_lines() {
    const Line& first = lines_[next_];
    const auto continues = [&](const Line& line) {
      return first.indent > 0 && (line.indent > first.indent || text_[line.span.begin] == '|');
    };
    std::size_t joined_through = 0;
    do {
      joined_through = std::max(joined_through, lines_[next_++].joined_through);
    } while (next_ < lines_.size() && (next_ <= joined_through || continues(lines_[next_])));
    return {first.span.begin, lines_[next_ - 1].span.end};
  }

  void start_section(Section section, Span span) {
    section_ = section;
    span.begin = static_cast<std::uint32_t>(name_end(text_, span.begin));
    if (span.begin < span.end || section == Section::language || section == Section::module) {
      items_.push_back({section, span, true});
    }
  }

  /// A lone word is taken for a misspelt section, and anything else for an item. Where neither
  /// fits, the lines up to the next section are passed over in silence.
  void report_stray(const Line& line, Span span) {
    stop_at_error_limit(diagnostics_);
    const Span word{span.begin, static_cast<std::uint32_t>(name_end(text_, span.begin))};
    const std::string_view name = text_.substr(word.begin, word.end - word.begin);
    if (const char first = text_[span.begin]; first == '#' || first == '/') {
      diagnostics_.error({source_, word}, fmt::format("unexpected `{}`{}", first, comment_advice));
      return;
    }
    if (section_ && word.end != line.span.end) {
      diagnostics_.error({source_, word}, "an item must be indented");
      items_.push_back({*section_, span});
      return;
    }
    const std::vector<std::string> words(section_words.begin(), section_words.end());
    const auto meant = section_named(name) ? std::string(name) : nearest_name(name, words);
    if (meant || word.end == line.span.end || !is_lost_) {
      diagnostics_.error({source_, word}, stray_message(word, name, meant));
    }
    section_ = meant ? section_named(*meant) : std::nullopt;
    is_lost_ = true;
  }

  [[nodiscard]] std::string stray_message(Span word, std::string_view name,
                                          const std::optional<std::string>& meant) const {
    if (name.empty()) {
      return unexpected_character_message(text_, word.begin);
    }
    if (meant == name) {
      return fmt::format("`{}` must start in the first column", name);
    }
    if (meant) {
      return fmt::format("there is no section `{}`{}", name, did_you_mean(meant));
    }
    if (section_) {
      return fmt::format("there is no section `{}`; indent it, if it is an item", name);
    }
    return fmt::format("there is no section `{}`; expected {}", name,
                       one_of(quoted({section_words.begin(), section_words.end()})));
  }

  const SourcePtr& source_;
  std::string_view text_;
  Diagnostics& diagnostics_;
  std::vector<Line> lines_;
  std::size_t next_ = 0;
  std::optional<Section> section_;
  bool is_lost_ = false;
  std::vector<Item> items_;
};

} // namespace

std::vector<Item> split_into_items(const SourcePtr& source, Diagnostics& diagnostics) {
  return ItemCutter(source, diagnostics).cut();
}

} // namespace imi::spec::notation
