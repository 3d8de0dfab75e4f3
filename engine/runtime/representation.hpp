#pragma once

#include "engine/runtime/word.hpp"
#include "spec/spec.hpp"

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace imi::engine {

/// Which calls may end up as data when no axiom applies; any other halts the run as stuck. The
/// fewer there are, the more the compiler knows about a sort's values.
enum class Staying : std::uint8_t { declared, all };

/// What an object's fields, or a nullary word, stand for.
struct Layout {
  enum class Kind : std::uint8_t { application, suspension, integer, string, caught_error };
  Kind kind = Kind::application;
  spec::SymbolId symbol = 0;
  /// The sorts of the fields. A located constructor has one more field, its place.
  std::vector<spec::SortId> sorts{};
  /// A suspension is a lazy argument: this term, with the fields as the values of these variables.
  /// A field after them is the text of `caught`.
  spec::Term body{};
  std::vector<spec::VariableId> captured{};
};

/// A sort with just a zero and a successor, whose terms are held as numbers.
struct Counter {
  spec::SymbolId zero = 0;
  spec::SymbolId successor = 0;
};

/// How the terms of one spec are laid out in words.
class Representation {
public:
  Representation(const spec::Spec& spec, Staying staying);

  [[nodiscard]] const spec::Spec& spec() const { return spec_; }
  [[nodiscard]] const spec::Signature& signature() const { return spec_.signature; }

  [[nodiscard]] Staying staying() const { return staying_; }
  [[nodiscard]] bool may_stay(spec::SymbolId symbol) const {
    return staying_ == Staying::all || spec_.may_stay(symbol);
  }
  /// Whether a value of the sort can be an unrewritten call.
  [[nodiscard]] bool is_open(spec::SortId sort) const { return open_[sort]; }
  [[nodiscard]] const std::optional<Counter>& counter(spec::SortId sort) const {
    return counters_[sort];
  }
  /// Whether a value of the sort can be an object.
  [[nodiscard]] bool has_objects(spec::SortId sort) const;
  [[nodiscard]] bool has_places() const { return has_places_; }

  /// Whether the symbol's terms are objects rather than nullary words. Not for a counter's symbols.
  [[nodiscard]] bool is_boxed(spec::SymbolId symbol) const {
    return field_count_in(headers_[symbol]) > 0;
  }
  [[nodiscard]] Word header(spec::SymbolId symbol) const { return headers_[symbol]; }
  [[nodiscard]] Word nullary(spec::SymbolId symbol) const {
    return nullary_word(layout_in(headers_[symbol]));
  }
  [[nodiscard]] Word caught_error_header() const { return make_header(caught_error_, 1); }

  [[nodiscard]] const Layout& layout(LayoutId id) const { return layouts_[id]; }
  /// Of an object or a nullary word.
  [[nodiscard]] const Layout& layout_of(Word word) const {
    return layout(is_object(word) ? layout_in(header_of(word)) : number_in(word));
  }
  [[nodiscard]] LayoutId layout_count() const { return static_cast<LayoutId>(layouts_.size()); }
  /// Gives the header.
  Word add_suspension(Layout layout);

  /// A literal as a single word, if it has that form.
  std::optional<Word> immediate(const spec::Term& literal);
  /// Any other literal as a raw object, header first. Equal literals give equal words.
  [[nodiscard]] std::vector<Word> raw_object(const spec::Term& literal) const;
  /// The inverse of those two; null if the word is no literal.
  [[nodiscard]] spec::Term literal(Word word) const;

  Word identifier(const std::string& name);
  [[nodiscard]] const std::deque<std::string>& identifiers() const { return identifiers_; }

private:
  void lay_out(spec::SymbolId symbol);
  LayoutId add_layout(Layout layout);
  [[nodiscard]] std::optional<Counter> find_counter(spec::SortId sort) const;

  const spec::Spec& spec_;
  Staying staying_;
  bool has_places_ = false;
  std::vector<bool> open_;
  std::vector<std::optional<Counter>> counters_;
  std::vector<Word> headers_;
  std::deque<Layout> layouts_;
  LayoutId integer_ = 0;
  LayoutId string_ = 0;
  LayoutId caught_error_ = 0;
  std::deque<std::string> identifiers_;
  std::unordered_map<std::string_view, std::uint32_t> identifier_numbers_;
};

} // namespace imi::engine
