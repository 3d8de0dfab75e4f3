#include "engine/runtime/heap.hpp"

#include "engine/runtime/halt.hpp"

#include <algorithm>

namespace imi::engine {
namespace {

constexpr std::size_t first_nursery_bytes = 2 * mebibyte;
constexpr std::size_t largest_nursery_bytes = 8 * mebibyte;
constexpr std::size_t first_major_threshold = 32 * mebibyte;
/// The old space grows to this many times its live data before it is collected again, and further
/// if the last collection found that nearly everything lives.
constexpr std::size_t old_growth = 3;
constexpr std::size_t hoarding_growth = 16;
/// How far ahead of the scan, in words, the objects that it will move are fetched.
constexpr std::ptrdiff_t prefetch_distance = 48;
/// The nursery takes at most this fraction of the memory limit.
constexpr std::size_t nursery_share = 8;
constexpr std::uint64_t stressed_collections_per_major = 16;

std::size_t bytes_between(const Word* begin, const Word* end) {
  return static_cast<std::size_t>(end - begin) * word_bytes;
}

} // namespace

Heap::Heap(std::size_t memory_limit, Roots roots, Pace pace)
    : memory_limit_(memory_limit), roots_(std::move(roots)), pace_(pace) {
  clear();
}

void Heap::clear() {
  old_ = {};
  old_next_ = nullptr;
  old_holes_.clear();
  major_threshold_ = first_major_threshold;
  stack_bytes_ = peak_bytes_ = collections_ = 0;
  reset_nursery(std::clamp<std::size_t>(memory_limit_ / nursery_share, 1, first_nursery_bytes));
}

void Heap::add_stack_bytes(std::size_t bytes) {
  stack_bytes_ += bytes;
  if (used_bytes() > memory_limit_) {
    halt(Stop::memory_limit);
  }
}

std::size_t Heap::old_bytes() const {
  return bytes_between(old_.begin(), old_next_);
}

std::size_t Heap::young_bytes() const {
  return bytes_between(nursery_.begin(), next);
}

std::size_t Heap::used_bytes() const {
  return old_bytes() + (collections_ == 0 ? young_bytes() : nursery_.bytes()) + stack_bytes_;
}

/// Half of what is left, since a major collection holds two copies.
std::size_t Heap::old_ceiling() const {
  return (memory_limit_ - std::min(memory_limit_, nursery_.bytes() + stack_bytes_)) / 2;
}

void Heap::collect(std::size_t words_wanted) {
  const std::size_t bytes_wanted = words_wanted * word_bytes;
  if (bytes_wanted > memory_limit_ / 2) {
    halt(Stop::memory_limit);
  }
  ++collections_;
  const bool stressed = pace_ == Pace::collect_at_every_allocation;
  const std::size_t before = old_bytes();
  if (before > std::min(major_threshold_, old_ceiling()) || before + young_bytes() > old_.bytes() ||
      (stressed && collections_ % stressed_collections_per_major == 0)) {
    collect_all();
  } else {
    collect_young();
  }
  peak_bytes_ = peak_bytes();
  if (stressed) {
    std::fill(nursery_.begin(), next, ~Word{0}); // so that a stale pointer shows at once
  }

  std::size_t bytes = nursery_.bytes();
  if (old_bytes() > before + bytes / 16 && bytes < largest_nursery_bytes) {
    bytes *= 2; // much survives, so give it longer to die
  }
  if (stack_bytes_ > bytes) {
    bytes = 2 * stack_bytes_; // every collection scans the stack: this keeps deep recursion linear
  }
  reset_nursery(std::max(std::min(bytes, memory_limit_ / nursery_share), 2 * bytes_wanted));
  if (stressed) {
    limit = next + words_wanted;
  }
}

void Heap::reset_nursery(std::size_t bytes) {
  if (bytes > nursery_.bytes()) {
    nursery_ = {};
    nursery_ = Region(bytes);
    nursery_.prefer_huge_pages(nursery_.bytes());
    young_ = {reinterpret_cast<Word>(nursery_.begin()), nursery_.bytes()};
  }
  next = nursery_.begin();
  limit = pace_ == Pace::normal ? nursery_.end() : next;
}

void Heap::collect_young() {
  Word* scan = old_next_;
  std::erase_if(old_holes_, [this](Word* field) {
    forward(*field);
    return *field != hole_word;
  });
  roots_(*this);
  scan_from(scan);
}

void Heap::collect_all() {
  const std::size_t most_live = old_bytes() + young_bytes();
  const std::size_t room = std::min(std::max(first_major_threshold, hoarding_growth * most_live),
                                    std::max(old_ceiling(), most_live));
  const std::size_t from_bytes = old_bytes();
  const Region from = std::exchange(old_, Region(room + nursery_.bytes()));
  if (pace_ == Pace::normal) {
    old_.prefer_huge_pages(old_.bytes());
  }
  condemned_ = {reinterpret_cast<Word>(from.begin()), from.bytes()};
  old_next_ = old_.begin();
  old_holes_.clear();
  roots_(*this);
  scan_from(old_.begin());
  condemned_ = {};

  peak_bytes_ = std::max(peak_bytes_, used_bytes() + from_bytes);
  const bool hoards = old_bytes() > from_bytes - from_bytes / 4;
  major_threshold_ =
      std::max(first_major_threshold, (hoards ? hoarding_growth : old_growth) * old_bytes());
  // Any fuller, and the run would do little but collect.
  if (old_bytes() > old_ceiling() - old_ceiling() / 8) {
    halt(Stop::memory_limit);
  }
}

/// Cheney's scan: the moved objects are themselves the queue of work.
void Heap::scan_from(Word* scan) {
  while (scan != old_next_) {
    const Word header = *scan++;
    Word* const end = scan + field_count_in(header);
    if ((header & raw_bit) != 0) {
      scan = end;
    }
    for (; scan != end; ++scan) {
      if (old_next_ - scan > prefetch_distance) {
        __builtin_prefetch(reinterpret_cast<const void*>(scan[prefetch_distance]));
      }
      if (*scan == hole_word) {
        old_holes_.push_back(scan);
      }
      forward(*scan);
    }
  }
}

} // namespace imi::engine
