/// Acquisition cards, through comedilib.

#include <comedilib.h>

#include <cmath>

#include "io/field/drivers/card_driver.hpp"
#include "io/field/drivers/cards.hpp"

namespace takt::field {
namespace {

std::string last_comedi_error() { return comedi_strerror(comedi_errno()); }

unsigned reference_of(const ComediAddress& address) {
    return std::array<unsigned, 3>{AREF_GROUND, AREF_COMMON, AREF_DIFF}[static_cast<std::size_t>(address.reference)];
}

class ComediCard {
public:
    using Address = ComediAddress;

    explicit ComediCard(const std::string& file) : card_(comedi_open(file.c_str()), comedi_close) {
        if (!card_) {
            throw DeviceError(fmt::format("cannot open {}: {}", file, last_comedi_error()));
        }
    }

    Sample read(const Address& address) const {
        const Converter adc = find(address, COMEDI_SUBD_AI);
        lsampl_t data = 0;
        if (comedi_data_read_delayed(card_.get(), adc.subdevice, address.channel, address.card_range,
                                     reference_of(address), &data, static_cast<unsigned>(address.settle.count())) < 0) {
            throw ChannelError(last_comedi_error());
        }
        // At the ends of its range a converter is saturated, and comedi_to_phys gives NaN or a number by a global
        // setting. Only 0 on a range that starts at zero is also an honest reading.
        const Number value = std::lerp(adc.range->min, adc.range->max, static_cast<double>(data) / adc.maxdata);
        if (data == 0 && adc.range->min != 0) {
            return {value, Quality::under_range};
        }
        return {value, data >= adc.maxdata ? Quality::over_range : Quality::good};
    }

    void write(const Address& address, Number value) const {
        const Converter dac = find(address, COMEDI_SUBD_AO);
        const lsampl_t data = comedi_from_phys(static_cast<double>(value), dac.range, dac.maxdata);
        if (comedi_data_write(card_.get(), dac.subdevice, address.channel, address.card_range, reference_of(address),
                              data) < 0) {
            throw ChannelError(last_comedi_error());
        }
    }

private:
    struct Converter {
        unsigned subdevice;
        comedi_range* range;
        lsampl_t maxdata;
    };

    Converter find(const Address& address, int type) const {
        const int found = comedi_find_subdevice_by_type(card_.get(), type, address.subdevice.value_or(0));
        const auto subdevice = static_cast<unsigned>(found);
        if (found < 0 || subdevice != address.subdevice.value_or(subdevice)) {
            throw ChannelError(
                fmt::format("the card has no such analog {} subdevice", type == COMEDI_SUBD_AI ? "input" : "output"));
        }
        const Converter converter{subdevice,
                                  comedi_get_range(card_.get(), subdevice, address.channel, address.card_range),
                                  comedi_get_maxdata(card_.get(), subdevice, address.channel)};
        if (converter.range == nullptr || converter.maxdata == 0) {
            throw ChannelError(
                fmt::format("the card has no channel {} with range {}", address.channel, address.card_range));
        }
        return converter;
    }

    std::unique_ptr<comedi_t, int (*)(comedi_t*)> card_;
};

}  // namespace

std::unique_ptr<Driver> make_comedi_driver(const DeviceSettings& device) {
    return std::make_unique<CardDriver<ComediCard>>(device);
}

}  // namespace takt::field
