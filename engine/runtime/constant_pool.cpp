#include "engine/runtime/constant_pool.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace imi::engine {
namespace {

std::size_t hash_of_object(Word header, std::span<const Word> fields) {
  constexpr std::size_t odd_multiplier = 0x9e3779b97f4a7c15;
  const auto mix = [](std::size_t hash, Word word) {
    hash = (hash ^ word) * odd_multiplier;
    return hash ^ (hash >> 32U);
  };
  return mix(std::accumulate(fields.begin(), fields.end(), mix(0, header), mix), 0);
}

} // namespace

ConstantPool::Entry& ConstantPool::entry_for(std::size_t hash, Word header,
                                             std::span<const Word> fields) {
  for (std::size_t i = hash;; ++i) {
    Entry& entry = entries_[i & (entries_.size() - 1)];
    if (entry.object == 0 || (entry.hash == hash && header_of(entry.object) == header &&
                              std::ranges::equal(fields_of(entry.object), fields))) {
      return entry;
    }
  }
}

void ConstantPool::grow() {
  for (const Entry& entry :
       std::exchange(entries_, std::pmr::vector<Entry>(entries_.size() * 2, bulk_memory()))) {
    if (entry.object != 0) {
      std::size_t i = entry.hash;
      while (entries_[i & (entries_.size() - 1)].object != 0) {
        ++i;
      }
      entries_[i & (entries_.size() - 1)] = entry;
    }
  }
}

Word ConstantPool::object(Word header, std::span<const Word> fields) {
  if (count_ * 4 > entries_.size() * 3) {
    grow();
  }
  const std::size_t hash = hash_of_object(header, fields);
  Entry& entry = entry_for(hash, header, fields);
  if (entry.object != 0) {
    return entry.object;
  }
  auto* words = static_cast<Word*>(memory_.allocate((fields.size() + 2) * word_bytes, word_bytes));
  words[0] = 1; // the size stands before the header
  words[1] = header;
  std::copy(fields.begin(), fields.end(), words + 2);
  if ((header & raw_bit) == 0) {
    for (const Word field : fields) {
      words[0] = std::min(words[0] + size_of(field), Word{1} << 32U);
    }
  }
  entry = {hash, object_at(words + 1)};
  ++count_;
  return entry.object;
}

Word ConstantPool::literal(const spec::Term& literal) {
  if (const std::optional<Word> word = representation_.immediate(literal)) {
    return *word;
  }
  const std::vector<Word> words = representation_.raw_object(literal);
  return object(words[0], std::span(words).subspan(1));
}

} // namespace imi::engine
