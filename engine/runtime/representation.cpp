#include "engine/runtime/representation.hpp"

#include "engine/runtime/halt.hpp"

#include <algorithm>
#include <cstring>

namespace imi::engine {

Representation::Representation(const spec::Spec& spec, Staying staying)
    : spec_(spec), staying_(staying), open_(signature().sort_count(), staying == Staying::all),
      headers_(signature().symbol_count()) {
  // A sort's constructors get neighbouring layouts, for dense jump tables; BOOL's come first.
  for (spec::SortId sort = spec::bool_sort; sort < signature().sort_count(); ++sort) {
    for (const spec::SymbolId constructor : signature().sort(sort).constructors) {
      lay_out(constructor);
      has_places_ = has_places_ || spec.is_located(constructor);
    }
  }
  for (spec::SymbolId symbol = 0; symbol < signature().symbol_count(); ++symbol) {
    if (signature().symbol(symbol).kind != spec::SymbolKind::constructor) {
      lay_out(symbol);
      if (may_stay(symbol)) {
        open_[signature().symbol(symbol).result] = true;
      }
    }
  }
  integer_ = add_layout({.kind = Layout::Kind::integer});
  string_ = add_layout({.kind = Layout::Kind::string});
  caught_error_ = add_layout({.kind = Layout::Kind::caught_error});

  open_[spec::any_sort] = true;
  open_[spec::int_sort] = open_[spec::nat_sort] = open_[spec::int_sort] || open_[spec::nat_sort];
  for (spec::SortId sort = 0; sort < signature().sort_count(); ++sort) {
    counters_.push_back(find_counter(sort));
  }
}

void Representation::lay_out(spec::SymbolId symbol) {
  Layout layout{.symbol = symbol};
  for (const spec::Parameter& parameter : signature().symbol(symbol).parameters) {
    layout.sorts.push_back(parameter.sort);
  }
  const std::size_t field_count = layout.sorts.size() + (spec_.is_located(symbol) ? 1 : 0);
  headers_[symbol] = make_header(add_layout(std::move(layout)), field_count);
}

LayoutId Representation::add_layout(Layout layout) {
  if (layout_count() == layout_capacity) {
    halt(Stop::memory_limit);
  }
  layouts_.push_back(std::move(layout));
  return layout_count() - 1;
}

Word Representation::add_suspension(Layout layout) {
  const std::size_t field_count = layout.sorts.size();
  return make_header(add_layout(std::move(layout)), field_count, suspension_bit);
}

std::optional<Counter> Representation::find_counter(spec::SortId sort) const {
  const auto& constructors = signature().sort(sort).constructors;
  if (is_open(sort) || constructors.size() != 2) {
    return std::nullopt;
  }
  Counter counter{constructors[0], constructors[1]};
  if (is_boxed(counter.zero)) {
    std::swap(counter.zero, counter.successor);
  }
  const auto& parameters = signature().symbol(counter.successor).parameters;
  const bool fits = !is_boxed(counter.zero) && !spec_.is_located(counter.successor) &&
                    parameters.size() == 1 && parameters[0].sort == sort && !parameters[0].lazy;
  return fits ? std::optional(counter) : std::nullopt;
}

bool Representation::has_objects(spec::SortId sort) const {
  if (is_open(sort) || sort == spec::nat_sort || sort == spec::int_sort ||
      sort == spec::string_sort) {
    return true;
  }
  const auto& constructors = signature().sort(sort).constructors;
  return !counter(sort) && std::any_of(constructors.begin(), constructors.end(),
                                       [this](spec::SymbolId symbol) { return is_boxed(symbol); });
}

Word Representation::identifier(const std::string& name) {
  auto found = identifier_numbers_.find(name);
  if (found == identifier_numbers_.end()) {
    const auto number = static_cast<std::uint32_t>(identifiers_.size());
    found = identifier_numbers_.emplace(identifiers_.emplace_back(name), number).first;
  }
  return identifier_word(found->second);
}

std::optional<Word> Representation::immediate(const spec::Term& literal) {
  if (literal.kind() == spec::TermKind::identifier) {
    return identifier(literal.text());
  }
  if (literal.kind() == spec::TermKind::integer) {
    const spec::Integer& value = literal.integer_value();
    if (value.is_small() && fits_small(value.small())) {
      return small_word(value.small());
    }
  }
  return std::nullopt;
}

// A string is its length and its bytes; an integer is whether it is negative, and its limbs.
std::vector<Word> Representation::raw_object(const spec::Term& literal) const {
  std::vector<Word> words(2);
  const bool is_string = literal.kind() == spec::TermKind::string;
  if (is_string) {
    const std::string& text = literal.text();
    words.resize(2 + (text.size() + word_bytes - 1) / word_bytes);
    words[1] = text.size();
    std::memcpy(words.data() + 2, text.data(), text.size());
  } else {
    const spec::Integer& value = literal.integer_value();
    words[1] = value.sign() < 0 ? 1 : 0;
    if (value.is_small()) {
      const auto bits = static_cast<Word>(value.small());
      words.push_back(value.sign() < 0 ? 0 - bits : bits);
    } else {
      words.insert(words.end(), value.limbs().begin(), value.limbs().end());
    }
  }
  words[0] = make_header(is_string ? string_ : integer_, words.size() - 1, raw_bit);
  return words;
}

spec::Term Representation::literal(Word word) const {
  if (is_small(word)) {
    return spec::Term::integer(small_value(word));
  }
  if (is_identifier(word)) {
    return spec::Term::identifier(identifiers_[number_in(word)]);
  }
  if (!is_object(word) || (header_of(word) & raw_bit) == 0) {
    return {};
  }
  const std::span<const Word> fields = fields_of(word);
  if (layout_in(header_of(word)) == string_) {
    return spec::Term::string({reinterpret_cast<const char*>(fields.data() + 1), fields[0]});
  }
  return spec::Term::integer(spec::Integer::from_limbs(fields[0] != 0 ? -1 : 1, fields.subspan(1)));
}

} // namespace imi::engine
