#include "engine/runtime/read_back.hpp"

#include "engine/runtime/halt.hpp"
#include "engine/runtime/print_word.hpp"
#include "spec/traversal.hpp"

#include <algorithm>
#include <unordered_map>

namespace imi::engine {
namespace {

/// Roughly what a node of a term takes, with the allocator's share.
constexpr std::size_t term_node_bytes = 64;

class Reader {
public:
  Reader(const Representation& representation, const Limits& limits)
      : representation_(representation), limits_(limits), pacer_(limits) {}

  spec::Term read(Word root, spec::SortId sort) {
    enter(root, sort);
    while (!path_.empty()) {
      pacer_.step();
      auto& [object, done] = path_.back();
      const Layout& layout = representation_.layout_of(object);
      if (const std::size_t next = done++; next < layout.sorts.size()) {
        enter(fields_of(object)[next], layout.sorts[next]);
        continue;
      }
      spec::Term term = build(object, layout, std::span(terms_).last(layout.sorts.size()));
      terms_.resize(terms_.size() - layout.sorts.size());
      terms_.push_back(read_[object] = std::move(term));
      path_.pop_back();
    }
    return std::move(terms_.back());
  }

private:
  /// Pushes the term, or else the object onto the path.
  void enter(Word word, spec::SortId sort) {
    if (is_small(word) && representation_.counter(sort)) {
      terms_.push_back(successors(sort, static_cast<std::size_t>(small_value(word))));
    } else if (spec::Term literal = representation_.literal(word)) {
      terms_.push_back(std::move(literal));
    } else if (!is_object(word)) {
      terms_.push_back(spec::Term::apply(representation_.layout_of(word).symbol));
    } else if (const auto found = read_.find(word); found != read_.end()) {
      terms_.push_back(found->second);
    } else {
      path_.emplace_back(word, 0);
    }
  }

  spec::Term successors(spec::SortId sort, std::size_t count) {
    if (count > limits_.memory_bytes / term_node_bytes) {
      halt(Stop::memory_limit);
    }
    const Counter counter = *representation_.counter(sort);
    std::vector<spec::Term>& chain = chains_[sort];
    while (chain.size() <= count) {
      pacer_.step();
      chain.push_back(chain.empty() ? spec::Term::apply(counter.zero)
                                    : spec::Term::apply(counter.successor, {chain.back()}));
    }
    return chain[count];
  }

  spec::Term build(Word object, const Layout& layout, std::span<const spec::Term> fields) const {
    if (layout.kind == Layout::Kind::suspension) {
      return instantiate(layout.body, layout, fields);
    }
    const bool located = fields_of(object).size() > fields.size();
    return spec::Term::apply(layout.symbol, fields,
                             located ? place_span(fields_of(object).back()) : spec::Span{});
  }

  /// The fields are the captured variables' values, and perhaps the text that `caught` stands for.
  spec::Term instantiate(const spec::Term& body, const Layout& layout,
                         std::span<const spec::Term> fields) const {
    const spec::Signature& signature = representation_.signature();
    const std::size_t captured = layout.captured.size();
    return spec::replace_subterms(body, [&](const spec::Term& part) -> spec::Term {
      if (part.is_variable()) {
        const auto found =
            std::find(layout.captured.begin(), layout.captured.end(), part.variable_id());
        return fields[static_cast<std::size_t>(found - layout.captured.begin())];
      }
      if (fields.size() > captured &&
          part.has_head(signature.builtin(spec::Builtin::catch_error))) {
        return spec::Term::apply(part.symbol(),
                                 {instantiate(part[0], layout, fields),
                                  instantiate(part[1], layout, fields.first(captured))});
      }
      const bool is_caught = part.has_head(signature.builtin(spec::Builtin::caught));
      return is_caught && fields.size() > captured ? fields.back() : spec::Term{};
    });
  }

  const Representation& representation_;
  const Limits& limits_;
  Pacer pacer_;
  std::vector<std::pair<Word, std::size_t>> path_; ///< Each object, and its fields done.
  std::vector<spec::Term> terms_;
  std::unordered_map<Word, spec::Term> read_;
  std::unordered_map<spec::SortId, std::vector<spec::Term>> chains_;
};

} // namespace

spec::Term read_back(const Representation& representation, Word word, spec::SortId sort,
                     const Limits& limits) {
  if (spec::Term literal =
          representation.counter(sort) ? spec::Term{} : representation.literal(word)) {
    return literal;
  }
  return Reader(representation, limits).read(word, sort);
}

Outcome deliver(const Representation& representation, Word word, const spec::Term& term,
                const spec::TextSink* sink, const Limits& limits) {
  const spec::SortId sort = spec::sort_of(representation.signature(), term);
  if (sink == nullptr) {
    return {.term = read_back(representation, word, sort, limits)};
  }
  try {
    print_word(*sink, representation, word, sort, limits);
  } catch (Halt& halt) {
    halt.outcome.was_printing = true;
    throw;
  }
  return {};
}

} // namespace imi::engine
