#include "io/modbus/server/framing.hpp"

#include <array>

#include "tests/support/parsers.hpp"
#include "tests/support/property.hpp"

namespace takt::modbus::framing_test {
namespace {

std::optional<std::size_t> size_by(const std::array<std::uint8_t, header_size>& header) { return frame_size(header); }

TEST(Framing, TakesAPduOfOneTo253BytesUnderProtocolZero) {
    EXPECT_EQ(size_by({9, 9, 0, 0, 0, 2}), 8);
    EXPECT_EQ(size_by({9, 9, 0, 0, 0, 254}), 260);
    EXPECT_FALSE(size_by({9, 9, 0, 0, 0, 1}));
    EXPECT_FALSE(size_by({9, 9, 0, 0, 0, 255}));
    EXPECT_FALSE(size_by({9, 9, 0, 0, 1, 2}));
    EXPECT_FALSE(size_by({9, 9, 0, 1, 0, 6}));
}

TEST(Framing, AReplyKeepsTheTransactionAndTheUnit) {
    EXPECT_EQ(reply_frame(Bytes{0x15, 1, 0, 0, 0, 6, 0xFF, 3, 0, 4, 0, 1}, {3, 2, 0, 5}),
              (Bytes{0x15, 1, 0, 0, 0, 5, 0xFF, 3, 2, 0, 5}));
}

/// Close enough to a request to get past the first checks.
Bytes some_pdu() {
    const auto byte = [](int low, int high) { return static_cast<std::uint8_t>(pick(low, high)); };
    const Bytes functions{1, 2, 3, 4, 5, 6, 15, 16, 22, 23, 43, byte(0, 255)};
    Bytes pdu{functions[pick(0, 11)], 0, byte(0, 10), 0, byte(0, 4)};
    if (pdu[0] == 23) {
        pdu.insert(pdu.end(), {0, byte(0, 10), 0, byte(1, 2)});
    }
    if (pdu[0] == 15 || pdu[0] == 16 || pdu[0] == 23) {
        pdu.push_back(static_cast<std::uint8_t>(pdu[0] == 15 ? 1 : 2 * pdu.back()));
        for (int count = pdu.back(); count > 0; --count) {
            pdu.push_back(byte(0, 255));
        }
    }
    if (pick(0, 3) == 0) {
        pdu.resize(pick(1, 12));
        pdu[pick(0, static_cast<int>(pdu.size()) - 1)] = byte(0, 255);
    }
    return pdu;
}

TEST(AnyFrame, GetsOneWholeReplyAndPassesNoLimit) {
    check_property(50, [] {
        std::string stream;
        for (int count = pick(1, 20); count > 0; --count) {
            const Bytes pdu = some_pdu();
            stream += {0, 1, 0, 0, 0, static_cast<char>(pdu.size() + 1), 1};
            stream.append(pdu.begin(), pdu.end());
        }
        exercise_modbus(stream + *rc::gen::arbitrary<std::string>());
    });
}

}  // namespace
}  // namespace takt::modbus::framing_test
