#include "tools/takt/print/trend_svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "blocks/core/value.hpp"
#include "tools/takt/print/escaping.hpp"

namespace takt {
namespace {

// Lengths are in pixels.
constexpr double left = 90;
constexpr double right = left + Curve::columns;
constexpr double page_width = right + 40;
constexpr double panel_height = 200;
constexpr double lane_height = 20;
constexpr double line_height = 20;
constexpr double character_width = 8.5;

/// After Okabe and Ito, whose colours the colour-blind can tell apart.
constexpr std::array<std::string_view, 7> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                  "#e69f00", "#56b4e9", "#000000"};

/// Maps values to pixels. It counts in `Number`, since the span of two doubles may be beyond a double.
struct Axis {
    Number low;
    Number high;
    double low_pixel;
    double high_pixel;

    double pixel(Number value) const {
        return low_pixel + static_cast<double>((value - low) / (high - low)) * (high_pixel - low_pixel);
    }

    /// At most `most` + 1 multiples of 1, 2 or 5 times a power of ten.
    std::vector<Number> ticks(int most) const {
        const Number least_step = (high - low) / most;
        const Number decade = std::pow(Number{10}, std::floor(std::log10(least_step)));
        constexpr std::array factors{1, 2, 5, 10};
        const Number step = decade * *std::find_if(factors.begin(), factors.end() - 1,
                                                   [&](int factor) { return factor * decade >= least_step; });
        constexpr Number slack = 1e-6;
        std::vector<Number> values;
        for (auto count = std::llround(std::ceil(low / step)); count <= std::llround(std::floor(high / step + slack));
             ++count) {
            values.push_back(static_cast<Number>(count) * step);
        }
        return values;
    }
};

std::string tick_label(Number value) { return fmt::format("{:.8g}", value); }

struct TimeUnit {
    std::string_view name;
    double seconds;
};

/// The longest of which the run has five.
TimeUnit time_unit(double duration) {
    constexpr std::array<TimeUnit, 5> units{{{"d", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}, {"ms", 0.001}}};
    return *std::find_if(units.begin(), units.end() - 1,
                         [&](const TimeUnit& unit) { return duration >= 5 * unit.seconds; });
}

/// Curves that share a unit and an axis, with no two in one colour.
using Panel = std::vector<const Curve*>;

std::vector<Panel> panels_of(const Trend& trend) {
    std::vector<Panel> panels;
    for (const Curve& curve : trend.curves) {
        if (!curve.label().is_bool) {
            const auto found = std::ranges::find_if(panels, [&](const Panel& panel) {
                return panel.size() < colours.size() && panel.front()->label().unit == curve.label().unit;
            });
            (found != panels.end() ? *found : panels.emplace_back()).push_back(&curve);
        }
    }
    return panels;
}

Axis value_axis(const Panel& panel, double top) {
    Number low = std::numeric_limits<Number>::infinity();
    Number high = -low;
    for (const Curve* curve : panel) {
        for (const auto [seconds, value] : curve->samples()) {
            if (std::isfinite(value)) {
                low = std::min<Number>(low, value);
                high = std::max<Number>(high, value);
            }
        }
    }
    if (low > high) {
        low = high = 0;
    }
    // The second term keeps the ticks far enough apart for their labels to differ.
    const Number margin = std::max((high - low) / 20, std::abs(high) * (low == high ? 0.1L : 1e-6L));
    return {low - (margin > 0 ? margin : 1), high + (margin > 0 ? margin : 1), top + panel_height, top};
}

/// Draws from the top of the page downwards.
class Drawing {
public:
    void begin_trend(const Trend& trend) {
        unit_ = time_unit(trend.duration);
        time_ = {0, trend.duration > 0 ? trend.duration / unit_.seconds : 1, left, right};
        y_ += 1.5 * line_height;
        add_text(left, y_, trend.title, R"( font-size="16" font-weight="bold")");
        y_ += line_height / 2;
    }

    void add_panel(const Panel& panel) {
        add_legend(panel);
        const Axis axis = value_axis(panel, y_);
        for (const Number tick : axis.ticks(8)) {
            add_grid_line(fmt::format("M{} {:.1f}H{}", left, axis.pixel(tick), right));
            add_text(left - 8, axis.pixel(tick) + 4, tick_label(tick), R"( text-anchor="end")");
        }
        add_frame(panel_height);
        for (std::size_t i = 0; i < panel.size(); ++i) {
            add_curve(*panel[i], axis, colours[i]);
        }
    }

    void add_lane(const Curve& curve) {
        y_ += line_height;
        add_text(left, y_ - 5, curve.label().name);
        const Axis axis{0, 1, y_ + lane_height - 3, y_ + 3};
        add_text(left - 8, y_ + 8, "1", R"( text-anchor="end" font-size="9")");
        add_text(left - 8, y_ + lane_height, "0", R"( text-anchor="end" font-size="9")");
        add_frame(lane_height);
        add_curve(curve, axis, colours.front());
    }

    void add_time_axis() {
        y_ += line_height;
        for (const Number tick : time_ticks()) {
            add_text(time_.pixel(tick), y_, tick_label(tick), R"( text-anchor="middle")");
        }
        y_ += line_height;
        add_text((left + right) / 2, y_, fmt::format("time ({})", unit_.name), R"( text-anchor="middle")");
    }

    std::string finish() && {
        return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}"
 font-family="sans-serif" font-size="12" fill="#222">
<rect width="{0}" height="{1}" fill="#fff"/>
{2}</svg>
)",
                           page_width, y_ + line_height, body_);
    }

private:
    std::vector<Number> time_ticks() const { return time_.ticks(12); }

    void add_text(double x, double y, std::string_view text, std::string_view attributes = "") {
        body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", x, y, attributes, xml_text(text));
    }

    void add_grid_line(std::string_view path) { body_ += fmt::format("<path d=\"{}\" stroke=\"#e4e4e4\"/>\n", path); }

    void add_legend(const Panel& panel) {
        constexpr double key_width = 18;
        y_ += 1.4 * line_height;
        add_text(left - 8, y_, panel.front()->label().unit, R"( text-anchor="end" font-weight="bold")");
        double x = left;
        for (std::size_t i = 0; i < panel.size(); ++i) {
            const std::string& name = panel[i]->label().name;
            const double width = 2 * key_width + character_width * static_cast<double>(name.size());
            if (x > left && x + width > page_width) {
                x = left;
                y_ += line_height;
            }
            body_ += fmt::format("<path d=\"M{:.1f} {:.1f}h{}\" stroke=\"{}\" stroke-width=\"3\"/>\n", x, y_ - 4,
                                 key_width, colours[i]);
            add_text(x + key_width + 5, y_, name);
            x += width;
        }
        y_ += line_height / 2;
    }

    void add_frame(double height) {
        for (const Number tick : time_ticks()) {
            add_grid_line(fmt::format("M{:.1f} {}v{}", time_.pixel(tick), y_, height));
        }
        body_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#aaa\"/>\n",
                             left, y_, right - left, height);
        y_ += height;
    }

    void add_curve(const Curve& curve, const Axis& axis, std::string_view colour) {
        body_ += fmt::format(
            "<path fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\" stroke-linejoin=\"round\" "
            "stroke-linecap=\"round\" d=\"{}\"><title>{}</title></path>\n",
            colour, steps(curve.samples(), axis), xml_text(curve.label().name));
        if (const std::string marks = gap_marks(curve.samples(), axis.high_pixel); !marks.empty()) {
            body_ += fmt::format("<path class=\"gaps\" stroke=\"{}\" stroke-width=\"3\" d=\"{}\"/>\n", colour, marks);
        }
    }

    double pixel_at(double seconds) const { return time_.pixel(seconds / unit_.seconds); }

    /// A gap may be too narrow to see.
    std::string gap_marks(const std::vector<Curve::Sample>& samples, double top) const {
        std::string path;
        bool in_gap = false;
        for (const auto [seconds, value] : samples) {
            if (!in_gap && !std::isfinite(value)) {
                path += fmt::format("M{:.1f} {:.0f}v8", pixel_at(seconds), top - 4);
            }
            in_gap = !std::isfinite(value);
        }
        return path;
    }

    std::string steps(const std::vector<Curve::Sample>& samples, const Axis& axis) const {
        std::string path;
        // The height of the line so far, as it was written; empty in a gap.
        std::string level;
        for (const auto [seconds, value] : samples) {
            const std::string y = std::isfinite(value) ? fmt::format("{:.1f}", axis.pixel(value)) : "";
            if (y != level) {
                path += level.empty() ? fmt::format("M{:.1f} {}", pixel_at(seconds), y)
                                      : fmt::format("H{:.1f}{}{}", pixel_at(seconds), y.empty() ? "" : "V", y);
                level = y;
            }
        }
        return level.empty() ? path : fmt::format("{}H{:.1f}", path, pixel_at(samples.back().seconds));
    }

    TimeUnit unit_{};
    Axis time_{};
    std::string body_;
    double y_ = 0;
};

}  // namespace

std::string trend_svg(const Trend& trend) { return trend_svg(std::span(&trend, 1)); }

std::string trend_svg(std::span<const Trend> trends) {
    Drawing drawing;
    for (const Trend& trend : trends) {
        drawing.begin_trend(trend);
        for (const Panel& panel : panels_of(trend)) {
            drawing.add_panel(panel);
        }
        for (const Curve& curve : trend.curves) {
            if (curve.label().is_bool) {
                drawing.add_lane(curve);
            }
        }
        drawing.add_time_axis();
    }
    return std::move(drawing).finish();
}

}  // namespace takt
