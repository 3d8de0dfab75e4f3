#include "engine/runtime/print_word.hpp"

#include "engine/runtime/halt.hpp"
#include "engine/runtime/read_back.hpp"

#include <array>
#include <unordered_map>

namespace imi::engine {
namespace {

std::size_t own_nodes(const Representation& representation, Word word, spec::SortId sort) {
  return 1 + (is_small(word) && representation.counter(sort)
                  ? static_cast<std::size_t>(small_value(word))
                  : 0);
}

/// Finds a term that is huge through sharing before any of it is printed. It looks at only so many
/// objects, and leaves the rest to the printer's own count.
class NodeCounter {
public:
  NodeCounter(const Representation& representation, const Limits& limits)
      : representation_(representation), limits_(limits) {}

  std::size_t count(Word word, spec::SortId sort) {
    constexpr std::size_t most_objects = 2000;
    std::size_t total = own_nodes(representation_, word, sort);
    if (const auto known = counts_.find(word); known != counts_.end()) {
      return known->second;
    }
    if (is_object(word) && counts_.size() < most_objects) {
      std::size_t& remembered = counts_[word];
      const auto& sorts = representation_.layout_of(word).sorts;
      for (std::size_t i = 0; i < sorts.size() && total <= limits_.memory_bytes; ++i) {
        total += count(fields_of(word)[i], sorts[i]);
      }
      remembered = total;
    }
    if (total > limits_.memory_bytes) {
      halt(Stop::memory_limit);
    }
    return total;
  }

private:
  const Representation& representation_;
  const Limits& limits_;
  std::unordered_map<Word, std::size_t> counts_;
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
    nodes_ += own_nodes(representation_, word, sort);
    if (nodes_ > limits_.memory_bytes) {
      halt(Stop::memory_limit);
    }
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
    const Layout& layout = representation_.layout_of(word);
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
  std::size_t nodes_ = 0;
  std::size_t used_ = 0;
  std::array<char, std::size_t{1} << 16U> buffer_;
};

} // namespace

void print_word(const spec::TextSink& sink, const Representation& representation, Word word,
                spec::SortId sort, const Limits& limits) {
  NodeCounter(representation, limits).count(word, sort);
  WordPrinter(sink, representation, limits).print(word, sort);
}

} // namespace imi::engine
