#include "blocks/analysis/identification/model_search.hpp"

#include <gtest/gtest.h>

#include <type_traits>
#include <vector>

#include "tests/support/tuning/processes.hpp"

namespace takt::tuning::model_search_test {
namespace {

static_assert(std::is_trivially_copyable_v<ModelSearch>);

/// Two steps, sampled at uneven times from `first` on.
Fit fitted(const batch::Process& process, Order order, Start start, int first = 0) {
    constexpr double interval = 0.1;
    batch::SampledProcess plant(process, interval);
    std::vector<double> time;
    std::vector<double> output;
    std::vector<double> input;
    for (int i = 0; i < 900; ++i) {
        const double u = (i >= 54 ? 10 : 0) - (i >= 450 ? 15 : 0);
        if (i >= first && (i % 9 == 0 || i % 13 == 0)) {
            time.push_back(i * interval);
            output.push_back(300 + plant.output());
            input.push_back(40 + u);
        }
        plant.step(u);
    }
    ModelSearch search;
    search.start(order, start);
    return search.finish({time, output, time, input});
}

void expect_model(const Model& found, const Model& truth) {
    EXPECT_NEAR(found.gain, truth.gain, 1e-3);
    EXPECT_NEAR(found.lag, truth.lag, 0.03);
    EXPECT_NEAR(found.lag2, truth.lag2, 0.03);
    EXPECT_NEAR(found.delay, truth.delay, 0.01);
    EXPECT_EQ(found.integrating, truth.integrating);
}

TEST(ModelSearch, FindsAFirstOrderProcessAndItsOffset) {
    const Fit fit = fitted({"", {-2}, batch::lags({8}), 3.33}, Order::first, Start::at_rest);
    expect_model(fit.model, {-2, 8, 0, 3.33});
    EXPECT_NEAR(fit.offset, 300, 1e-3);
}

TEST(ModelSearch, FindsASecondOrderProcess) {
    expect_model(fitted({"", {2}, batch::lags({8, 3}), 1.5}, Order::second, Start::at_rest).model, {2, 8, 3, 1.5});
    expect_model(fitted({"", {2}, batch::lags({4, 4}), 0}, Order::second, Start::at_rest).model, {2, 4, 4, 0});
}

TEST(ModelSearch, FindsAnIntegratingProcess) {
    expect_model(fitted({"", {0.1}, {0, 1, 3}, 2}, Order::integrating, Start::at_rest).model, {0.1, 3, 0, 2, true});
}

TEST(ModelSearch, FindsAProcessThatIsNotAtRest) {
    expect_model(fitted({"", {2}, batch::lags({8, 3}), 1.5}, Order::second, Start::moving, 90).model, {2, 8, 3, 1.5});
    expect_model(fitted({"", {0.1}, {0, 1, 3}, 2}, Order::integrating, Start::moving, 90).model, {0.1, 3, 0, 2, true});
}

}  // namespace
}  // namespace takt::tuning::model_search_test
