#include "io/output.hpp"

#include <doctest/doctest.h>

#include "tests/support/scratch.hpp"
#include "tests/support/text.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

TEST_CASE("an output appears only once it is committed") {
    const Scratch scratch;
    {
        io::OutputFile output(scratch.path("out"));
        output.file().write(as_bytes("half"));
        CHECK_FALSE(scratch.has("out"));
    }
    CHECK(scratch.names().empty());
    io::write_file(scratch.path("out"), as_bytes("whole"));
    CHECK(scratch.names() == std::vector<std::string>{"out"});
    CHECK(scratch.text("out") == "whole");
}

TEST_CASE("a file is replaced only by force, even if it appears meanwhile") {
    const Scratch scratch;
    io::OutputFile output(scratch.path("out"));
    const std::string path = scratch.write("out", as_bytes("old"));
    CHECK(error_of([&] { output.commit(); }) == Mentions{"--force"});
    CHECK(error_of([&] { io::write_file(path, as_bytes("new")); }) == Mentions{"--force"});
    CHECK(scratch.text("out") == "old");
    io::write_file(path, as_bytes("new"), {.force = true});
    CHECK(scratch.text("out") == "new");
}

TEST_CASE("an input is never replaced, by whatever name") {
    const Scratch scratch;
    const std::string input = scratch.write("folder/in", as_bytes("precious"));
    std::filesystem::create_symlink(input, scratch.path("soft"));
    std::filesystem::create_hard_link(input, scratch.path("hard"));
    for (const char* name : {"folder/in", "folder/../folder/in", "soft", "hard"}) {
        CHECK(error_of([&] {
                  io::write_file(scratch.path(name), {}, {true, {input}});
              }) == Mentions{"an input is never replaced"});
    }
    CHECK(scratch.text("folder/in") == "precious");
}

TEST_CASE("replacing through a link keeps the link") {
    const Scratch scratch;
    std::filesystem::create_symlink(scratch.write("real", as_bytes("old")), scratch.path("link"));
    io::write_file(scratch.path("link"), as_bytes("new"), {.force = true});
    CHECK(std::filesystem::is_symlink(scratch.path("link")));
    CHECK(scratch.text("real") == "new");
}

TEST_CASE("a folder, or a path in a missing one, is refused as an output") {
    const Scratch scratch;
    CHECK(error_of([&] { io::check_output(scratch.path(), {true}); }) == Mentions{"is a folder"});
    CHECK(error_of([&] { io::check_output(scratch.path("no/out"), {}); }) == Mentions{"no folder"});
}
