#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace takt::tuning {

/// Linear least squares in N unknowns, a row at a time, in fixed memory.
template <std::size_t N>
class LeastSquares {
public:
    /// The N regressors, then the value that they are to explain.
    using Row = std::array<double, N + 1>;

    struct Solution {
        std::array<double, N> weights;
        double squared_error;
        /// The squared length of the part of the last regressor that the others cannot mimic. The variance of its
        /// weight is that of the noise, over this.
        double last_information;
    };

    void add(const Row& row) noexcept {
#pragma GCC unroll 8
        for (std::size_t i = 0; i <= N; ++i) {
#pragma GCC unroll 8
            for (std::size_t j = i; j <= N; ++j) {
                products_[i][j] += row[i] * row[j];
            }
        }
    }

    /// A regressor that adds nothing to those before it gets a weight of 0.
    Solution solve() const noexcept {
        auto reduced = products_;
        for (std::size_t k = 0; k < N; ++k) {
            if (reduced[k][k] <= 1e-11 * products_[k][k]) {
                reduced[k][k] = 0;
                continue;
            }
            for (std::size_t i = k + 1; i <= N; ++i) {
                const double factor = reduced[k][i] / reduced[k][k];
                for (std::size_t j = i; j <= N; ++j) {
                    reduced[i][j] -= factor * reduced[k][j];
                }
            }
        }
        // Below this share of the whole, the error is rounding.
        Solution solution{{}, std::max(reduced[N][N], 1e-13 * products_[N][N]), reduced[N - 1][N - 1]};
        for (std::size_t k = N; k-- > 0;) {
            double rest = reduced[k][N];
            for (std::size_t j = k + 1; j < N; ++j) {
                rest -= reduced[k][j] * solution.weights[j];
            }
            solution.weights[k] = reduced[k][k] > 0 ? rest / reduced[k][k] : 0;
        }
        return solution;
    }

private:
    /// The upper triangle of the normal equations.
    std::array<Row, N + 1> products_{};
};

}  // namespace takt::tuning
