#include "tests/support/tuning/processes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

namespace takt::batch {
namespace {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

Polynomial product(const Polynomial& a, const Polynomial& b) {
    Polynomial result(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) {
            result[i + j] += a[i] * b[j];
        }
    }
    return result;
}

std::complex<double> value_at(const Polynomial& polynomial, std::complex<double> s) {
    return std::accumulate(polynomial.rbegin(), polynomial.rend(), std::complex<double>(),
                           [&](std::complex<double> sum, double coefficient) { return sum * s + coefficient; });
}

std::string text(const auto&... parts) {
    std::ostringstream stream;
    (stream << ... << parts);
    return stream.str();
}

std::vector<Process> make_processes() {
    const Vector times{0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.3, 1.5, 2, 4, 6, 8, 10, 20, 50, 100, 200, 500};
    const Vector delays{0.01, 0.02, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 1};
    std::vector<Process> all;
    for (const double t : times) {
        all.push_back({text("P1 T=", t), {1}, lags({t}), 1});
    }
    all.push_back({"P1 T=1000", {1}, lags({1000}), 1});
    all.push_back({"P2 T=0.01", {1}, lags({0.01, 0.01}), 1});
    for (const double t : times) {
        all.push_back({text("P2 T=", t), {1}, lags({t, t}), 1});
    }
    for (const double t : {0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 2.0, 5.0, 10.0}) {
        all.push_back({text("P3 T=", t), {1}, lags({1, t, t})});
    }
    for (std::size_t n = 3; n <= 8; ++n) {
        all.push_back({text("P4 n=", n), {1}, lags(Vector(n, 1))});
    }
    for (int tenths = 1; tenths <= 9; ++tenths) {
        const double a = tenths / 10.0;
        all.push_back({text("P5 a=", a), {1}, lags({1, a, a * a, a * a * a})});
    }
    for (const double l : delays) {
        all.push_back({text("P6 L=", l), {1}, product({0, 1}, lags({1 - l})), l});
    }
    for (const double t : {1, 2, 5, 10}) {
        for (const double l : delays) {
            all.push_back({text("P7 T=", t, " L=", l), {t}, lags({t, 1 - l}), l});
        }
    }
    for (int tenths = 1; tenths <= 11; ++tenths) {
        const double a = tenths / 10.0;
        all.push_back({text("P8 a=", a), {1, -a}, lags({1, 1, 1})});
    }
    for (int tenths = 1; tenths <= 10; ++tenths) {
        const double t = tenths / 10.0;
        all.push_back({text("P9 T=", t), {1}, product(lags({1}), {1, 1.4 * t, t * t})});
    }
    return all;
}

Matrix product(const Matrix& a, const Matrix& b, double factor) {
    Matrix result(a.size(), Vector(a.size()));
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < a.size(); ++j) {
            for (std::size_t k = 0; k < a.size(); ++k) {
                result[i][j] += a[i][k] * b[k][j] * factor;
            }
        }
    }
    return result;
}

/// exp(a * time), by Taylor's series over a short time, and then squaring.
Matrix exponential(const Matrix& a, double time) {
    double norm = 0;
    for (const Vector& row : a) {
        norm = std::accumulate(row.begin(), row.end(), norm, [](double sum, double x) { return sum + std::abs(x); });
    }
    const int squarings = std::ilogb(1 + norm * time) + 2;
    Matrix sum(a.size(), Vector(a.size()));
    for (int term = 14; term > 0; --term) {
        sum = product(a, sum, std::ldexp(time, -squarings) / term);
        for (std::size_t i = 0; i < a.size(); ++i) {
            sum[i][i] += 1;
        }
    }
    for (int i = 0; i < squarings; ++i) {
        sum = product(sum, sum, 1);
    }
    return sum;
}

/// The companion form of 1/denominator, with the input as one more state that stays constant.
Matrix companion(const Polynomial& denominator) {
    const std::size_t order = denominator.size() - 1;
    Matrix a(order + 1, Vector(order + 1));
    for (std::size_t i = 0; i < order; ++i) {
        a[i][i + 1] = 1;
        a[order - 1][i] = -denominator[i] / denominator.back();
    }
    a[order - 1][order] = 1 / denominator.back();
    return a;
}

}  // namespace

double Process::residence_time() const {
    const auto time_of = [](const Polynomial& p, std::size_t first) {
        return first + 1 < p.size() ? p[first + 1] / p[first] : 0;
    };
    return delay + time_of(denominator, integrating() ? 1 : 0) - time_of(numerator, 0);
}

std::complex<double> Process::at(double frequency) const {
    const std::complex<double> s(0, frequency);
    return value_at(numerator, s) / value_at(denominator, s) * std::exp(-delay * s);
}

Polynomial lags(const std::vector<double>& times) {
    Polynomial result{1};
    for (const double time : times) {
        if (time > 0) {
            result = product(result, Polynomial{1, time});
        }
    }
    return result;
}

const std::vector<Process>& all_processes() {
    static const std::vector<Process> all = make_processes();
    return all;
}

SampledProcess::SampledProcess(const Process& process, double interval)
    : output_weights_(process.numerator), state_(process.denominator.size() - 1), next_state_(state_) {
    const double whole_intervals = std::floor(process.delay / interval);
    const double rest = std::clamp(process.delay - whole_intervals * interval, 0.0, interval);
    inputs_.resize(static_cast<std::size_t>(whole_intervals) + 1);

    const Matrix a = companion(process.denominator);
    const Matrix whole = exponential(a, interval);
    const Matrix newer = exponential(a, interval - rest);
    for (std::size_t i = 0; i < state_.size(); ++i) {
        transition_.emplace_back(whole[i].begin(), whole[i].end() - 1);
        from_newer_.push_back(newer[i].back());
        from_older_.push_back(whole[i].back() - newer[i].back());
    }
}

double SampledProcess::output() const {
    return std::inner_product(output_weights_.begin(), output_weights_.end(), state_.begin(), 0.0);
}

double SampledProcess::step(double input) {
    inputs_.push_back(input);
    for (std::size_t i = 0; i < state_.size(); ++i) {
        const double forced = from_older_[i] * inputs_[0] + from_newer_[i] * inputs_[1];
        next_state_[i] = std::inner_product(state_.begin(), state_.end(), transition_[i].begin(), forced);
    }
    inputs_.pop_front();
    state_.swap(next_state_);
    return output();
}

}  // namespace takt::batch
