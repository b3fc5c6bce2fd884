#pragma once

#include <memory>
#include <span>
#include <stdexcept>

#include "io/field/settings.hpp"

namespace takt::field {

/// The device as a whole did not answer, or answered nonsense.
class DeviceError : public std::runtime_error {
public:
    explicit DeviceError(const std::string& reason, bool timed_out = false)
        : runtime_error(reason), timed_out_(timed_out) {}

    bool timed_out() const { return timed_out_; }

private:
    bool timed_out_;
};

struct Sample {
    Number raw = 0;
    /// `good` means only that `raw` was read: its range is judged later.
    Quality quality = Quality::no_reading;
};

/// One device's protocol. It runs on its link's thread and may wait. It opens what it needs when it needs it, and
/// again after a DeviceError. Both calls return why the device refused a part, or nothing if it refused none.
class Driver {
public:
    virtual ~Driver() = default;

    /// Fills one sample for each input.
    virtual std::string read(std::span<Sample> inputs) = 0;

    /// Writes the outputs that have a raw value.
    virtual std::string write(std::span<const std::optional<Number>> outputs) = 0;

    /// Goes on with other channels of the same device. What stays is not disturbed, and the rest is released. The old
    /// settings are not used again.
    virtual void change(const DeviceSettings& device) = 0;

    /// Changes whenever the link was opened anew, perhaps for another device on it.
    virtual Ulint openings() const { return 0; }
};

}  // namespace takt::field
