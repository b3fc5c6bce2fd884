/// Digital lines, through libgpiod 1.x.

#include <gpiod.h>

#include <cerrno>

#include "io/field/drivers/card_driver.hpp"
#include "io/field/drivers/cards.hpp"
#include "runtime/description/number_text.hpp"

namespace takt::field {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

int flags_of(const GpioAddress& address) {
    constexpr std::array<int, 4> biases{0, GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE, GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
                                        GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP};
    return biases[static_cast<std::size_t>(address.bias)] |
           (address.active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0);
}

class GpioCard {
public:
    using Address = GpioAddress;

    explicit GpioCard(const std::string& chip) : chip_(gpiod_chip_open_lookup(chip.c_str()), gpiod_chip_close) {
        if (!chip_) {
            throw DeviceError(fmt::format("cannot open GPIO chip {}: {}", chip, last_error()));
        }
    }

    Sample read(const Address& address) {
        const int level = gpiod_line_get_value(claim(address, GPIOD_LINE_REQUEST_DIRECTION_INPUT, 0));
        if (level < 0) {
            throw ChannelError(last_error());
        }
        return {static_cast<Number>(level), Quality::good};
    }

    void write(const Address& address, Number value) {
        const int level = value != 0 ? 1 : 0;
        if (gpiod_line_set_value(claim(address, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, level), level) < 0) {
            throw ChannelError(last_error());
        }
    }

    void release_unused(const DeviceSettings& device) {
        std::erase_if(claims_, [&](const Claim& claim) {
            const auto& channels =
                claim.direction == GPIOD_LINE_REQUEST_DIRECTION_INPUT ? device.inputs : device.outputs;
            const bool is_unused = std::ranges::none_of(channels, [&](const ChannelSettings& channel) {
                return std::get<Address>(channel.address) == claim.address;
            });
            if (is_unused) {
                gpiod_line_release(claim.line);
            }
            return is_unused;
        });
    }

private:
    struct Claim {
        Address address;
        int direction;
        gpiod_line* line;
    };

    /// Claiming an output drives it, so that waits for the first value, and starts with it.
    gpiod_line* claim(const Address& address, int direction, int level) {
        for (const Claim& claim : claims_) {
            if (claim.address == address && claim.direction == direction) {
                return claim.line;
            }
        }
        const std::string& name = address.line;
        const auto offset = number_from<unsigned>(name);
        gpiod_line* line =
            offset ? gpiod_chip_get_line(chip_.get(), *offset) : gpiod_chip_find_line(chip_.get(), name.c_str());
        const gpiod_line_request_config request{"takt", direction, flags_of(address)};
        if (line == nullptr || gpiod_line_request(line, &request, level) < 0) {
            throw ChannelError(fmt::format("cannot claim line {}: {}", name, last_error()));
        }
        claims_.push_back({address, direction, line});
        return line;
    }

    std::unique_ptr<gpiod_chip, void (*)(gpiod_chip*)> chip_;
    std::vector<Claim> claims_;
};

}  // namespace

std::unique_ptr<Driver> make_gpio_driver(const DeviceSettings& device) {
    return std::make_unique<CardDriver<GpioCard>>(device);
}

}  // namespace takt::field
