#pragma once

/// Least squares on the simulated response. The gain, the offset and the starting state enter linearly, and are solved
/// for; only the lags and the delay are searched.

#include "blocks/analysis/models/response.hpp"
#include "blocks/analysis/numerics/simplex.hpp"

namespace takt::tuning {

/// An integrating process has one lag besides.
enum class Order : std::uint8_t { first, second, integrating };

/// Whether the process is taken to be steady at the record's start.
enum class Start : std::uint8_t { at_rest, moving };

/// A model laid over a record.
struct Fit {
    Model model;
    Lreal offset = 0;
    /// The weights of those ResponseParts; 0 from rest.
    Lreal slow = 0;
    Lreal fast = 0;
    /// The sum over the record's samples.
    Lreal squared_error = 0;

    double output(const ResponseParts& parts) const noexcept {
        return offset + model.gain * parts.forced + slow * parts.slow + fast * parts.fast;
    }

    static constexpr Declaration declaration{
        "Fit",
        member("model", &Fit::model),
        member("offset", &Fit::offset),
        member("slow", &Fit::slow),
        member("fast", &Fit::fast),
        member("squared_error", &Fit::squared_error),
    };
};

/// The best fit with the lags and delay of `shape`, in one pass over the record.
Fit fit_gain(const Model& shape, const Record& record, Start start) noexcept;

/// Finds the model of one order that fits a record best.
///
/// It is plain data, and works in steps. A step is one pass over the record, and there are at most `most_steps`.
class ModelSearch {
public:
    static constexpr int most_steps = 700;

    /// Begins with a coarse look at every time scale of the record.
    void start(Order order, Start start) noexcept;
    /// Begins near a model, which may be of another order.
    void start_from(const Model& guess, Order order, Start start) noexcept;
    /// The same, but keeps the delay of `guess`. How much worse the fit then is, tells whether that delay is plausible.
    void start_with_delay_of(const Model& guess, Order order, Start start) noexcept;

    /// Whether the search has ended. Give the same record each time, with at least two samples.
    bool step(const Record& record) noexcept;

    /// Takes all the steps that are left.
    const Fit& finish(const Record& record) noexcept;

    /// The best so far.
    const Fit& fit() const noexcept { return best_; }

private:
    enum Stage : Usint { surveying, descending, confirming, done };

    Order order() const noexcept { return static_cast<Order>(order_); }
    double try_shape(const Model& shape, const Record& record) noexcept;
    void descend_from(const Model& guess, double size) noexcept;
    Model shape_at(const Simplex::Point& point, const Record& record) const noexcept;

    Simplex simplex_;
    Fit best_;
    Dint steps_ = 0;
    Usint order_ = 0;
    Usint stage_ = surveying;
    Bool moving_ = false;
    Bool keeps_delay_ = false;

public:
    static constexpr Declaration declaration{
        "ModelSearch",
        member("simplex", &ModelSearch::simplex_),
        member("best", &ModelSearch::best_),
        member("steps", &ModelSearch::steps_),
        member("order", &ModelSearch::order_),
        member("stage", &ModelSearch::stage_),
        member("moving", &ModelSearch::moving_),
        member("keeps_delay", &ModelSearch::keeps_delay_),
    };
};

}  // namespace takt::tuning
