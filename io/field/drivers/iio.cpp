/// Linux Industrial I/O, through libiio's local back end.

#include <iio.h>

#include <cerrno>
#include <cmath>

#include "io/field/drivers/card_driver.hpp"
#include "io/field/drivers/cards.hpp"
#include "runtime/description/number_text.hpp"

namespace takt::field {
namespace {

/// libiio's own numeric helpers take a garbled number's leading digits, so the text is parsed here.
double attribute(const iio_channel* channel, const char* name, std::optional<double> if_missing = {}) {
    if (if_missing && iio_channel_find_attr(channel, name) == nullptr) {
        return *if_missing;
    }
    std::array<char, 64> buffer{};
    if (const ssize_t size = iio_channel_attr_read(channel, name, buffer.data(), buffer.size() - 1); size < 0) {
        throw ChannelError(
            fmt::format("cannot read its {}: {}", name, std::generic_category().message(static_cast<int>(-size))));
    }
    const auto number = number_from<double>(buffer.data());
    if (!number) {
        throw ChannelError(fmt::format("its {} is not a number", name));
    }
    return *number;
}

/// The kernel gives millivolts and milliamperes. Takt's signals are volts and milliamperes.
double unit_of(const iio_channel* channel) { return iio_channel_get_type(channel) == IIO_VOLTAGE ? 1000 : 1; }

class IioCard {
public:
    using Address = IioAddress;

    /// By name or label, since the numbers change from boot to boot.
    explicit IioCard(const std::string& wanted) : context_(iio_create_local_context(), iio_context_destroy) {
        if (!context_) {
            throw DeviceError(fmt::format("cannot list the IIO devices: {}", std::generic_category().message(errno)));
        }
        for (unsigned i = 0; i < iio_context_get_devices_count(context_.get()); ++i) {
            const iio_device* device = iio_context_get_device(context_.get(), i);
            const auto matches = [&](const char* text) { return text != nullptr && wanted == text; };
            if ((matches(iio_device_get_name(device)) || matches(iio_device_get_label(device))) &&
                std::exchange(device_, device) != nullptr) {
                throw DeviceError(fmt::format("several IIO devices are called {}; give each a label", wanted));
            }
        }
        if (device_ == nullptr) {
            throw DeviceError(fmt::format("no IIO device has the name or label {}", wanted));
        }
    }

    Sample read(const Address& address) const {
        const iio_channel* channel = find(address, false);
        const double value =
            iio_channel_find_attr(channel, "input") != nullptr
                ? attribute(channel, "input")
                : (attribute(channel, "raw") + attribute(channel, "offset", 0)) * attribute(channel, "scale", 1);
        return {value / unit_of(channel), Quality::good};
    }

    void write(const Address& address, Number value) const {
        const iio_channel* channel = find(address, true);
        const auto raw = Value::nearest(
            Type::LINT, value * unit_of(channel) / attribute(channel, "scale", 1) - attribute(channel, "offset", 0));
        const ssize_t result = raw ? iio_channel_attr_write(channel, "raw", to_decimal(*raw).c_str()) : -ERANGE;
        if (result < 0) {
            throw ChannelError(
                fmt::format("cannot write it: {}", std::generic_category().message(static_cast<int>(-result))));
        }
    }

private:
    const iio_channel* find(const Address& address, bool output) const {
        const iio_channel* channel = iio_device_find_channel(device_, address.channel.c_str(), output);
        if (channel == nullptr) {
            throw ChannelError(fmt::format("there is no {} channel {}", output ? "output" : "input", address.channel));
        }
        return channel;
    }

    std::unique_ptr<iio_context, void (*)(iio_context*)> context_;
    const iio_device* device_ = nullptr;
};

}  // namespace

std::unique_ptr<Driver> make_iio_driver(const DeviceSettings& device) {
    return std::make_unique<CardDriver<IioCard>>(device);
}

}  // namespace takt::field
