#include "dsp/recovery/lessons.hpp"

namespace tapsmith::dsp::recovery {

LessonBoard::Seat::~Seat() {
    post({});
    if (number_ == 0) return;
    const std::lock_guard lock(board_->mutex_);
    Entry& before = board_->entries_[number_ - 1];
    before.unwanted = true;
    if (before.posted) board_->entries_.erase(number_ - 1);
}

void LessonBoard::Seat::post(std::vector<Model> models) {
    if (posted_) return;
    posted_ = true;
    const std::lock_guard lock(board_->mutex_);
    if (board_->entries_[number_].unwanted) {
        board_->entries_.erase(number_);
        return;
    }
    board_->entries_[number_] = {std::move(models), true};
    board_->changed_.notify_all();
}

std::vector<Model> LessonBoard::Seat::previous() {
    if (number_ == 0) return {};
    std::unique_lock lock(board_->mutex_);
    const Entry& before = board_->entries_[number_ - 1];
    board_->changed_.wait(lock, [&] { return before.posted; });
    return before.models;
}

}  // namespace tapsmith::dsp::recovery
