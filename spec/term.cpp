#include "spec/term.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <memory>
#include <new>
#include <unordered_set>
#include <vector>

namespace imi::spec {

namespace {

/// Terms up to this size are compared by recursion, which the size bounds.
constexpr std::size_t small_term_size = 64;

std::uint64_t mix_hash(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t product = (seed ^ value) * 0x9E3779B97F4A7C15U;
  return product ^ (product >> 29U);
}

bool may_be_equal(const Term& a, const Term& b) {
  return a.hash() == b.hash() && a.size() == b.size() && same_head(a, b);
}

using NodePair = std::pair<const void*, const void*>;

struct NodePairHash {
  std::size_t operator()(const NodePair& pair) const {
    return mix_hash(mix_hash(0, std::bit_cast<std::uintptr_t>(pair.first)),
                    std::bit_cast<std::uintptr_t>(pair.second));
  }
};

/// A pair of nodes can be met twice only if one of them is shared, so only those are remembered.
bool large_terms_are_equal(const Term& first, const Term& second) {
  std::vector<std::pair<const Term*, const Term*>> pending{{&first, &second}};
  std::unordered_set<NodePair, NodePairHash> compared;
  while (!pending.empty()) {
    const Term& a = *pending.back().first;
    const Term& b = *pending.back().second;
    pending.pop_back();
    if (a.size() <= small_term_size || a.identity() == b.identity()) {
      if (a != b) {
        return false;
      }
    } else if (!may_be_equal(a, b)) {
      return false;
    } else if ((!a.is_shared() && !b.is_shared()) ||
               compared.emplace(a.identity(), b.identity()).second) {
      for (std::size_t i = 0; i < a.arguments().size(); ++i) {
        pending.emplace_back(&a[i], &b[i]);
      }
    }
  }
  return true;
}

} // namespace

Term Term::allocate(TermKind kind, std::uint32_t head, std::size_t content_hash,
                    std::size_t payload_bytes, Span span) {
  const std::uint64_t hash =
      mix_hash(mix_hash(static_cast<std::uint64_t>(kind) << 32U, head), content_hash);
  Term term;
  term.node_ = new (::operator new(sizeof(Node) + payload_bytes)) Node{
      {1}, kind, kind != TermKind::variable, head, 0, static_cast<std::uint32_t>(hash), 1, span};
  return term;
}

Term Term::apply(SymbolId symbol, std::span<const Term> arguments, Span span) {
  std::uint64_t hash = 1;
  std::size_t size = 1;
  bool ground = true;
  for (const Term& argument : arguments) {
    hash = mix_hash(hash, argument.hash());
    size += argument.size();
    ground = ground && argument.is_ground();
  }
  // The size is mixed in so that the hashes of a long chain do not fall into a cycle.
  Term term =
      allocate(TermKind::application, symbol, mix_hash(hash, size), arguments.size_bytes(), span);
  Node& node = *term.node_;
  std::uninitialized_copy(arguments.begin(), arguments.end(), reinterpret_cast<Term*>(&node + 1));
  node.arity = static_cast<std::uint32_t>(arguments.size());
  node.ground = ground;
  node.size = static_cast<std::uint32_t>(
      std::min<std::size_t>(size, std::numeric_limits<std::uint32_t>::max()));
  return term;
}

Term Term::apply(SymbolId symbol, std::initializer_list<Term> arguments, Span span) {
  return apply(symbol, std::span(arguments.begin(), arguments.size()), span);
}

Term Term::variable(VariableId variable, Span span) {
  return allocate(TermKind::variable, variable, 0, 0, span);
}

Term Term::integer(Integer value, Span span) {
  Term term = allocate(TermKind::integer, 0, value.hash(), sizeof(Integer), span);
  new (term.node_ + 1) Integer(std::move(value));
  return term;
}

Term Term::text_literal(TermKind kind, std::string text, Span span) {
  Term term = allocate(kind, 0, std::hash<std::string>{}(text), sizeof(std::string), span);
  new (term.node_ + 1) std::string(std::move(text));
  return term;
}

Term Term::identifier(std::string name, Span span) {
  return text_literal(TermKind::identifier, std::move(name), span);
}

Term Term::string(std::string text, Span span) {
  return text_literal(TermKind::string, std::move(text), span);
}

const Integer& Term::integer_value() const {
  return *reinterpret_cast<const Integer*>(node_ + 1);
}

const std::string& Term::text() const {
  return *reinterpret_cast<const std::string*>(node_ + 1);
}

/// The dead nodes wait in a list that is threaded through their spans, so freeing needs neither
/// stack nor memory.
void Term::destroy(Node* node) {
  Node* waiting = nullptr;
  while (node != nullptr) {
    if (node->kind == TermKind::integer) {
      std::destroy_at(reinterpret_cast<Integer*>(node + 1));
    } else if (node->kind == TermKind::identifier || node->kind == TermKind::string) {
      std::destroy_at(reinterpret_cast<std::string*>(node + 1));
    }
    for (const Term& argument : std::span(reinterpret_cast<Term*>(node + 1), node->arity)) {
      if (argument.node_->references.fetch_sub(1, std::memory_order_acq_rel) == 1) {
        argument.node_->span = std::bit_cast<Span>(waiting);
        waiting = argument.node_;
      }
    }
    ::operator delete(node);
    node = waiting;
    if (waiting != nullptr) {
      waiting = std::bit_cast<Node*>(waiting->span);
    }
  }
}

bool same_head(const Term& a, const Term& b) {
  if (a.kind() != b.kind()) {
    return false;
  }
  switch (a.kind()) {
  case TermKind::application:
    return a.symbol() == b.symbol() && a.arguments().size() == b.arguments().size();
  case TermKind::variable:
    return a.variable_id() == b.variable_id();
  case TermKind::integer:
    return a.integer_value() == b.integer_value();
  default:
    return a.text() == b.text();
  }
}

bool operator==(const Term& a, const Term& b) {
  if (a.node_ == b.node_) {
    return true;
  }
  if (!a || !b || !may_be_equal(a, b)) {
    return false;
  }
  if (a.size() > small_term_size) {
    return large_terms_are_equal(a, b);
  }
  return std::equal(a.arguments().begin(), a.arguments().end(), b.arguments().begin());
}

} // namespace imi::spec
