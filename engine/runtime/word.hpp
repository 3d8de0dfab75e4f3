#pragma once

// How compiled code holds a term in a machine word. All bit-packing is here.
//
//   word     ...00  a small integer, or a term of a counter sort as its number of successors
//            ...01  the address of an object, plus one
//            ..010  a symbol without arguments, by its layout
//            ..110  an identifier, by its number
//
//   object   a header, then its fields
//   header   bit 0 moved, bit 1 raw, bit 2 suspension, bits 3-23 layout, bits 24-63 field count

#include "spec/source.hpp"

#include <algorithm>
#include <cstdint>
#include <span>

namespace imi::engine {

using Word = std::uint64_t;
using LayoutId = std::uint32_t;

inline constexpr int word_bytes = sizeof(Word);
inline constexpr Word object_tag = 1;
inline constexpr Word small_mask = 3;
inline constexpr unsigned small_shift = 2;
inline constexpr std::int64_t largest_small = (std::int64_t{1} << 61U) - 1;

constexpr bool is_object(Word word) {
  return (word & object_tag) != 0;
}
constexpr bool is_small(Word word) {
  return (word & small_mask) == 0;
}
constexpr bool is_identifier(Word word) {
  return (word & 7U) == 6;
}
constexpr bool fits_small(std::int64_t value) {
  return value >= -largest_small - 1 && value <= largest_small;
}
constexpr Word small_word(std::int64_t value) {
  return static_cast<Word>(value) << small_shift;
}
constexpr std::int64_t small_value(Word word) {
  return static_cast<std::int64_t>(word) >> small_shift;
}
constexpr Word nullary_word(LayoutId layout) {
  return Word{layout} << 3U | 2U;
}
constexpr Word identifier_word(std::uint32_t number) {
  return Word{number} << 3U | 6U;
}
/// The layout of a nullary word, or the number of an identifier.
constexpr std::uint32_t number_in(Word word) {
  return static_cast<std::uint32_t>(word >> 3U);
}

inline constexpr Word false_word = nullary_word(0);
inline constexpr Word true_word = nullary_word(1);
/// Fills a field whose value is still being computed; see the collector.
inline constexpr Word hole_word = ~Word{1};

constexpr Word truth_word(bool truth) {
  return truth ? true_word : false_word;
}

/// A raw object's fields are bytes, not words that the collector follows.
inline constexpr Word raw_bit = 2;
inline constexpr Word suspension_bit = 4;
inline constexpr unsigned layout_shift = 3;
inline constexpr unsigned size_shift = 24;
inline constexpr Word layout_mask = (Word{1} << size_shift) - (Word{1} << layout_shift);
inline constexpr LayoutId layout_capacity = LayoutId{1} << (size_shift - layout_shift);

constexpr Word make_header(LayoutId layout, std::size_t field_count, Word flags = 0) {
  return Word{field_count} << size_shift | Word{layout} << layout_shift | flags;
}
constexpr LayoutId layout_in(Word header) {
  return static_cast<LayoutId>((header & layout_mask) >> layout_shift);
}
constexpr std::size_t field_count_in(Word header) {
  return header >> size_shift;
}

inline Word* address_of(Word object) {
  return reinterpret_cast<Word*>(object - object_tag);
}
inline Word object_at(const Word* address) {
  return reinterpret_cast<Word>(address) + object_tag;
}
inline Word header_of(Word object) {
  return *address_of(object);
}
inline std::span<const Word> fields_of(Word object) {
  return {address_of(object) + 1, field_count_in(header_of(object))};
}
inline bool is_suspension(Word word) {
  return is_object(word) && (header_of(word) & suspension_bit) != 0;
}

/// A place in the program travels as a small integer: its start, then its length.
inline constexpr Word no_place = small_word(-1);
inline constexpr unsigned place_length_bits = 29;
inline constexpr std::uint32_t longest_place = (1U << place_length_bits) - 1;

constexpr Word place_word(spec::Span span) {
  if (span.begin == spec::Span::nowhere) {
    return no_place;
  }
  return small_word(std::int64_t{span.begin} << place_length_bits |
                    std::min(span.end - span.begin, longest_place));
}
constexpr spec::Span place_span(Word place) {
  if (place == no_place) {
    return {};
  }
  const auto begin = static_cast<std::uint32_t>(small_value(place) >> place_length_bits);
  return {begin, begin + (static_cast<std::uint32_t>(small_value(place)) & longest_place)};
}

} // namespace imi::engine
