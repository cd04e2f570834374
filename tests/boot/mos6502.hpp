#pragma once

#include <cstdint>

namespace tapsmith::test {

/// A 6502 that counts cycles. It has the documented instructions but those for arithmetic and
/// interrupts, which the loaders do not use; any other opcode throws.
/// An instruction's operand is read or written in its last cycle, as on the chip.
class Mos6502 {
public:
    virtual ~Mos6502() = default;

    void step();

    std::uint64_t cycles = 0;
    std::uint16_t pc = 0;
    std::uint8_t a = 0;
    std::uint8_t x = 0;
    std::uint8_t y = 0;
    std::uint8_t stack = 0xFF;
    bool carry = false;
    bool zero = false;
    bool negative = false;
    bool overflow = false;
    bool interrupts_masked = false;

protected:
    virtual std::uint8_t read(std::uint16_t address) = 0;
    virtual void write(std::uint16_t address, std::uint8_t value) = 0;

    void push_address(std::uint16_t address);
    std::uint16_t pull_address();

private:
    enum class Mode : std::uint8_t;

    std::uint8_t fetch() { return read(pc++); }
    std::uint16_t fetch_address();
    std::uint16_t zero_page_pointer(std::uint8_t at);
    std::uint16_t indexed(std::uint16_t base, std::uint8_t index, bool writes);
    std::uint16_t operand(Mode mode, bool writes);
    std::uint8_t with_flags(unsigned value);
    void compare(std::uint8_t left, std::uint8_t right);
    std::uint8_t modified(int operation, std::uint8_t value);
    void push(std::uint8_t value) { write(0x100 + stack--, value); }
    std::uint8_t pull() { return read(0x100 + ++stack); }

    bool run_implied(std::uint8_t opcode);
    bool run_stack_or_jump(std::uint8_t opcode);
    void run_branch(int condition);
    bool run_accumulator_group(int operation, int mode_bits);
    bool run_shift_group(int operation, int mode_bits);
    bool run_index_group(int operation, int mode_bits);
};

}  // namespace tapsmith::test
