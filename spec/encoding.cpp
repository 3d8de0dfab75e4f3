#include "spec/encoding.hpp"

#include "spec/characters.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

namespace imi::spec {
namespace {

/// Never part of UTF-8, so every reader refuses it outside a comment.
constexpr char undecodable_byte = '\xFF';

struct WideEncoding {
  std::string_view mark;
  std::size_t unit_size;
  std::endian order;
};

// The mark of UTF-32LE starts with that of UTF-16LE, so it is tried first.
constexpr std::array marked_encodings{
    WideEncoding{{"\xFF\xFE\0\0", 4}, 4, std::endian::little},
    WideEncoding{{"\0\0\xFE\xFF", 4}, 4, std::endian::big},
    WideEncoding{"\xFF\xFE", 2, std::endian::little},
    WideEncoding{"\xFE\xFF", 2, std::endian::big},
};

/// UTF-16 without a mark shows by the zero bytes of its ASCII, which fall on one side of a unit.
std::optional<WideEncoding> detect_wide_encoding(std::string_view bytes) {
  for (const WideEncoding& encoding : marked_encodings) {
    if (bytes.starts_with(encoding.mark)) {
      return encoding;
    }
  }
  std::array<std::size_t, 2> zeros{};
  for (auto at = bytes.find('\0'); at != std::string_view::npos; at = bytes.find('\0', at + 1)) {
    ++zeros[at % 2];
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more <= 2 * fewer || more * 10 < bytes.size()) {
    return std::nullopt;
  }
  return WideEncoding{"", 2, zeros[1] > zeros[0] ? std::endian::little : std::endian::big};
}

char32_t code_unit_at(std::string_view bytes, std::size_t offset, const WideEncoding& encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit_size; ++i) {
    const std::size_t place = encoding.order == std::endian::big ? i : encoding.unit_size - 1 - i;
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + place]);
  }
  return unit;
}

std::string wide_to_utf8(std::string_view bytes, const WideEncoding& encoding) {
  const auto is_high_surrogate = [](char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; };
  const auto is_low_surrogate = [](char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; };
  const std::size_t step = encoding.unit_size;
  std::string text;
  std::size_t offset = encoding.mark.size();
  for (; offset + step <= bytes.size(); offset += step) {
    char32_t code = code_unit_at(bytes, offset, encoding);
    if (is_high_surrogate(code) && offset + 2 * step <= bytes.size()) {
      const char32_t low = code_unit_at(bytes, offset + step, encoding);
      if (is_low_surrogate(low)) {
        code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
        offset += step;
      }
    }
    if (is_high_surrogate(code) || is_low_surrogate(code) || code >= Character::undecodable) {
      text += undecodable_byte;
    } else {
      append_utf8(text, code);
    }
  }
  // Part of a unit is what a tool that knows only bytes appended: a line end or Ctrl-Z.
  return text.append(bytes.substr(offset));
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  bool after_return = false;
  for (const char byte : text) {
    if (byte != '\n' || !after_return) {
      text[kept++] = byte == '\r' ? '\n' : byte;
    }
    after_return = byte == '\r';
  }
  text.resize(kept);
}

void drop_end_of_file_mark(std::string& text) {
  const std::size_t last = text.find_last_not_of("\x1A\n ");
  const std::size_t mark = text.find('\x1A', last == std::string::npos ? 0 : last);
  if (mark != std::string::npos) {
    text.resize(mark);
  }
}

enum class DoubleByte : std::uint8_t { shift_jis, gbk };

/// Where the two-byte characters start, if the lines that are not UTF-8 fit the encoding.
std::optional<std::vector<std::size_t>> find_lead_bytes(std::string_view text,
                                                        DoubleByte encoding) {
  std::vector<std::size_t> leads;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    if (is_utf8(text.substr(start, end - start))) {
      continue;
    }
    for (std::size_t at = start; at < end; ++at) {
      const auto byte = static_cast<unsigned char>(text[at]);
      const bool is_half_width_kana =
          encoding == DoubleByte::shift_jis && byte >= 0xA1 && byte <= 0xDF;
      if (byte < 0x80 || is_half_width_kana) {
        continue;
      }
      if (at + 1 == end || static_cast<unsigned char>(text[at + 1]) < 0x40) {
        return std::nullopt;
      }
      leads.push_back(at++);
    }
  }
  return leads;
}

/// Latin-1's `{ café}` is well-formed GBK too, where the brace is half of a character. The reading
/// whose braces balance wins; failing that, accents sit inside words, and two-byte characters not.
bool is_likely_double_byte(std::string_view text, const std::vector<std::size_t>& leads) {
  const auto open_as_single =
      std::count(text.begin(), text.end(), '{') - std::count(text.begin(), text.end(), '}');
  auto open_as_double = open_as_single;
  std::size_t inside_words = 0;
  std::size_t previous_end = 0;
  for (const std::size_t lead : leads) {
    open_as_double += (text[lead + 1] == '}' ? 1 : 0) - (text[lead + 1] == '{' ? 1 : 0);
    const bool follows_letter = lead > previous_end && is_letter(character_at(text, lead - 1).code);
    inside_words += follows_letter ? 1 : 0;
    previous_end = lead + 2;
  }
  if ((open_as_single == 0) != (open_as_double == 0)) {
    return open_as_double == 0;
  }
  return 2 * inside_words < leads.size();
}

/// The second byte of a Shift-JIS or GBK character may be ASCII, such as the `}` that would end
/// a comment early.
void mask_trail_bytes(std::string& text) {
  for (const DoubleByte encoding : {DoubleByte::shift_jis, DoubleByte::gbk}) {
    const auto leads = find_lead_bytes(text, encoding);
    if (leads && is_likely_double_byte(text, *leads)) {
      for (const std::size_t lead : *leads) {
        if (static_cast<unsigned char>(text[lead + 1]) < 0x80) {
          text[lead + 1] = undecodable_byte;
        }
      }
      return;
    }
  }
}

} // namespace

std::optional<std::string> decode_text(std::string bytes) {
  const auto wide = detect_wide_encoding(bytes);
  std::string text = wide ? wide_to_utf8(bytes, *wide) : std::move(bytes);
  if (text.find('\0') != std::string::npos) {
    return std::nullopt;
  }
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  if (text.starts_with(utf8_mark)) {
    text.erase(0, utf8_mark.size());
  }
  unify_line_ends(text);
  drop_end_of_file_mark(text);
  if (!wide && !is_utf8(text)) {
    mask_trail_bytes(text);
  }
  return text;
}

} // namespace imi::spec
