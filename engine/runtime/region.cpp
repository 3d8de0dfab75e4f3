#include "engine/runtime/region.hpp"

#include "engine/runtime/halt.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace imi::engine {
namespace {

constexpr std::size_t huge_page = 2 * mebibyte;

/// A large block lies in a Region of its own, which is kept just before it.
class BulkMemory final : public std::pmr::memory_resource {
  static constexpr std::size_t smallest_large_block = huge_page / 2;
  static_assert(sizeof(Region) % alignof(std::max_align_t) == 0);

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    if (bytes < smallest_large_block) {
      return std::pmr::new_delete_resource()->allocate(bytes, alignment);
    }
    Region region(std::max(huge_page, sizeof(Region) + bytes));
    region.prefer_huge_pages(region.bytes());
    void* const front = region.begin();
    return new (front) Region(std::move(region)) + 1;
  }

  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override {
    if (bytes < smallest_large_block) {
      std::pmr::new_delete_resource()->deallocate(block, bytes, alignment);
    } else {
      const Region released = std::move(static_cast<Region*>(block)[-1]);
    }
  }

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }
};

} // namespace

std::pmr::memory_resource* bulk_memory() {
  static BulkMemory stateless;
  return &stateless;
}

Region::Region(std::size_t bytes) {
  // The kernel aligns a mapping for huge pages only if its size is a multiple of one.
  const std::size_t unit = bytes >= huge_page ? huge_page : static_cast<std::size_t>(getpagesize());
  bytes_ = (bytes + unit - 1) / unit * unit;
  void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) {
    halt(Stop::memory_limit);
  }
  begin_ = static_cast<Word*>(memory);
}

Region::~Region() {
  if (begin_ != nullptr) {
    munmap(begin_, bytes_);
  }
}

void Region::prefer_huge_pages([[maybe_unused]] std::size_t bytes) const {
#ifdef MADV_HUGEPAGE
  madvise(begin_, bytes, MADV_HUGEPAGE);
#endif
}

bool Region::make_executable() const {
  return mprotect(begin_, bytes_, PROT_READ | PROT_EXEC) == 0;
}

std::size_t affordable_stack_bytes(std::size_t wanted) {
  constexpr std::size_t ceiling = std::size_t{1} << 40U;
  wanted = std::min(wanted, ceiling);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      wanted = std::min<std::size_t>(wanted, limit.rlim_cur / 4);
    }
  }
  return wanted;
}

} // namespace imi::engine
