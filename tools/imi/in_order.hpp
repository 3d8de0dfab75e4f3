#pragma once

#include <cstddef>
#include <functional>

namespace imi::tool {

/// What is left of a job once its work is done: showing the result.
using Delivery = std::function<void()>;

/// Does `work(0)` to `work(count - 1)` on so many threads, and makes their deliveries in that order
/// on this one. What either throws comes out here, in its turn, and no more work is begun.
void work_in_order(std::size_t count, std::size_t threads,
                   const std::function<Delivery(std::size_t)>& work);

} // namespace imi::tool
