#include "io/modbus/server/framing.hpp"

#include <algorithm>

namespace takt::modbus {
namespace {

constexpr std::size_t pdu_start = header_size + 1;

}  // namespace

std::optional<std::size_t> frame_size(std::span<const std::uint8_t, header_size> header) {
    const std::size_t size = header_size + (header[4] << 8U | header[5]);
    const bool is_modbus = header[2] == 0 && header[3] == 0;
    return is_modbus && size > pdu_start && size <= longest_frame ? std::optional(size) : std::nullopt;
}

std::span<const std::uint8_t> pdu_of(std::span<const std::uint8_t> frame) { return frame.subspan(pdu_start); }

Bytes reply_frame(std::span<const std::uint8_t> request, const Bytes& pdu) {
    Bytes bytes(pdu_start + pdu.size());
    std::ranges::copy(pdu, std::copy_n(request.begin(), pdu_start, bytes.begin()));
    bytes[4] = 0;
    bytes[5] = static_cast<std::uint8_t>(bytes.size() - header_size);
    return bytes;
}

}  // namespace takt::modbus
