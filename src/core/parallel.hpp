#pragma once

#include <cstddef>
#include <functional>

namespace tapsmith {

/// The number of threads to use when the user asks for `wanted`; 0 means one for each core.
unsigned thread_count(unsigned wanted);

/// Calls `job` with 0 to `count` - 1 on up to `threads` threads, this one among them, starting
/// them in order. After an exception no more are started, and it is thrown again here.
void for_each_in_parallel(std::size_t count, unsigned threads,
                          const std::function<void(std::size_t)>& job);

}  // namespace tapsmith
