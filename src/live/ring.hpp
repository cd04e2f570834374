#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace tapsmith::live {

/// A queue from one thread to one other that takes no lock and allocates nothing once made.
template <typename Item>
class Ring {
public:
    explicit Ring(std::size_t capacity) : items_(capacity) {}

    /// How many items have ever been put in, and taken out. Any thread may ask.
    [[nodiscard]] std::uint64_t pushed() const { return pushed_; }
    [[nodiscard]] std::uint64_t popped() const { return popped_; }

    // For the thread that writes.

    [[nodiscard]] std::size_t room() const { return items_.size() - (pushed_ - popped_); }

    /// All of them, or none if they do not fit.
    bool push(std::span<const Item> items) {
        if (items.size() > room()) return false;
        const std::size_t at = pushed_ % items_.size();
        const std::size_t before_wrap = std::min(items.size(), items_.size() - at);
        std::copy_n(items.begin(), before_wrap, items_.begin() + at);
        std::copy(items.begin() + before_wrap, items.end(), items_.begin());
        pushed_ += items.size();
        return true;
    }

    // For the thread that reads.

    /// Returns how many there were.
    std::size_t pop(std::span<Item> items) {
        const std::size_t count = std::min<std::uint64_t>(items.size(), pushed_ - popped_);
        const std::size_t at = popped_ % items_.size();
        for (std::size_t i = 0; i < count; ++i)
            items[i] = items_[at + i < items_.size() ? at + i : at + i - items_.size()];
        popped_ += count;
        return count;
    }

    /// Drops what is left of the first `count` items ever pushed.
    void drop_until(std::uint64_t count) { popped_ = std::max<std::uint64_t>(popped_, count); }

private:
    static_assert(std::atomic<std::uint64_t>::is_always_lock_free);

    std::vector<Item> items_;
    std::atomic<std::uint64_t> pushed_ = 0;
    std::atomic<std::uint64_t> popped_ = 0;
};

}  // namespace tapsmith::live
