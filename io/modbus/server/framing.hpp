#pragma once

/// The frames of Modbus TCP. A header has a transaction id, a protocol id and a length, of two bytes each. The length
/// counts what follows it: a unit id and the PDU.

#include "io/modbus/server/pdu.hpp"

namespace takt::modbus {

constexpr std::size_t header_size = 6;
constexpr std::size_t longest_frame = 260;

/// The size of the whole frame. Nothing if this is no Modbus header, and so the stream has lost its framing.
std::optional<std::size_t> frame_size(std::span<const std::uint8_t, header_size> header);

/// Of a whole frame. It has at least its function code.
std::span<const std::uint8_t> pdu_of(std::span<const std::uint8_t> frame);

/// The PDU under the transaction id and unit id of the request's frame.
Bytes reply_frame(std::span<const std::uint8_t> request, const Bytes& pdu);

}  // namespace takt::modbus
