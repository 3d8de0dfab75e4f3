#include "engine/runtime/read_back.hpp"

#include "engine/runtime/halt.hpp"
#include "spec/traversal.hpp"

#include <array>
#include <cstring>
#include <unordered_map>

namespace imi::engine {
namespace {

/// Roughly what a node of a term takes, with the allocator's share.
constexpr std::size_t term_node_bytes = 64;

const Layout& layout_of(const Representation& representation, Word word) {
  return representation.layout(is_object(word) ? layout_in(header_of(word)) : number_in(word));
}

class Reader {
public:
  Reader(const Representation& representation, const Limits& limits)
      : representation_(representation), limits_(limits), pacer_(limits) {}

  spec::Term read(Word root, spec::SortId sort) {
    enter(root, sort);
    while (!path_.empty()) {
      pacer_.step();
      auto& [object, done] = path_.back();
      const Layout& layout = layout_of(representation_, object);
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
      terms_.push_back(spec::Term::apply(layout_of(representation_, word).symbol));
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

class WordPrinter {
public:
  WordPrinter(const spec::TextSink& sink, const Representation& representation,
              const Limits& limits)
      : sink_(sink), representation_(representation), limits_(limits) {}

  void print(Word root, spec::SortId sort) {
    descend(root, sort, 0);
    while (!path_.empty()) {
      Open& open = path_.back();
      const Word word = *open.field++;
      const spec::SortId field_sort = *open.sort++;
      std::size_t closing = 0;
      if (--open.remaining == 0) {
        closing = open.closing;
        path_.pop_back();
      }
      descend(word, field_sort, closing);
    }
    flush();
  }

private:
  /// An application with arguments still to print. It is dropped on the way into its last, so that
  /// a long list takes no more room than a short one.
  struct Open {
    const Word* field;
    const spec::SortId* sort;
    std::size_t remaining;
    std::size_t closing; ///< How many brackets follow its last argument.
  };

  void descend(Word word, spec::SortId sort, std::size_t closing) {
    const spec::Signature& signature = representation_.signature();
    if (is_small(word) && representation_.counter(sort)) {
      const Counter counter = *representation_.counter(sort);
      const auto count = static_cast<std::size_t>(small_value(word));
      repeat(signature.symbol(counter.successor).name + "(", count);
      put(signature.symbol(counter.zero).name);
      closing += count;
    } else if (const Layout* layout = plain_application(word)) {
      put(signature.symbol(layout->symbol).name);
      if (!layout->sorts.empty()) {
        put('(');
        path_.push_back(
            {fields_of(word).data(), layout->sorts.data(), layout->sorts.size(), closing + 1});
        return;
      }
    } else {
      spec::print([this](std::string_view text) { put(text); }, signature,
                  read_back(representation_, word, sort, limits_));
    }
    repeat(")", closing);
    if (!path_.empty()) {
      put(',');
      put(' ');
    }
  }

  /// Null for literals, suspensions and built-in operations, which spec::print knows how to write.
  [[nodiscard]] const Layout* plain_application(Word word) const {
    if (is_small(word) || is_identifier(word)) {
      return nullptr;
    }
    const Layout& layout = layout_of(representation_, word);
    const bool is_plain = layout.kind == Layout::Kind::application &&
                          (layout.sorts.empty() ||
                           layout.symbol >= representation_.signature().first_declared_symbol());
    return is_plain ? &layout : nullptr;
  }

  void put(char character) {
    if (used_ == buffer_.size()) {
      flush();
    }
    buffer_[used_++] = character;
  }

  void put(std::string_view text) {
    if (text.size() > buffer_.size() - used_) {
      flush();
      sink_(text);
      return;
    }
    // Names are short: a loop beats a call of memcpy.
    char* out = buffer_.data() + used_;
    used_ += text.size();
    for (const char character : text) {
      *out++ = character;
    }
  }

  void repeat(std::string_view text, std::size_t count) {
    for (; count > 0; --count) {
      put(text);
    }
  }

  void flush() {
    halt_if_asked(limits_);
    sink_({buffer_.data(), std::exchange(used_, 0)});
  }

  const spec::TextSink& sink_;
  const Representation& representation_;
  const Limits& limits_;
  std::vector<Open> path_;
  std::size_t used_ = 0;
  std::array<char, std::size_t{1} << 16U> buffer_;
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
  WordPrinter(*sink, representation, limits).print(word, sort);
  return {};
}

} // namespace imi::engine
