#include "c64_model.hpp"
#include "fixtures.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

namespace {

constexpr std::size_t basic_end_pointer = 0x2D;
constexpr std::size_t array_pointer = 0x2F;
constexpr std::size_t keys_waiting = 0xC6;
constexpr std::uint8_t opcode_rts = 0x60;

void check_sane(const C64Model& c64) {
    CHECK(c64.port == 0x37);
    CHECK(c64.screen_is_on());
    CHECK_FALSE(c64.interrupts_masked);
    CHECK(c64.word_at(0x0300) == 0xE38B);
    CHECK(c64.word_at(0x0302) == 0xA483);
    CHECK(c64.ram[keys_waiting] == 0);
}

std::size_t bytes_changed_from(const C64Model& c64, std::ptrdiff_t address) {
    return std::count_if(c64.ram.begin() + address, c64.ram.end(),
                         [](std::uint8_t byte) { return byte != C64Model::untouched; });
}

}  // namespace

TEST_CASE("each loader runs a program, on PAL and NTSC, with the tape 8% slow or fast") {
    const Program program = random_program(0x0801, 700);
    for (const std::string& format : booting_formats) {
        for (const Video video : {Video::pal, Video::ntsc}) {
            codecs::EncodeOptions options = in_format(format);
            options.clock.video = video;
            const Tape tape = tape_of({program}, options);
            const TapeFile boot = boot_file_on(tape);
            for (const double speed : {0.92, 1.08}) {
                INFO(format, " ", name_of(video), " ", speed);
                C64Model c64(tape, boot, speed);
                CHECK(c64.run() == Ending::ran_basic);
                CHECK(c64.holds(program));
            }
        }
    }
}

TEST_CASE("a BASIC program finds the machine as LOAD and RUN leave it") {
    Program program = random_program(0x0801, 0x123);
    std::replace(program.data.begin(), program.data.end(), C64Model::untouched, opcode_rts);
    for (const std::string& format : loader_kinds) {
        INFO(format);
        const Tape tape = tape_of({program}, in_format(format));
        C64Model c64(tape, boot_file_on(tape));
        REQUIRE(c64.run() == Ending::ran_basic);
        check_sane(c64);
        CHECK(c64.relinked);
        CHECK(c64.word_at(basic_end_pointer) == 0x0924);
        CHECK(c64.word_at(array_pointer) == 0x0924);
        CHECK(c64.word_at(0xAE) == 0x0924);
        CHECK(c64.border == C64Model::first_border);
        CHECK(c64.border_changes > 8 * 0x123);
        CHECK(bytes_changed_from(c64, 0x0400) == program.data.size());
    }
}

TEST_CASE("a program may fill all memory from the screen to $FFFF") {
    const Program program = random_program(0x0400, 0xFC00);
    const Tape tape = tape_of({program}, in_format("megasave", 0x0900));
    C64Model c64(tape, boot_file_on(tape));
    CHECK(c64.run() == Ending::jumped);
    CHECK(c64.pc == 0x0900);
    CHECK(c64.holds(program));
    CHECK_FALSE(c64.relinked);
    check_sane(c64);
}

TEST_CASE("a start address under a ROM or I/O is brought into view") {
    struct Case {
        std::uint16_t address;
        std::uint8_t port;
        bool interrupts_masked;
    };
    constexpr std::array<Case, 8> cases{{{0x9FFF, 0x37, false},
                                         {0xA000, 0x36, false},
                                         {0xBFFF, 0x36, false},
                                         {0xC000, 0x37, false},
                                         {0xD000, 0x34, true},
                                         {0xDFFF, 0x34, true},
                                         {0xE000, 0x35, true},
                                         {0xFFFF, 0x35, true}}};
    for (std::size_t i = 0; i < cases.size(); ++i) {
        const Case& wanted = cases[i];
        INFO(wanted.address);
        const Program program = random_program(wanted.address - 40, 41);
        const Tape tape = tape_of({program}, in_format(loader_kinds[i % 3], wanted.address));
        C64Model c64(tape, boot_file_on(tape));
        CHECK(c64.run() == Ending::jumped);
        CHECK(c64.pc == wanted.address);
        CHECK(c64.port == wanted.port);
        CHECK(c64.interrupts_masked == wanted.interrupts_masked);
        CHECK(c64.holds(program));
    }
}

TEST_CASE("a start address in a ROM that hides nothing is left to the ROM") {
    const Tape tape = tape_of({random_program(0x8000, 9)}, in_format("ocean-new", 0xFCE2));
    C64Model c64(tape, boot_file_on(tape));
    CHECK(c64.run() == Ending::jumped);
    CHECK(c64.pc == 0xFCE2);
    check_sane(c64);
}

TEST_CASE("machine code returns to BASIC even after overwriting the loader") {
    const Program program{{}, false, 0xC000, {opcode_rts}};
    const Tape tape = tape_of({program}, in_format("ocean-new", 0xC000));
    C64Model c64(tape, boot_file_on(tape));
    REQUIRE(c64.run() == Ending::jumped);
    std::fill(c64.ram.begin() + 0x0200, c64.ram.begin() + 0x0400, 0);
    CHECK(c64.run() == Ending::ready);
}

TEST_CASE("a program that is not BASIC loads and leaves BASIC usable") {
    for (const auto& [address, basic_end] : {std::pair{0xC000, 0x0803}, {0x2000, 0x2010}}) {
        const Program program = random_program(address, 16);
        const Tape tape = tape_of({program}, in_format("megasave"));
        C64Model c64(tape, boot_file_on(tape));
        CHECK(c64.run() == Ending::ready);
        CHECK(c64.holds(program));
        CHECK(c64.word_at(0x0801) == 0);
        CHECK(c64.word_at(array_pointer) == basic_end);
        check_sane(c64);
    }
}

TEST_CASE("a chain loads every part, and runs BASIC wherever in the chain it came") {
    const std::vector<Program> parts{random_program(0xDFF0, 32), random_program(0x0801, 50),
                                     random_program(0x0400, 256), random_program(0xFFFF, 1)};
    for (const std::string& format : chaining_formats) {
        INFO(format);
        const Tape tape = tape_of(parts, chained(format));
        C64Model c64(tape, boot_file_on(tape));
        CHECK(c64.run() == Ending::ran_basic);
        CHECK(c64.word_at(basic_end_pointer) == 0x0801 + 50);
        for (const Program& part : parts) CHECK(c64.holds(part));
    }
}

TEST_CASE("programs that are not chained boot one at a time") {
    const std::vector<Program> programs{random_program(0x0801, 30, "ONE"),
                                        random_program(0x0801, 40, "TWO")};
    for (const std::string& format : loader_kinds) {
        const Tape tape = tape_of(programs, in_format(format));
        const std::vector<TapeFile> boots = boot_files_on(tape);
        REQUIRE(boots.size() == 2);
        for (std::size_t i = 0; i < boots.size(); ++i) {
            INFO(format, " ", i);
            C64Model c64(tape, boots[i]);
            CHECK(boots[i].name == programs[i].name);
            CHECK(c64.run() == Ending::ran_basic);
            CHECK(c64.holds(programs[i]));
        }
    }
}

TEST_CASE("LOAD does not take a boot file's data for a header while it searches") {
    for (const std::string& format : loader_kinds) {
        CHECK(boot_file_on(tape_of({random_program(0x0801, 9)}, in_format(format))).data.at(0) > 5);
    }
}
