#pragma once

#include <array>
#include <cstdint>

#include "core/contents.hpp"
#include "core/program.hpp"
#include "mos6502.hpp"

namespace tapsmith::test {

/// Why the model stopped.
enum class Ending : std::uint8_t {
    ran_basic,
    jumped,      ///< To `pc`, outside the loader.
    ready,       ///< BASIC waits for a command.
    load_error,  ///< BASIC prints ?LOAD ERROR.
    waiting,     ///< The tape has ended, and the loader has not.
};

/// A datasette whose motor takes time to run up.
class Deck {
public:
    Deck(const Pulses& pulses, std::size_t first_pulse, double speed)
        : pulses_(&pulses), pulse_(first_pulse), speed_(speed) {}

    /// Lets time pass, and says whether a pulse ended in it.
    bool play_until(std::uint64_t now, bool motor_on);
    /// Whether the last pulse ended, or the motor stopped, more than a second ago.
    [[nodiscard]] bool is_idle() const { return idle_cycles_ > 1'000'000; }

private:
    const Pulses* pulses_;
    std::size_t pulse_;
    double speed_;
    double into_pulse_ = 0;
    double motor_speed_ = 0;
    std::uint64_t time_ = 0;
    std::uint64_t idle_cycles_ = 0;
};

/// As much of a C64 as a loader touches: banking, the tape port, timer B of CIA 1, and the cycles
/// that the screen steals. In place of the ROMs it knows what their few entry points do.
class C64Model final : public Mos6502 {
public:
    /// The machine just after LOAD has read `boot_file` from `tape`, which must outlive it.
    C64Model(const Tape& tape, const TapeFile& boot_file, double speed = 1);

    Ending run();
    /// Goes on through the vector that BASIC takes when the boot file loaded badly.
    void report_load_error() { pc = word_at(0x0300); }

    [[nodiscard]] bool holds(const Program& program) const;
    [[nodiscard]] std::uint16_t word_at(std::size_t address) const;
    [[nodiscard]] bool screen_is_on() const { return (vic_control_ & 0x10) != 0; }
    [[nodiscard]] bool motor_is_on() const { return (port & 0x20) == 0; }

    Bytes ram = Bytes(0x10000, untouched);
    std::uint8_t port = 0x37;
    std::uint8_t border = first_border;
    int border_changes = 0;
    bool relinked = false;
    bool rewound = false;

    static constexpr std::uint8_t untouched = 0xE5;
    static constexpr std::uint8_t first_border = 6;

private:
    std::uint8_t read(std::uint16_t address) override;
    void write(std::uint16_t address, std::uint8_t value) override;
    [[nodiscard]] bool is_io(std::uint16_t address) const;
    [[nodiscard]] bool is_rom(std::uint16_t address) const;
    void move_tape();
    void steal_screen_cycles();
    bool call_rom();

    Deck deck_;
    std::uint64_t cycles_per_text_row_;
    std::uint64_t next_text_row_ = 0;
    std::uint8_t vic_control_ = 0x1B;
    bool edge_seen_ = false;
    std::array<std::uint8_t, 2> timer_latch_{0xFF, 0xFF};
    std::uint64_t timer_runs_out_ = 0;
};

}  // namespace tapsmith::test
