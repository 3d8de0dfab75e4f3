#pragma once

#include "spec/integer.hpp"
#include "spec/source.hpp"

#include <atomic>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <utility>

namespace imi::spec {

using SymbolId = std::uint32_t;
/// An index into the variables of the axiom, law or problem that a term belongs to.
using VariableId = std::uint32_t;

enum class TermKind : std::uint8_t { application, variable, integer, identifier, string };

/// An immutable, shared term; threads may share one. Nothing here recurses on a term's depth,
/// freeing included. A span takes no part in equality or hashing.
class Term {
public:
  Term() = default;
  Term(const Term& other) : node_(other.node_) {
    if (node_ != nullptr) {
      node_->references.fetch_add(1, std::memory_order_relaxed);
    }
  }
  Term(Term&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  Term& operator=(Term other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Term() {
    if (node_ != nullptr && node_->references.fetch_sub(1, std::memory_order_acq_rel) == 1) {
      destroy(node_);
    }
  }

  static Term apply(SymbolId symbol, std::span<const Term> arguments = {}, Span span = {});
  static Term apply(SymbolId symbol, std::initializer_list<Term> arguments, Span span = {});
  static Term variable(VariableId variable, Span span = {});
  static Term integer(Integer value, Span span = {});
  static Term identifier(std::string name, Span span = {});
  static Term string(std::string text, Span span = {});

  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] TermKind kind() const { return node_->kind; }
  [[nodiscard]] bool is_application() const { return kind() == TermKind::application; }
  [[nodiscard]] bool is_variable() const { return kind() == TermKind::variable; }
  [[nodiscard]] bool is_literal() const { return !is_application() && !is_variable(); }
  [[nodiscard]] bool is_ground() const { return node_->ground; }
  [[nodiscard]] bool has_head(SymbolId head) const { return is_application() && symbol() == head; }

  /// Each of these four requires a term of its kind; text() serves identifiers and strings.
  [[nodiscard]] SymbolId symbol() const { return node_->head; }
  [[nodiscard]] VariableId variable_id() const { return node_->head; }
  [[nodiscard]] const Integer& integer_value() const;
  [[nodiscard]] const std::string& text() const;

  /// Empty unless the term is an application.
  [[nodiscard]] std::span<const Term> arguments() const {
    return {reinterpret_cast<const Term*>(node_ + 1), node_->arity};
  }
  [[nodiscard]] const Term& operator[](std::size_t index) const { return arguments()[index]; }
  [[nodiscard]] Span span() const { return node_->span; }
  [[nodiscard]] std::size_t hash() const { return node_->hash; }
  /// The number of nodes when written as a tree; it stops growing at 2^32 - 1.
  [[nodiscard]] std::size_t size() const { return node_->size; }
  /// Tells shared nodes from equal ones.
  [[nodiscard]] const void* identity() const { return node_; }
  /// Whether there may be another way to reach this node.
  [[nodiscard]] bool is_shared() const {
    return node_->references.load(std::memory_order_relaxed) > 1;
  }

  friend bool operator==(const Term& a, const Term& b);

private:
  /// The arguments, or a literal's value, follow the node in the same allocation.
  struct alignas(8) Node {
    std::atomic<std::uint32_t> references;
    TermKind kind;
    bool ground;
    std::uint32_t head;
    std::uint32_t arity;
    std::uint32_t hash;
    std::uint32_t size;
    Span span;
  };

  static Term allocate(TermKind kind, std::uint32_t head, std::size_t content_hash,
                       std::size_t payload_bytes, Span span);
  static Term text_literal(TermKind kind, std::string text, Span span);
  static void destroy(Node* node);

  Node* node_ = nullptr;
};

/// Whether the terms are equal but for their arguments.
bool same_head(const Term& a, const Term& b);

struct TermHash {
  std::size_t operator()(const Term& term) const { return term.hash(); }
};

} // namespace imi::spec
