#pragma once

#include "engine/compiler/ir.hpp"
#include "engine/runtime/constant_pool.hpp"

#include <boost/container/small_vector.hpp>

#include <memory_resource>
#include <span>

namespace imi::engine {

/// What the compiler knows of a word: all of it, nothing, or that it is an object with a known
/// header. Such a partial object is allocated only if the program comes to need it as a word.
class Value {
public:
  enum class Kind : std::uint8_t { constant, variable, partial, hole };

  /// A hole stands for "anything" in a pattern of values.
  Value() = default;
  Value(ir::Operand operand)
      : kind_(operand.is_constant ? Kind::constant : Kind::variable), word_(operand.word) {}

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_constant() const { return kind_ == Kind::constant; }
  [[nodiscard]] bool is_partial() const { return kind_ == Kind::partial; }
  /// Requires a constant or a variable.
  [[nodiscard]] ir::Operand operand() const { return {is_constant(), word_}; }
  /// A constant itself, or what tells a partial object from others.
  [[nodiscard]] Word word() const { return word_; }

  [[nodiscard]] bool has_header() const {
    return is_partial() || (is_constant() && is_object(word_));
  }
  /// These two require has_header().
  [[nodiscard]] Word header() const { return is_partial() ? partial().header : header_of(word_); }
  [[nodiscard]] Value field(std::size_t index) const {
    return is_partial() ? partial().fields[index] : ir::Operand::constant(fields_of(word_)[index]);
  }
  [[nodiscard]] std::optional<ir::Key> key() const {
    return is_partial()    ? std::optional(ir::Key{true, header()})
           : is_constant() ? std::optional(ir::Key::of(word_))
                           : std::nullopt;
  }
  /// The number of objects known, counted as a tree.
  [[nodiscard]] std::size_t size() const {
    return is_partial() ? partial().size : is_constant() ? ConstantPool::size_of(word_) : 0;
  }
  [[nodiscard]] bool has_holes() const {
    return kind_ == Kind::hole || (is_partial() && partial().has_holes);
  }

  /// Two partial objects are equal only if they were made as one.
  bool operator==(const Value&) const = default;

private:
  friend class ValueStore;
  struct Partial {
    Word header;
    const Value* fields;
    std::size_t size;
    bool has_holes;
  };

  [[nodiscard]] const Partial& partial() const { return *reinterpret_cast<const Partial*>(word_); }

  Kind kind_ = Kind::hole;
  Word word_ = 0;
};

using Values = boost::container::small_vector<Value, 6>;

/// Owns partial objects.
class ValueStore {
public:
  explicit ValueStore(ConstantPool& pool) : pool_(pool) {}

  /// A constant, if all the fields are.
  Value object(Word header, const Values& fields);

private:
  ConstantPool& pool_;
  std::pmr::monotonic_buffer_resource memory_{bulk_memory()};
};

} // namespace imi::engine
