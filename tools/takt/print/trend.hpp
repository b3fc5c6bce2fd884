#pragma once

#include <string>
#include <vector>

namespace takt {

/// One signal over time, in bounded memory. Of each column of the picture it keeps the first, last, least and
/// greatest sample, which draw the same line as all of them would.
class Curve {
public:
    static constexpr std::size_t columns = 900;

    struct Label {
        std::string name;
        std::string unit;
        bool is_bool = false;
    };

    /// A value that is not finite is a gap.
    struct Sample {
        double seconds;
        double value;
    };

    /// The picture spans this many seconds, from 0.
    Curve(Label label, double duration) : label_(std::move(label)), duration_(duration) {}

    /// Samples come in order of time.
    void add(Sample sample);

    const Label& label() const { return label_; }
    /// Those that it has kept, in order of time.
    std::vector<Sample> samples() const;

private:
    Label label_;
    double duration_;
    std::vector<Sample> finished_;
    /// The samples kept of the column that is being filled, one for each reason to keep one.
    std::vector<Sample> open_;
    std::size_t open_column_ = 0;
};

struct Trend {
    /// More would not be readable.
    static constexpr std::size_t most_curves = 40;

    std::string title;
    double duration = 0;
    std::vector<Curve> curves;
};

}  // namespace takt
