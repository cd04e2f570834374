// A BASIC program is lines of: the address of the next line, a line number, text in which each
// keyword is one byte from $80 up, and a zero. An address whose high byte is zero ends it.
#include "report/basic.hpp"

#include <algorithm>
#include <array>

#include "core/petscii.hpp"

namespace tapsmith::report {
namespace {

constexpr std::uint8_t first_token = 0x80;
constexpr std::uint8_t data_token = 0x83;
constexpr std::uint8_t rem_token = 0x8F;
constexpr std::uint8_t pi_token = 0xFF;
constexpr std::size_t basic_2_keyword_count = 76;
constexpr std::size_t line_header_size = 4;
/// The interpreter finds a line's end with an 8-bit index.
constexpr std::size_t longest_line = 256;

// clang-format off
constexpr auto keywords = std::to_array<std::string_view>({
    "END", "FOR", "NEXT", "DATA", "INPUT#", "INPUT", "DIM", "READ",               // $80
    "LET", "GOTO", "RUN", "IF", "RESTORE", "GOSUB", "RETURN", "REM",
    "STOP", "ON", "WAIT", "LOAD", "SAVE", "VERIFY", "DEF", "POKE",                // $90
    "PRINT#", "PRINT", "CONT", "LIST", "CLR", "CMD", "SYS", "OPEN",
    "CLOSE", "GET", "NEW", "TAB(", "TO", "FN", "SPC(", "THEN",                    // $A0
    "NOT", "STEP", "+", "-", "*", "/", "↑", "AND",
    "OR", ">", "=", "<", "SGN", "INT", "ABS", "USR",                              // $B0
    "FRE", "POS", "SQR", "RND", "LOG", "EXP", "COS", "SIN",
    "TAN", "ATN", "PEEK", "LEN", "STR$", "VAL", "ASC", "CHR$",                    // $C0
    "LEFT$", "RIGHT$", "MID$", "GO", "RGR", "RCLR", "RLUM", "JOY",
    "RDOT", "DEC", "HEX$", "ERR$", "INSTR", "ELSE", "RESUME", "TRAP",             // $D0
    "TRON", "TROFF", "SOUND", "VOL", "AUTO", "PUDEF", "GRAPHIC", "PAINT",
    "CHAR", "BOX", "CIRCLE", "GSHAPE", "SSHAPE", "DRAW", "LOCATE", "COLOR",       // $E0
    "SCNCLR", "SCALE", "HELP", "DO", "LOOP", "EXIT", "DIRECTORY", "DSAVE",
    "DLOAD", "HEADER", "SCRATCH", "COLLECT", "COPY", "RENAME", "BACKUP", "DELETE",  // $F0
    "RENUMBER", "KEY", "MONITOR", "USING", "UNTIL", "WHILE",
});

struct ControlCode {
    std::uint8_t code;
    std::string_view name;
};

/// Those that mean the same on all the machines.
constexpr auto control_codes = std::to_array<ControlCode>({
    {0x05, "WHT"}, {0x11, "DOWN"}, {0x12, "RVS ON"}, {0x13, "HOME"}, {0x14, "DEL"},
    {0x1C, "RED"}, {0x1D, "RIGHT"}, {0x1E, "GRN"}, {0x1F, "BLU"}, {0x90, "BLK"},
    {0x91, "UP"}, {0x92, "RVS OFF"}, {0x93, "CLR"}, {0x94, "INST"}, {0x9C, "PUR"},
    {0x9D, "LEFT"}, {0x9E, "YEL"}, {0x9F, "CYN"},
});
// clang-format on

std::string literal_text(std::uint8_t code) {
    if (code == pi_token) return "π";
    for (const ControlCode& control : control_codes) {
        if (control.code == code) return std::string("{").append(control.name).append("}");
    }
    return display_name({&code, 1});
}

std::string line_text(ByteView line, std::size_t keyword_count) {
    std::string text;
    bool quoted = false;
    bool in_remark = false;
    bool in_data = false;
    for (const std::uint8_t code : line) {
        const bool keyword = !quoted && !in_remark && !in_data && code >= first_token &&
                             code < first_token + keyword_count;
        if (keyword) {
            text += keywords[code - first_token];
            in_remark = code == rem_token;
            in_data = code == data_token;
        } else {
            text += literal_text(code);
            if (code == '"') quoted = !quoted;
            if (code == ':' && !quoted) in_data = false;
        }
    }
    return text;
}

/// The size of the line that starts `rest`, with its header and its zero; 0 if there is none.
std::size_t line_size(ByteView rest) {
    if (rest.size() <= line_header_size || rest[1] == 0) return 0;
    const ByteView reach = rest.first(std::min(rest.size(), longest_line));
    const auto end = std::find(reach.begin() + line_header_size, reach.end(), 0);
    return end == reach.end() ? 0 : end - reach.begin() + 1;
}

/// Loading sets the links anew, so only the start of BASIC or a true link tells it from other data.
bool starts_as_basic(const TapeFile& file) {
    constexpr std::array<unsigned, 6> starts_of_basic{0x0401, 0x0801, 0x1001,
                                                      0x1201, 0x1C01, 0x4001};
    const std::size_t size = line_size(file.data);
    if (size == 0 || file.kind == FileKind::sequential) return false;
    const auto linked_from = static_cast<std::uint16_t>(read_le(file.data, 0, 2) - size);
    const auto is_start = [&](unsigned address) {
        return std::find(starts_of_basic.begin(), starts_of_basic.end(), address) !=
               starts_of_basic.end();
    };
    if (is_start(linked_from) || file.load_address == linked_from) return true;
    // A false link that is meant, to foil LIST or by a packer, is near its line or before a SYS.
    constexpr std::uint8_t sys_token = 0x9E;
    const unsigned load = file.load_address.value_or(0);
    return is_start(load) &&
           (file.data[1] == load >> 8 || file.data[line_header_size] == sys_token);
}

}  // namespace

std::optional<std::string> basic_listing(const TapeFile& file, Machine machine) {
    if (!starts_as_basic(file)) return std::nullopt;
    const std::size_t keyword_count =
        machine == Machine::c16 ? keywords.size() : basic_2_keyword_count;
    std::string listing;
    ByteView rest = file.data;
    while (const std::size_t size = line_size(rest)) {
        listing += std::to_string(read_le(rest, 2, 2)) + ' ';
        listing +=
            line_text(rest.subspan(line_header_size, size - line_header_size - 1), keyword_count) +
            '\n';
        rest = rest.subspan(size);
    }
    return listing;
}

}  // namespace tapsmith::report
