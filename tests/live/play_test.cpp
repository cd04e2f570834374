#include <fcntl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "codecs/scan.hpp"
#include "core/timeline.hpp"
#include "tests/live/studio.hpp"
#include "tests/support/text.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

namespace {

/// Files at 0:00, 10:00 and 20:00, so that only a key can bring the next.
Tape tape_of_far_files() {
    Tape tape;
    for (const char* name : {"ONE", "TWO", "THREE"}) {
        const Tape part = brief_tape({program_named(name)});
        tape.pulses.add(part.pulses);
        tape.pulses.add_pause((600 - part.seconds()) * tape.clock.hertz());
    }
    return tape;
}

/// A second way into the terminal of a running program, which outlasts it.
class TerminalOf {
public:
    explicit TerminalOf(const Process& process)
        : descriptor_(open(("/proc/" + std::to_string(process.id()) + "/fd/0").c_str(),
                           O_RDWR | O_NOCTTY | O_CLOEXEC)) {}
    TerminalOf(const TerminalOf&) = delete;
    TerminalOf& operator=(const TerminalOf&) = delete;
    ~TerminalOf() { close(descriptor_); }

    [[nodiscard]] bool is_as_usual() const {
        termios mode{};
        REQUIRE(tcgetattr(descriptor_, &mode) == 0);
        return (mode.c_lflag & ECHO) != 0 && (mode.c_lflag & ICANON) != 0 &&
               mode.c_cc[VSUSP] != _POSIX_VDISABLE;
    }

private:
    int descriptor_;
};

}  // namespace

TEST_CASE_FIXTURE(Studio, "play starts at a file or a time, and plays to the very last pulse") {
    const std::vector programs{program_named("A", 1), program_named("B", 2)};
    const Tape tape = brief_tape(programs);
    write("two.tap", io::to_tap(tape));
    const double second_file = codecs::scan(tape).files.at(1).seconds;
    const auto recorder = start({"record", "-o", "take.tap"});
    play({"two.tap", "--file", "2"});
    play({"two.tap", "--from", format_time(second_file - 0.1), "--invert"});
    CHECK(recorder->await("  2  "));
    recorder->signal(SIGTERM);
    CHECK(recorder->finish().status == 0);
    CHECK(files_on("take.tap") == std::vector{programs[1].data, programs[1].data});
}

TEST_CASE_FIXTURE(Studio, "keys pause the tape, skip between its files and quit") {
    write("far.tap", io::to_tap(tape_of_far_files()));
    const auto player =
        start({"play", "far.tap"}, {.environment = {"NO_COLOR=1"}, .terminal = true});
    const auto press = [&](std::string_view keys, const std::string& effect) {
        player->send(as_bytes(keys));
        REQUIRE_MESSAGE(player->await(effect), effect);
    };
    REQUIRE(player->await("Space pause"));
    press(" ", "Paused ");
    press("0", "Paused  0:00.0 of 30:00.0");
    press("+++-", "Paused  0:20.0");
    press("\x1B[Cn", ">  3  20:00.");
    press("\x1B[D", ">  2  10:00.");
    press(" ", "Playing 10:0");
    press("q", "add --from 10:");
    CHECK(player->finish().out.find("error") == std::string::npos);
}

TEST_CASE_FIXTURE(Studio, "the terminal is put back however the program ends") {
    write("far.tap", io::to_tap(tape_of_far_files()));
    for (const int number : {0, SIGINT, SIGTERM, SIGQUIT}) {
        CAPTURE(number);
        const auto player = start({"play", "far.tap", "--buffer", "0.2"}, {.terminal = true});
        REQUIRE(player->await("Space pause"));
        // A paused display is still, so the program never waits for us to read it.
        player->send(as_bytes(" "));
        REQUIRE(player->await("Paused"));
        const TerminalOf terminal(*player);
        CHECK_FALSE(terminal.is_as_usual());
        number == 0 ? player->send(as_bytes("q")) : player->signal(number);
        siginfo_t end{};
        REQUIRE(waitid(P_PID, player->id(), &end, WEXITED | WNOWAIT) == 0);
        CHECK((end.si_code != CLD_EXITED) == (number == SIGQUIT));
        CHECK(terminal.is_as_usual());
    }
}

TEST_CASE_FIXTURE(Studio, "a player that is held up reports the underrun") {
    write("far.tap", io::to_tap(tape_of_far_files()));
    const auto player = start({"play", "far.tap", "--buffer", "0.1"});
    REQUIRE(player->await("$0801"));
    // The first file is named before the server has begun to play, when a hold-up does no harm.
    for (int hold = 0; hold < 4; ++hold) {
        player->signal(SIGSTOP);
        std::this_thread::sleep_for(std::chrono::milliseconds(600));
        player->signal(SIGCONT);
        std::this_thread::sleep_for(std::chrono::milliseconds(500));
    }
    CHECK(player->await("warning: underrun at 0:"));
    player->signal(SIGINT);
    const Outcome outcome = player->finish();
    CHECK(outcome.status == 3);
    CHECK(outcome.err == Mentions{"raise --buffer"});
}

TEST_CASE_FIXTURE(Studio, "monitor draws on a terminal until Q") {
    const auto monitor = start({"monitor"}, {.terminal = true});
    CHECK(monitor->await("no signal"));
    CHECK(monitor->await("$30"));
    monitor->send(as_bytes("Q"));
    CHECK(monitor->finish().status == 0);
}

TEST_CASE_FIXTURE(Studio, "play refuses what cannot be meant") {
    write("a.tap", io::to_tap(game_tape()));
    write("a.prg", prg_of(program_named("A")));
    const auto refused = [this](Arguments arguments) {
        arguments.insert(arguments.begin(), {"play", "a.tap"});
        return refusal(2, arguments, wired());
    };
    CHECK(refused({"--file", "2"}) == Mentions{"the tape has 1 file"});
    CHECK(refused({"--from", "9:00"}) == Mentions{"the tape ends at 0:0"});
    CHECK(refused({"--from", "1", "--file", "1"}) == Mentions{"not both"});
    CHECK(refused({"--hands-free"}) == Mentions{"played as it is"});
    CHECK(refused({"a.prg"}) == Mentions{"played by itself"});
}

TEST_CASE_FIXTURE(Studio,
                  "devices lists the server, and without one each command says what to do") {
    const Outcome listed = run({"devices"}, {}, wired());
    CHECK(listed.status == 0);
    CHECK(listed.out == Mentions{"Inputs:\n#  Name"});
    CHECK(listed.out == Mentions{"default  ALSA"});
    CHECK(listed.err.empty());

    unplug();
    write("a.tap", io::to_tap(game_tape()));
    for (const Arguments& command : std::vector<Arguments>{
             {"devices"}, {"monitor"}, {"record", "-o", "b.tap"}, {"play", "a.tap"}}) {
        const std::string message = refusal(1, command, wired());
        CHECK(message.starts_with("error: no sound "));
        CHECK(message == Mentions{"Plug in a sound card"});
        CHECK(std::count(message.begin(), message.end(), '\n') == 1);
    }
}

TEST_CASE_FIXTURE(Studio,
                  "a setup that crashes PortAudio troubles only the commands that need it") {
    write("a.tap", io::to_tap(game_tape()));
    const RunOptions broken = wired({.environment = {"ALSA_CONFIG_PATH=" + write("empty", {})}});
    CHECK(refusal(1, {"devices"}, broken).starts_with("error: "));
    CHECK(run({"list", "a.tap"}, {}, broken).status == 0);
    CHECK(run({"play", "--help"}, {}, broken).status == 0);
}
