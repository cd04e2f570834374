#include "mos6502.hpp"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

// Most opcodes are the bits ooommmgg: an operation, an addressing mode and a group.

namespace tapsmith::test {

enum class Mos6502::Mode : std::uint8_t {
    // In the order of the mode bits.
    pointer_x,
    zero_page,
    immediate,
    absolute,
    pointer_y,
    zero_page_x,
    absolute_y,
    absolute_x,
    zero_page_y,
};

void Mos6502::step() {
    const std::uint8_t opcode = fetch();
    const int operation = opcode >> 5;
    const int mode_bits = opcode >> 2 & 7;
    const int group = opcode & 3;
    cycles += 2;
    if (group == 0 && mode_bits == 4) return run_branch(operation);
    if (run_implied(opcode) || run_stack_or_jump(opcode)) return;
    if (group == 0 && run_index_group(operation, mode_bits)) return;
    if (group == 1 && run_accumulator_group(operation, mode_bits)) return;
    if (group == 2 && run_shift_group(operation, mode_bits)) return;
    throw std::runtime_error(fmt::format("opcode ${:02X} near ${:04X}", opcode, pc));
}

void Mos6502::push_address(std::uint16_t address) {
    push(address >> 8);
    push(address & 0xFF);
}

std::uint16_t Mos6502::pull_address() {
    const std::uint8_t low = pull();
    return low | pull() << 8;
}

std::uint16_t Mos6502::fetch_address() {
    const std::uint8_t low = fetch();
    return low | fetch() << 8;
}

std::uint16_t Mos6502::zero_page_pointer(std::uint8_t at) {
    return read(at) | read((at + 1) & 0xFF) << 8;
}

std::uint16_t Mos6502::indexed(std::uint16_t base, std::uint8_t index, bool writes) {
    if (writes || (base & 0xFF) + index > 0xFF) ++cycles;
    return base + index;
}

std::uint16_t Mos6502::operand(Mode mode, bool writes) {
    constexpr std::array<int, 9> extra_cycles{4, 1, 0, 2, 3, 2, 2, 2, 2};
    cycles += extra_cycles[static_cast<std::size_t>(mode)];
    // clang-format off
    switch (mode) {
        case Mode::pointer_x:   return zero_page_pointer(fetch() + x);
        case Mode::zero_page:   return fetch();
        case Mode::absolute:    return fetch_address();
        case Mode::pointer_y:   return indexed(zero_page_pointer(fetch()), y, writes);
        case Mode::zero_page_x: return (fetch() + x) & 0xFF;
        case Mode::zero_page_y: return (fetch() + y) & 0xFF;
        case Mode::absolute_y:  return indexed(fetch_address(), y, writes);
        case Mode::absolute_x:  return indexed(fetch_address(), x, writes);
        default:                return pc++;
    }
    // clang-format on
}

std::uint8_t Mos6502::with_flags(unsigned value) {
    zero = (value & 0xFF) == 0;
    negative = (value & 0x80) != 0;
    return value & 0xFF;
}

void Mos6502::compare(std::uint8_t left, std::uint8_t right) {
    carry = left >= right;
    with_flags(left - right);
}

/// ASL, ROL, LSR and ROR are operations 0 to 3; DEC and INC are 6 and 7.
std::uint8_t Mos6502::modified(int operation, std::uint8_t value) {
    if (operation >= 6) return with_flags(operation == 6 ? value - 1 : value + 1);
    const unsigned incoming = operation % 2 == 1 && carry ? 1 : 0;
    const bool leftwards = operation < 2;
    carry = (value & (leftwards ? 0x80 : 1)) != 0;
    return with_flags(leftwards ? value << 1 | incoming : value >> 1 | incoming << 7);
}

bool Mos6502::run_implied(std::uint8_t opcode) {
    // clang-format off
    switch (opcode) {
        case 0x18: carry = false; return true;              // CLC
        case 0x38: carry = true; return true;               // SEC
        case 0x58: interrupts_masked = false; return true;  // CLI
        case 0x78: interrupts_masked = true; return true;   // SEI
        case 0x88: y = with_flags(y - 1); return true;      // DEY
        case 0x8A: a = with_flags(x); return true;          // TXA
        case 0x98: a = with_flags(y); return true;          // TYA
        case 0x9A: stack = x; return true;                  // TXS
        case 0xA8: y = with_flags(a); return true;          // TAY
        case 0xAA: x = with_flags(a); return true;          // TAX
        case 0xBA: x = with_flags(stack); return true;      // TSX
        case 0xC8: y = with_flags(y + 1); return true;      // INY
        case 0xCA: x = with_flags(x - 1); return true;      // DEX
        case 0xE8: x = with_flags(x + 1); return true;      // INX
        default: return opcode == 0xEA;                     // NOP
    }
    // clang-format on
}

bool Mos6502::run_stack_or_jump(std::uint8_t opcode) {
    // clang-format off
    switch (opcode) {
        case 0x20: cycles += 4; push_address(pc + 1); pc = fetch_address(); return true;  // JSR
        case 0x48: cycles += 1; push(a); return true;                                     // PHA
        case 0x4C: cycles += 1; pc = fetch_address(); return true;                        // JMP
        case 0x60: cycles += 4; pc = pull_address() + 1; return true;                     // RTS
        case 0x68: cycles += 2; a = with_flags(pull()); return true;                      // PLA
        default: return false;
    }
    // clang-format on
}

void Mos6502::run_branch(int condition) {
    const std::array<bool, 4> flags{negative, overflow, carry, zero};
    const std::uint8_t offset = fetch();
    if (flags[condition / 2] != (condition % 2 == 1)) return;
    const std::uint16_t target = pc + offset - (offset >= 0x80 ? 0x100 : 0);
    cycles += target >> 8 == pc >> 8 ? 1 : 2;
    pc = target;
}

bool Mos6502::run_accumulator_group(int operation, int mode_bits) {
    const std::uint16_t address = operand(static_cast<Mode>(mode_bits), operation == 4);
    // clang-format off
    switch (operation) {
        case 0: a = with_flags(a | read(address)); return true;  // ORA
        case 1: a = with_flags(a & read(address)); return true;  // AND
        case 2: a = with_flags(a ^ read(address)); return true;  // EOR
        case 4: write(address, a); return true;                  // STA
        case 5: a = with_flags(read(address)); return true;      // LDA
        case 6: compare(a, read(address)); return true;          // CMP
        default: return false;
    }
    // clang-format on
}

bool Mos6502::run_shift_group(int operation, int mode_bits) {
    if (mode_bits == 2 && operation < 4) {
        a = modified(operation, a);
        return true;
    }
    if (mode_bits % 2 == 0 && !(mode_bits == 0 && operation == 5)) return false;
    Mode mode = mode_bits == 0 ? Mode::immediate : static_cast<Mode>(mode_bits);
    if (operation == 4 || operation == 5) {  // STX and LDX, which index by Y
        if (mode == Mode::zero_page_x) mode = Mode::zero_page_y;
        if (mode == Mode::absolute_x) mode = Mode::absolute_y;
        const std::uint16_t address = operand(mode, operation == 4);
        if (operation == 4) write(address, x);
        if (operation == 5) x = with_flags(read(address));
        return true;
    }
    const std::uint16_t address = operand(mode, true);
    const std::uint8_t value = modified(operation, read(address));
    cycles += 2;
    write(address, value);
    return true;
}

bool Mos6502::run_index_group(int operation, int mode_bits) {
    if (mode_bits % 2 == 0 && !(mode_bits == 0 && operation >= 5)) return false;
    const Mode mode = mode_bits == 0 ? Mode::immediate : static_cast<Mode>(mode_bits);
    const std::uint16_t address = operand(mode, operation == 4);
    if (operation == 1) {  // BIT
        const std::uint8_t value = read(address);
        zero = (value & a) == 0;
        negative = (value & 0x80) != 0;
        overflow = (value & 0x40) != 0;
        return true;
    }
    // clang-format off
    switch (operation) {
        case 4: write(address, y); return true;              // STY
        case 5: y = with_flags(read(address)); return true;  // LDY
        case 6: compare(y, read(address)); return true;      // CPY
        case 7: compare(x, read(address)); return true;      // CPX
        default: return false;
    }
    // clang-format on
}

}  // namespace tapsmith::test
