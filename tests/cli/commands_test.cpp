#include <nlohmann/json.hpp>

#include "io/tape_file.hpp"
#include "tests/cli/tapes.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

namespace {

nlohmann::json first_tape(const std::string& document) {
    return nlohmann::json::parse(document).at("tapes").at(0);
}

}  // namespace

TEST_CASE("programs go to sound and come back, under paths of every kind") {
    const Desk desk;
    const Bytes prg = prg_of(program_named("", 1, 40));
    desk.write("My Café.PRG", prg);
    desk.write("notes.seq", as_bytes("HELLO\r"));
    const std::string said = desk.expect(
        0, {"encode", "My Café.PRG", "notes.seq", "--rate", "22050", "-o", "Sïde A.WAV"});
    CHECK(said == Mentions{"playing time 0:"});
    CHECK(said == Mentions{"LOAD"});

    std::filesystem::rename(desk.path("Sïde A.WAV"), desk.path("-[Sïde,A]"));
    CHECK(desk.expect(0, {"digitize", "--", "-[Sïde,A]"}) == Mentions{"2 files: 2 good."});
    desk.expect(0, {"extract", "./-[Sïde,A].tap", "-d", "new/folder"});
    CHECK(desk.names("new/folder") == Names{"MY CAFE.prg", "NOTES.seq"});
    CHECK(desk.read("new/folder/MY CAFE.prg") == prg);
    CHECK(desk.text("new/folder/NOTES.seq") == "HELLO\r");
}

TEST_CASE("encode takes T64 and P00, and names in order") {
    const Desk desk;
    desk.write(
        "a", t64_of({{"ONE", 0x0801, 0xC3C6, 128}, {"TWO", 0x1000, 0xC3C6, 131}}, {1, 2, 3, 4, 5}));
    desk.write("b.p00", p00_of("THREE", {0x00, 0xC0, 0x60}));
    desk.expect(0, {"encode", "a", "b.p00", "--name", "first", "-o", "t.tap"});
    const nlohmann::json files =
        first_tape(desk.expect(0, {"list", "--json", "t.tap"})).at("files");
    CHECK(files.at(0).at("name") == "FIRST");
    CHECK(files.at(1).at("size") == 2);
    CHECK(files.at(2).at("load_address") == 0xC000);
}

TEST_CASE("commands can be joined by pipes, and results then stay out of the data") {
    const Desk desk;
    const Outcome tap = desk.run(
        {"encode", "-", "--format", "turbotape", "--no-loader", "--name", "GAME", "-o", "-"},
        prg_of(program_named("GAME")));
    CHECK(as_bytes(tap.out) == io::to_tap(game_tape()));
    for (const char* type : {"-", "a.flac"}) {
        const Outcome rendered = desk.run({"render", "-", "-o", type}, as_bytes(tap.out));
        const Bytes sound = desk.has(type) ? desk.read(type) : as_bytes(rendered.out);
        const Outcome again = desk.run({"digitize", "-", "-o", "-"}, sound);
        CHECK(again.status == 0);
        CHECK(again.err == Mentions{"1 good"});
        CHECK(again.out.starts_with("C64-TAPE-RAW"));
    }
}

TEST_CASE("a WAV pipe of unknown length gives the same TAP as the file") {
    const Desk desk;
    const Sound sound = sound_of(game_tape());
    desk.write("a.wav", wav_file(sound));
    desk.expect(0, {"digitize", "a.wav"});
    for (const std::uint32_t stated : {0U, 0x7FFFF000U, 0x80000000U, 0xFFFFFFFFU}) {
        const Outcome piped = desk.run({"digitize", "-", "-o", "-"}, wav_file(sound, {}, stated));
        CHECK(as_bytes(piped.out) == desk.read("a.tap"));
    }
}

TEST_CASE("render's options shape the sound") {
    const Desk desk;
    desk.write("a.tap", io::to_tap(game_tape()));
    desk.expect(0, {"render", "a.tap", "-o", "a.wav", "--rate=48000", "--invert", "--volume", "10%",
                    "--waveform", "sine"});
    const nlohmann::json facts =
        first_tape(desk.expect(0, {"list", "--json", "a.wav"})).at("recording");
    CHECK(facts.at("rate") == 48000);
    CHECK(facts.at("polarity") == "inverted");
    CHECK(facts.at("level_db").get<double>() == doctest::Approx(-23).epsilon(0.04));
}

TEST_CASE("digitize states what it found, and its options overrule that") {
    const Desk desk;
    Sound stereo;
    for (const float sample : sound_of(game_tape(), {.invert = true}))
        stereo.insert(stereo.end(), {0, sample});
    desk.write("a.wav", wav_file(stereo, {44100, 2}));
    CHECK(desk.expect(0, {"digitize", "a.wav"}) == Mentions{"channel right, polarity inverted"});
    CHECK(desk.expect(3, {"list", "a.wav", "--channel", "left"}) ==
          Mentions{"No tape data was found"});
    CHECK(desk.run({"list", "a.wav", "--polarity", "normal"}).out == Mentions{"polarity normal"});

    desk.expect(0, {"digitize", "a.wav", "-o", "b.tap", "--machine", "vic20", "--ntsc",
                    "--tap-version", "0", "--speed", "1.05"});
    const Bytes header = desk.read("b.tap");
    CHECK(Bytes(&header[12], &header[15]) == Bytes{0, 1, 1});
    CHECK(io::read_image(desk.path("b.tap")).tape.seconds() ==
          doctest::Approx(1.05 * game_tape().seconds()).epsilon(0.01));
}

TEST_CASE("a tape in no known format still gets its TAP") {
    const Desk desk;
    Tape tape;
    std::mt19937 random(1);
    for (int i = 0; i < 8000; ++i) tape.pulses.add(random() % 2 == 0 ? 304 : 600);
    desk.write("a.wav", wav_file(sound_of(tape)));
    const std::string said = desk.expect(3, {"digitize", "a.wav"});
    CHECK(said == Mentions{"of pulses $26 $4B"});
    CHECK(said == Mentions{"try the TAP in an emulator"});
    CHECK(io::read_image(desk.path("a.tap")).tape.pulses.size() ==
          doctest::Approx(8000).epsilon(0.001));
}

TEST_CASE("a recording of a C16 tape becomes a C16's TAP without being asked") {
    const Desk desk;
    Program program = program_named("PLUS", 1, 20);
    program.load_address = 0x1001;
    const Tape tape = codecs::encode({&program, 1}, {.clock = {Machine::c16}}).tape;
    desk.write("a.wav", wav_file(sound_of(tape, {.rate = 11025}), {11025, 1}));
    desk.expect(0, {"digitize", "a.wav"});
    CHECK(desk.text("a.tap").starts_with("C16-TAPE-RAW\2\2"));
    CHECK(io::read_image(desk.path("a.tap")).tape.seconds() ==
          doctest::Approx(tape.seconds()).epsilon(0.001));
    desk.expect(0, {"extract", "a.tap"});
    CHECK(desk.read("a-files/PLUS.prg") == prg_of(program));
}

TEST_CASE("DMP and CSW are tapes to every command") {
    const Desk desk;
    Bytes dmp = dmp_header(0, 0, 32, 985248);
    // The stray half-wave at the start must not upset the pairing.
    Bytes halves{9};
    for (const Cycles length : game_tape().pulses.lengths) {
        append_le(dmp, length, 4);
        const auto half = static_cast<std::uint8_t>(std::min(length / 8, 255.0F));
        append(halves, Bytes{half, half});
    }
    desk.write("dump", dmp);
    desk.write("wave.tap", csw_of(985248 / 4, 1, halves));
    for (const std::string name : {"dump", "wave.tap"}) {
        desk.expect(0, {"extract", name, "-d", name + "-out"});
        CHECK(desk.read(name + "-out/GAME.prg") == prg_of(program_named("GAME")));
        desk.expect(0, {"render", name, "-o", name + ".wav"});
    }
    desk.expect(0, {"digitize", "dump"});
    CHECK(desk.read("dump.tap") == io::to_tap(game_tape()));
}

TEST_CASE("extract keeps hostile and equal names inside its folder") {
    const Desk desk;
    desk.write("a.tap", io::to_tap(tape_of({program_named("../../X", 1), program_named("X", 2),
                                            program_named("</SCRIPT><B>", 3),
                                            program_named("\x1B[2J\x9B\x07", 4)})));
    const std::string said = desk.expect(0, {"extract", "a.tap", "-d", "out"});
    CHECK(said.find_first_of("\x1B\x9B\x07") == std::string::npos);
    CHECK(desk.names() == Names{"a.tap", "out"});
    CHECK(desk.names("out") == Names{"2J.prg", "SCRIPT__B.prg", "X-2.prg", "X.prg"});
    CHECK(desk.read("out/X-2.prg") == prg_of(program_named("X", 2)));
}

TEST_CASE("extract writes a damaged file only on request, and flags an unchecked one") {
    const Desk desk;
    desk.write("a.tap",
               io::to_tap(with_hole(tape_of({program_named("GOOD"), program_named("BAD")}))));
    CHECK(desk.expect(3, {"extract", "a.tap", "-d", "plain", "--split"}) == Mentions{"--damaged"});
    CHECK(desk.names("plain") == Names{"GOOD.prg", "GOOD.tap"});
    desk.expect(3, {"extract", "a.tap", "-d", "all", "--damaged"});
    CHECK(desk.names("all") == Names{"BAD.damaged", "GOOD.prg"});

    desk.write("b.tap", io::to_tap(tape_of({program_named("")}, "ash-and-dave")));
    CHECK(desk.expect(0, {"extract", "b.tap"}) == Mentions{".unchecked.prg (unchecked: "});
}

TEST_CASE("extract also writes listings, a T64, and a TAP for each program with its loader") {
    const Desk desk;
    const Program hello{
        as_bytes("HELLO"), false, 0x0801, {0x0B, 8, 10, 0, 0x99, '"', 'H', 'I', '"', 0, 0, 0}};
    const std::vector<Program> programs{hello, {as_bytes("CODE"), false, 0x0801, {0x60, 0, 0}}};
    desk.write("side.tap", io::to_tap(codecs::encode(programs, {.format = "turbotape"}).tape));
    desk.expect(0, {"extract", "side.tap", "-d", "out", "--basic", "--t64", "--split"});
    const Names names = desk.names("out");
    const auto count = [&](const char* suffix) {
        return std::count_if(names.begin(), names.end(),
                             [&](const std::string& name) { return name.ends_with(suffix); });
    };
    CHECK(count(".tap") == 2);
    CHECK(count(".bas") == 1);
    CHECK(desk.read("out/HELLO.prg") == prg_of(hello));
    CHECK(desk.text("out/HELLO.bas") == "10 PRINT\"HI\"\n");
    const nlohmann::json files =
        first_tape(desk.expect(0, {"list", "--json", "out/CODE.tap"})).at("files");
    CHECK(files.size() == 2);
    CHECK(files.at(1).at("size") == 3);
    CHECK(desk.expect(0, {"encode", "out/side.t64", "-o", "again.tap"}) == Mentions{"$0801-$080C"});
}

TEST_CASE("restore fills the holes of one take from another, and says what came from where") {
    const Desk desk;
    desk.write("a.tap", io::to_tap(with_hole(game_tape(), 3000)));
    desk.write("b.wav", wav_file(sound_of(with_hole(game_tape(), 4000))));
    desk.expect(3, {"restore", "a.tap", "-o", "alone.tap"});
    const std::string said = desk.expect(0, {"restore", "a.tap", "b.wav", "-o", "both.tap"});
    CHECK(said == Mentions{"Take 2: b.wav: 1 file: 1 damaged."});
    CHECK(said == Mentions{"Takes"});
    desk.expect(0, {"extract", "both.tap"});
    CHECK(desk.read("both-files/GAME.prg") == prg_of(program_named("GAME")));
    CHECK(desk.refusal(1, {"restore", "a.tap", "lost.wav", "-o", "c.tap"}) == Mentions{"lost.wav"});
}

TEST_CASE("a shoebox is worked through past bad tapes, in order, and ends with a summary") {
    const Desk desk;
    desk.write("good.wav", wav_file(sound_of(game_tape())));
    desk.write("bad.wav", as_bytes("PK\3\4"));
    desk.write("blank.wav", wav_file(Sound(20000)));
    const Outcome outcome = desk.run({"digitize", "good.wav", "bad.wav", "missing.wav", "blank.wav",
                                      "-d", "taps", "--threads", "3"});
    CHECK(outcome.status == 1);
    CHECK(outcome.err ==
          Mentions{"bad.wav: it is a ZIP archive. Unpack it first\nerror: missing.wav: "});
    CHECK(outcome.out.starts_with("good.wav: "));
    CHECK(outcome.out == Mentions{"sound\nbad.wav "});
    CHECK(outcome.out.ends_with("1 sound\n"));
    CHECK(desk.names("taps") == Names{"blank.tap", "good.tap"});

    desk.expect(3, {"extract", "taps/good.tap", "taps/blank.tap", "-d", "files"});
    CHECK(desk.names("files/good") == Names{"GAME.prg"});
    const nlohmann::json tapes =
        nlohmann::json::parse(desk.expect(1, {"list", "--json", "bad.wav", "taps/good.tap"}))
            .at("tapes");
    CHECK(tapes.at(0).at("error").get<std::string>() == Mentions{"ZIP"});
    CHECK(tapes.at(1).at("result") == "sound");
}

TEST_CASE("two inputs that map to one output each get their own, even by force") {
    const Desk desk;
    const Names inputs{"one/side.wav", "two/SIDE.flac", "side-2.wav"};
    for (const std::string& name : inputs)
        desk.write(name, io::to_tap(tape_of({program_named(name)})));
    desk.expect(0, {"digitize", inputs[0], inputs[1], inputs[2], "-d", "taps", "--force"});
    CHECK(desk.read("taps/side.tap") == desk.read(inputs[0]));
    CHECK(desk.read("taps/SIDE-3.tap") == desk.read(inputs[1]));
    CHECK(desk.read("taps/side-2.tap") == desk.read(inputs[2]));
}
