#include "engine/runtime/runtime.hpp"

#include "engine/runtime/halt.hpp"
#include "engine/runtime/primitives.hpp"
#include "engine/runtime/read_back.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

/// Drops what was pushed during its life, however that ends.
class HeldScope {
public:
  explicit HeldScope(std::vector<Word>& held) : held_(held), base_(held.size()) {}
  HeldScope(const HeldScope&) = delete;
  HeldScope& operator=(const HeldScope&) = delete;
  ~HeldScope() { held_.resize(base_); }

private:
  std::vector<Word>& held_;
  std::size_t base_;
};

} // namespace

Runtime::Runtime(Representation& representation, const Settings& settings, Heap::Roots stack_roots,
                 Heap::Pace pace)
    : representation_(representation), settings_(settings),
      heap_(
          settings.limits.memory_bytes,
          [this, stack_roots = std::move(stack_roots)](Heap& heap) {
            for (Word& word : held_) {
              heap.forward(word);
            }
            stack_roots(heap);
          },
          pace) {}

Word Runtime::evaluate(const spec::Term& term, const Call& call) {
  struct Visit {
    const spec::Term* term;
    std::size_t arguments_done;
  };
  const HeldScope scope(held_);
  Pacer pacer(settings_.limits);
  std::vector<Visit> path{{&term, 0}};
  while (!path.empty()) {
    const spec::Term& node = *path.back().term;
    const std::size_t arity = node.arguments().size();
    if (path.back().arguments_done < arity) {
      path.push_back({&node[path.back().arguments_done++], 0});
      continue;
    }
    path.pop_back();
    pacer.step();
    const std::span<const Word> arguments = std::span(held_).last(arity);
    Word value = 0;
    if (node.is_literal()) {
      value = build_literal(node);
    } else if (call && representation_.signature().symbol(node.symbol()).kind !=
                           spec::SymbolKind::constructor) {
      // The callee owns its arguments now, and may let them die.
      const std::vector<Word> passed(arguments.begin(), arguments.end());
      std::fill_n(held_.rbegin(), arity, Word{0});
      value = call(node.symbol(), passed);
    } else {
      value = build(node.symbol(), arguments, place_word(node.span()));
    }
    held_.resize(held_.size() - arity);
    held_.push_back(value);
  }
  return held_.back();
}

/// The arguments are part of `held_`.
Word Runtime::build(spec::SymbolId symbol, std::span<const Word> arguments, Word place) {
  if (representation_.counter(representation_.signature().symbol(symbol).result)) {
    return arguments.empty() ? small_word(0) : arguments[0] + small_word(1);
  }
  if (!representation_.is_boxed(symbol)) {
    return representation_.nullary(symbol);
  }
  const Word header = representation_.header(symbol);
  Word* object = heap_.allocate(field_count_in(header) + 1);
  object[0] = header;
  object[field_count_in(header)] = place; // overwritten unless the symbol is located
  std::copy(arguments.begin(), arguments.end(), object + 1);
  return object_at(object);
}

Word Runtime::build_literal(const spec::Term& literal) {
  if (const std::optional<Word> word = representation_.immediate(literal)) {
    return *word;
  }
  const std::vector<Word> words = representation_.raw_object(literal);
  Word* object = heap_.allocate(words.size());
  std::copy(words.begin(), words.end(), object);
  return object_at(object);
}

Word Runtime::caught_error(std::string text) {
  const HeldScope scope(held_);
  held_.push_back(build_literal(spec::Term::string(std::move(text))));
  Word* object = heap_.allocate(2);
  object[0] = representation_.caught_error_header();
  object[1] = held_.back();
  return object_at(object);
}

std::vector<spec::Term>
Runtime::read_arguments(spec::SymbolId symbol, std::span<const Word> arguments, spec::SortId sort) {
  const auto& parameters = representation_.signature().symbol(symbol).parameters;
  std::vector<spec::Term> terms;
  terms.reserve(arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const spec::SortId declared = parameters[i].sort;
    terms.push_back(read_back(representation_, arguments[i],
                              declared == spec::any_sort ? sort : declared, settings_.limits));
  }
  return terms;
}

Word Runtime::primitive(spec::SymbolId symbol, std::span<const Word> arguments, spec::SortId sort,
                        Word place) {
  const spec::Signature& signature = representation_.signature();
  const spec::Builtin builtin = signature.symbol(symbol).builtin;
  if (builtin == spec::Builtin::equal) {
    return truth_word(equal(arguments[0], arguments[1], sort));
  }
  if (builtin == spec::Builtin::compare && !representation_.counter(sort)) {
    if (const std::optional<int> order = compare_immediates(arguments[0], arguments[1])) {
      return small_word(*order);
    }
  }
  const std::vector<spec::Term> terms = read_arguments(symbol, arguments, sort);
  Outcome outcome = apply_primitive(signature, symbol, terms, settings_);
  if (outcome.stop == Stop::normal_form) {
    return outcome.term.is_literal() ? build_literal(outcome.term) : evaluate(outcome.term, {});
  }
  if (outcome.stop == Stop::stuck && representation_.may_stay(symbol)) {
    const HeldScope scope(held_);
    held_.insert(held_.end(), arguments.begin(), arguments.end());
    return build(symbol, std::span(held_).last(arguments.size()), place);
  }
  if (outcome.stop == Stop::stuck) {
    outcome.term = spec::Term::apply(symbol, terms);
  }
  outcome.place = place_span(place);
  throw Halt{std::move(outcome)};
}

void Runtime::stuck(spec::SymbolId symbol, std::span<const Word> arguments, spec::SortId sort,
                    Word place) {
  throw Halt{{.stop = Stop::stuck,
              .term = spec::Term::apply(symbol, read_arguments(symbol, arguments, sort)),
              .place = place_span(place)}};
}

/// Ordered maps compare their keys at every step, so the usual keys skip reading back.
std::optional<int> Runtime::compare_immediates(Word a, Word b) const {
  if (is_small(a) && is_small(b)) {
    return sign_of(small_value(a) <=> small_value(b));
  }
  if (is_identifier(a) && is_identifier(b)) {
    const auto& names = representation_.identifiers();
    return sign_of(names[number_in(a)] <=> names[number_in(b)]);
  }
  return std::nullopt;
}

bool Runtime::equal(Word a, Word b, spec::SortId sort) {
  const Limits& limits = settings_.limits;
  Pacer pacer(limits);
  comparisons_.assign({{a, b, sort}});
  while (!comparisons_.empty()) {
    const auto [left, right, their_sort] = comparisons_.back();
    comparisons_.pop_back();
    pacer.step();
    if (left == right) {
      continue;
    }
    if (is_suspension(left) || is_suspension(right)) {
      // One unevaluated term has many forms as a suspension.
      if (read_back(representation_, left, their_sort, limits) !=
          read_back(representation_, right, their_sort, limits)) {
        return false;
      }
      continue;
    }
    if (!is_object(left) || !is_object(right) || header_of(left) != header_of(right)) {
      return false;
    }
    const std::span<const Word> lefts = fields_of(left);
    const std::span<const Word> rights = fields_of(right);
    if ((header_of(left) & raw_bit) != 0 &&
        !std::equal(lefts.begin(), lefts.end(), rights.begin())) {
      return false;
    }
    const auto& sorts = representation_.layout(layout_in(header_of(left))).sorts;
    for (std::size_t i = sorts.size(); i-- > 0;) {
      comparisons_.push_back({lefts[i], rights[i], sorts[i]});
    }
  }
  return true;
}

} // namespace imi::engine
