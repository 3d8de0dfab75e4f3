#include "engine/reference/memory_meter.hpp"

namespace imi::engine::reference {

std::size_t node_bytes(const spec::Term& node) {
  constexpr std::size_t header = 48; // With the allocator's own.
  switch (node.kind()) {
  case spec::TermKind::integer:
    return header + sizeof(spec::Integer) + node.integer_value().bit_length() / 8;
  case spec::TermKind::identifier:
  case spec::TermKind::string:
    return header + sizeof(std::string) + node.text().size();
  default:
    return header + node.arguments().size_bytes();
  }
}

void MemoryMeter::add(const spec::Term& term) {
  if (term) {
    waiting_.push_back(&term);
  }
  while (!waiting_.empty()) {
    const spec::Term& node = *waiting_.back();
    waiting_.pop_back();
    if (node.is_shared() && !shared_.insert(node.identity()).second) {
      continue;
    }
    bytes_ += node_bytes(node);
    for (const spec::Term& argument : node.arguments()) {
      waiting_.push_back(&argument);
    }
  }
}

} // namespace imi::engine::reference
