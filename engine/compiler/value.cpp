#include "engine/compiler/value.hpp"

#include <algorithm>
#include <memory>

namespace imi::engine {

Value ValueStore::object(Word header, const Values& fields) {
  if (std::all_of(fields.begin(), fields.end(), [](Value field) { return field.is_constant(); })) {
    boost::container::small_vector<Word, Values::static_capacity> words;
    for (const Value field : fields) {
      words.push_back(field.word());
    }
    return ir::Operand::constant(pool_.object(header, {words.data(), words.size()}));
  }
  std::pmr::polymorphic_allocator<> allocator(&memory_);
  auto* copies = allocator.allocate_object<Value>(fields.size());
  std::uninitialized_copy(fields.begin(), fields.end(), copies);
  auto* partial = allocator.new_object<Value::Partial>(Value::Partial{header, copies, 1, false});
  for (const Value field : fields) {
    partial->size = std::min(partial->size + field.size(), std::size_t{1} << 32U);
    partial->has_holes = partial->has_holes || field.has_holes();
  }
  Value value;
  value.kind_ = Value::Kind::partial;
  value.word_ = reinterpret_cast<Word>(partial);
  return value;
}

} // namespace imi::engine
