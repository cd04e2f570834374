#include <doctest/doctest.h>

#include <algorithm>

#include "core/bytes.hpp"
#include "mos6502.hpp"

using namespace tapsmith;

namespace {

class BareProcessor final : public test::Mos6502 {
public:
    BareProcessor(std::uint16_t address, const Bytes& code) {
        std::copy(code.begin(), code.end(), memory.begin() + address);
        for (pc = address; pc < address + code.size();) step();
    }

    Bytes memory = Bytes(0x10000);

private:
    std::uint8_t read(std::uint16_t address) override { return memory[address]; }
    void write(std::uint16_t address, std::uint8_t value) override { memory[address] = value; }
};

}  // namespace

TEST_CASE("the 6502 model takes the cycles of the data sheet") {
    const auto cycles = [](const Bytes& code) { return BareProcessor(0x1000, code).cycles; };
    CHECK(cycles({0xA9, 0x01}) == 2);                                        // LDA #1
    CHECK(cycles({0x95, 0x10}) == 4);                                        // STA $10,X
    CHECK(cycles({0x81, 0x10}) == 6);                                        // STA ($10,X)
    CHECK(cycles({0x91, 0x10}) == 6);                                        // STA ($10),Y
    CHECK(cycles({0x2C, 0x0D, 0xDC}) == 4);                                  // BIT $DC0D
    CHECK(cycles({0x26, 0x10}) == 5);                                        // ROL $10
    CHECK(cycles({0xEE, 0x20, 0xD0}) == 6);                                  // INC $D020
    CHECK(cycles({0xA2, 0x01, 0xBD, 0xFF, 0x20}) == 2 + 5);                  // LDX #1, LDA $20FF,X
    CHECK(cycles({0x20, 0x06, 0x10, 0x4C, 0x07, 0x10, 0x60}) == 6 + 6 + 3);  // JSR, RTS, JMP

    const Bytes count_down{0xA0, 0x03, 0x88, 0xD0, 0xFD};  // LDY #3, DEY, BNE
    CHECK(cycles(count_down) == 2 + 5 + 5 + 4);
    CHECK(BareProcessor(0x10FC, count_down).cycles == 2 + 6 + 6 + 4);
}

TEST_CASE("the 6502 model compares into the carry and rotates it in") {
    // LDA #$81, STA $10, CMP #$81, ROL $10
    const BareProcessor processor(0x1000, {0xA9, 0x81, 0x85, 0x10, 0xC9, 0x81, 0x26, 0x10});
    CHECK(processor.memory[0x10] == 0x03);
    CHECK(processor.carry);
    CHECK_THROWS(BareProcessor(0x1000, {0x02}));
}
