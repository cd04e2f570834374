#include <doctest/doctest.h>

#include <fstream>
#include <iterator>

#include "tests/support/run_program.hpp"
#include "tests/support/text.hpp"

using namespace tapsmith;
using namespace tapsmith::test;

TEST_CASE("the demo recording gives its programs, one of them only by recovery") {
    const Scratch folder;
    const Outcome digitized =
        run_program(folder, {"digitize", TESTDATA_DIR "/demo.flac", "-o", "demo.tap"});
    CHECK(digitized.status == 0);
    CHECK(digitized.out == Mentions{"2 files: 1 good, 1 mended."});

    REQUIRE(run_program(folder, {"extract", "demo.tap", "-d", "out"}).status == 0);
    std::ifstream original(TESTDATA_DIR "/hello.prg", std::ios::binary);
    CHECK(folder.read("out/HELLO.prg") == Bytes(std::istreambuf_iterator<char>(original), {}));
}
