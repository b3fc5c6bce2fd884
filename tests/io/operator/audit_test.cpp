#include "io/operator/audit.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <thread>

#include "io/operator/rotating_file.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::audit_test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::SizeIs;

class AuditLog : public testing::Test {
protected:
    /// Without their times.
    std::vector<std::string> lines(const std::string& name = "audit.log") const {
        std::vector<std::string> found;
        std::ifstream file(folder / name);
        for (std::string line; std::getline(file, line);) {
            found.push_back(line.substr(line.find('\t') + 1));
        }
        return found;
    }

    ScratchFolder scratch;
    std::filesystem::path folder = scratch.path;
};

TEST_F(AuditLog, ACyclicWriteHidesNoOtherActionOfItsStation) {
    {
        Audit audit(folder, {.changes_in_a_row = 2, .interval = 1h});
        for (Dint beat = 0; beat < 1000; ++beat) {
            audit.write("modbus 10.0.0.7", "BEAT", Value(beat), Value(beat + 1));
            audit.write("modbus 10.0.0.7", "SP", Value(50), Value(50));
        }
        audit.write("modbus 10.0.0.7", "SP", Value(50), Value(60));
        audit.write("modbus 10.0.0.8", "BEAT", Value(1000), Value(0));
    }
    EXPECT_THAT(
        lines(),
        ElementsAre("modbus 10.0.0.7\twrite BEAT 0 -> 1", "modbus 10.0.0.7\twrite SP 50 -> 50",
                    "modbus 10.0.0.7\twrite BEAT 1 -> 2", "modbus 10.0.0.7\twrite SP 50 -> 60",
                    "modbus 10.0.0.8\twrite BEAT 1000 -> 0",
                    "modbus 10.0.0.7\tleft out 1997 of its writes: 998 to BEAT (last 1000), 999 to SP (last 60)"));
}

TEST_F(AuditLog, AScriptIsOneSourceWhateverItsProcesses) {
    {
        Audit audit(folder, {.changes_in_a_row = 1, .interval = 1h});
        audit.write("socket alice (pid 1)", "SP", Value(0), Value(1));
        audit.write("socket alice (pid 2)", "SP", Value(1), Value(2));
    }
    EXPECT_THAT(lines(), ElementsAre("socket alice (pid 1)\twrite SP 0 -> 1",
                                     "socket alice\tleft out 1 of its writes: 1 to SP (last 2)"));
}

TEST_F(AuditLog, APointThatHasRestedIsRecordedAgain) {
    Audit audit(folder, {.changes_in_a_row = 1, .interval = 5ms});
    audit.write("web", "SP", Value(0), Value(1));
    for (int tries = 0; tries < 500 && std::ranges::count(lines(), "web\twrite SP 1 -> 2") == 0; ++tries) {
        audit.write("web", "SP", Value(1), Value(2));
        std::this_thread::sleep_for(30ms);
    }
    EXPECT_THAT(lines(), Contains("web\twrite SP 1 -> 2"));
}

TEST_F(AuditLog, RecordsFromManyThreadsAreAllKept) {
    {
        Audit audit(folder);
        std::array<std::jthread, 4> threads;
        for (std::jthread& thread : threads) {
            thread = std::jthread([&] {
                for (int i = 0; i < 500; ++i) {
                    audit.record("SIGHUP", "reload");
                }
            });
        }
    }
    EXPECT_THAT(lines(), SizeIs(2000));
}

TEST_F(AuditLog, AUsersTextStaysInItsField) {
    Audit(folder).record("web a\tb", "reload x\ny\x1b");
    EXPECT_THAT(lines(), ElementsAre("web a b\treload x y "));
}

TEST_F(AuditLog, LinesWaitWhileTheFileCannotBeWritten) {
    std::filesystem::create_directory(folder / "audit.log");
    {
        Audit audit(folder);
        audit.record("watchdog", "first");
        std::this_thread::sleep_for(20ms);
        audit.record("watchdog", "second");
        std::filesystem::remove(folder / "audit.log");
    }
    EXPECT_THAT(lines(), ElementsAre("watchdog\tfirst", "watchdog\tsecond"));
}

TEST_F(AuditLog, AFullFileMovesOnAndTheOldestGoes) {
    RotatingFile file(folder / "log", 4, 2);
    for (std::string line : {"a\n", "b\n", "c\n", "d\n", "e\n", "f\n", "g\n"}) {
        file.append(line);
    }
    EXPECT_THAT(lines("log"), ElementsAre("g"));
    EXPECT_THAT(lines("log.1"), ElementsAre("e", "f"));
    EXPECT_THAT(lines("log.2"), ElementsAre("c", "d"));
    EXPECT_FALSE(exists(folder / "log.3"));
}

}  // namespace
}  // namespace takt::audit_test
