#include "engine/runtime/constant_pool.hpp"

#include <algorithm>

namespace imi::engine {

std::size_t ConstantPool::ByContent::operator()(Word object) const {
  const std::size_t bytes = (fields_of(object).size() + 1) * word_bytes;
  return std::hash<std::string_view>{}({reinterpret_cast<const char*>(address_of(object)), bytes});
}

bool ConstantPool::ByContent::operator()(Word a, Word b) const {
  const std::span<const Word> fields = fields_of(a);
  return header_of(a) == header_of(b) &&
         std::equal(fields.begin(), fields.end(), fields_of(b).begin());
}

Word ConstantPool::object(Word header, std::span<const Word> fields) {
  candidate_.assign({1, header}); // the size stands before the header
  candidate_.insert(candidate_.end(), fields.begin(), fields.end());
  if (const auto found = objects_.find(object_at(&candidate_[1])); found != objects_.end()) {
    return *found;
  }
  if ((header & raw_bit) == 0) {
    for (const Word field : fields) {
      candidate_[0] = std::min(candidate_[0] + size_of(field), Word{1} << 32U);
    }
  }
  auto* words = static_cast<Word*>(memory_.allocate(candidate_.size() * word_bytes, word_bytes));
  std::copy(candidate_.begin(), candidate_.end(), words);
  return *objects_.insert(object_at(words + 1)).first;
}

Word ConstantPool::literal(const spec::Term& literal) {
  if (const std::optional<Word> word = representation_.immediate(literal)) {
    return *word;
  }
  const std::vector<Word> words = representation_.raw_object(literal);
  return object(words[0], std::span(words).subspan(1));
}

} // namespace imi::engine
