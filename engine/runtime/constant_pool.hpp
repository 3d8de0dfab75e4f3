#pragma once

#include "engine/runtime/region.hpp"
#include "engine/runtime/representation.hpp"
#include "engine/runtime/word.hpp"

#include <memory_resource>
#include <span>
#include <unordered_set>

namespace imi::engine {

/// Objects built at compile time. They never move, and identical ones share an address.
class ConstantPool {
public:
  explicit ConstantPool(Representation& representation) : representation_(representation) {}

  /// The fields are immediate words, or objects of this pool.
  Word object(Word header, std::span<const Word> fields);
  Word literal(const spec::Term& literal);
  /// A raw object that is no term, but a table for compiled code.
  Word table(std::span<const Word> entries) {
    return object(make_header(0, entries.size(), raw_bit), entries);
  }
  /// The number of objects in a word of this pool, counted as a tree; it stops growing at 2^32.
  static std::size_t size_of(Word word) { return is_object(word) ? address_of(word)[-1] : 0; }

private:
  struct ByContent {
    std::size_t operator()(Word object) const;
    bool operator()(Word a, Word b) const;
  };

  Representation& representation_;
  std::pmr::monotonic_buffer_resource memory_{bulk_memory()};
  std::pmr::unordered_set<Word, ByContent, ByContent> objects_{&memory_};
  std::vector<Word> candidate_;
};

} // namespace imi::engine
