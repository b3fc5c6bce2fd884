/// What holds for every block in the catalogue, whatever its inputs.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "blocks/core/names.hpp"
#include "tests/blocks/contract.hpp"

namespace takt::properties_test {
namespace {

constexpr std::uint32_t series_length = 6;

/// Outputs that drive an actuator in opposite directions.
constexpr std::array<std::pair<std::string_view, std::string_view>, 8> opposed_outputs{{
    {"OUT_POS", "OUT_NEG"},
    {"Y_POS", "Y_NEG"},
    {"RAISE", "LOWER"},
    {"UP", "DOWN"},
    {"QLMNUP", "QLMNDN"},
    {"QPOS_P", "QNEG_P"},
    {"OPEN", "CLOSE"},
    {"Q_OPEN", "Q_CLOSE"},
}};

struct Leaf {
    std::string name;
    Value initial;
};

/// The elementary pins and members that the outside sets, or those that the block sets.
std::vector<Leaf> leaves_of(const Variant& variant, Role except) {
    std::vector<Leaf> leaves;
    for (const Field& pin : variant.pins) {
        if (pin.role == except || pin.ordinal > series_length) {
            continue;
        }
        if (!pin.is_structure()) {
            leaves.push_back({pin.name, pin.initial});
        }
        for (const Field& member : pin.members) {
            leaves.push_back({pin.name + "." + member.name, member.initial});
        }
    }
    return leaves;
}

template <class T>
T pick(T from, T to) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<T>(from, to));
}

Number any_number(Type type) {
    constexpr Number infinity = std::numeric_limits<Number>::infinity();
    const Number unit = type == Type::TIME ? 1e8 : 1;
    switch (pick(0, 24)) {
        case 0: return lowest(type).number();
        case 1: return highest(type).number();
        case 2: return std::array{std::nanl(""), infinity, -infinity}[pick(0, 3)];
        case 3:
        case 4: return std::ldexp(static_cast<Number>(pick(-9, 10)), pick(-150, 125));
        case 5:
        case 6:
        case 7: return pick(-1, 2);
        case 8:
        case 9: return pick(-200, 0) * unit;
        default: return type == Type::BOOL ? pick(0, 2) : pick(0, 1500) * unit / 8;
    }
}

Time any_dt() {
    constexpr std::array<Time, 8> steps{0s, 100us, 10ms, 10ms, 100ms, 1s, 7s, std::chrono::days(60)};
    return steps[pick<std::size_t>(0, steps.size())];
}

void apply(Rig& rig, const std::vector<PinValue>& settings) {
    for (const PinValue& setting : settings) {
        rig.set(setting.pin, setting.value);
    }
}

/// One variant under test.
class Subject {
public:
    explicit Subject(const BlockType& type)
        : contract_(contract_of(type.name)), variant_(type.variants[pick<std::size_t>(0, type.variants.size())]) {}

    /// Changes a few inputs, or now and then many, and runs.
    void stir(bool allow_non_finite) {
        for (int changes = pick(0, 8) == 0 ? static_cast<int>(inputs_.size()) : pick(0, 4); changes > 0; --changes) {
            const Leaf& input = inputs_[pick<std::size_t>(0, inputs_.size())];
            const Value value = Value::saturated(input.initial.type(), any_number(input.initial.type()));
            if (allow_non_finite || std::isfinite(value.number())) {
                RC_LOG() << input.name << "=" << to_literal(value) << " ";
                rig_.set(input.name, value.number());
            }
        }
        const Time dt = any_dt();
        RC_LOG() << "run " << to_literal(dt) << "\n";
        rig_.run(dt);
    }

    void check_outputs() const {
        if (!rig_.is("EN")) {
            return;
        }
        for (const Leaf& output : outputs_) {
            if (!std::isfinite(rig_[output.name])) {
                RC_FAIL(output.name + " is not finite");
            }
        }
        for (const auto& [raise, lower] : opposed_outputs) {
            RC_ASSERT_FALSE(is_on(raise) && is_on(lower));
        }
        if (rig_.is("ENO")) {
            std::ranges::for_each(contract_.limits, [&](const Limit& limit) { check(limit); });
            const bool keeps_invariant = !contract_.invariant || contract_.invariant(rig_);
            RC_ASSERT(keeps_invariant);
        }
    }

    void check_recovery() {
        Rig fresh(variant_, series_length);
        const bool needs_ones = !runs_well(fresh, false);
        RC_ASSERT(runs_well(rig_, needs_ones));
        check_outputs();
    }

private:
    bool is_on(std::string_view name) const {
        const Field* pin = find_named(variant_.pins, name);
        return pin != nullptr && pin->role != Role::input && pin->type() == Type::BOOL && rig_.is(name);
    }

    void check(const Limit& limit) const {
        const auto [low, high] = std::minmax({rig_[limit.low], rig_[limit.high]});
        const double output = rig_[limit.output];
        if ((!limit.when || limit.when(rig_)) && (output < low || output > high)) {
            RC_FAIL(std::string(limit.output) + " is outside its limits at " + std::to_string(output));
        }
    }

    bool runs_well(Rig& rig, bool with_ones) const {
        for (const Leaf& input : inputs_) {
            rig.set(input.name, with_ones && contract_.good.empty() ? 1 : input.initial.number());
        }
        apply(rig, contract_.good);
        return rig.run_for(30ms).is("ENO");
    }

    const Contract& contract_;
    const Variant& variant_;
    std::vector<Leaf> inputs_ = leaves_of(variant_, Role::output);
    std::vector<Leaf> outputs_ = leaves_of(variant_, Role::input);
    Rig rig_{variant_, series_length};
};

/// Runs with a fixed seed. TAKT_PROPERTY_RUNS asks for a longer search.
void check(const std::function<void()>& property, int runs) {
    const char* asked = std::getenv("TAKT_PROPERTY_RUNS");  // NOLINT(concurrency-mt-unsafe): there is one thread
    rc::detail::TestParams parameters;
    parameters.seed = 61131;
    parameters.maxSuccess = asked != nullptr ? std::stoi(asked) : runs;
    const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
    if (!result.is<rc::detail::SuccessResult>()) {
        const auto* failure =
            result.is<rc::detail::FailureResult>() ? &result.get<rc::detail::FailureResult>() : nullptr;
        ADD_FAILURE() << (failure != nullptr ? failure->description : "RapidCheck gave up");
    }
}

class EveryBlock : public testing::TestWithParam<const BlockType*> {
protected:
    const BlockType& type = *GetParam();
    const Contract& contract = contract_of(type.name);
};

TEST_P(EveryBlock, StaysFiniteKeepsItsLimitsAndRecovers) {
    const bool has_limit_bit = std::ranges::any_of(type.status_bits, [](const StatusBit& bit) {
        return bit.bit == Status::at_low_limit || bit.bit == Status::at_high_limit;
    });
    EXPECT_TRUE(!has_limit_bit || !contract.limits.empty() || contract.invariant) << "its contract names no limit";
    // The work goes with the number of ways in which the inputs can combine.
    const auto runs = static_cast<int>(leaves_of(type.variants.front(), Role::output).size() + type.variants.size());
    check(
        [&] {
            Subject subject(type);
            // A NaN that stays would hide all else, so most sequences have none.
            const bool allow_non_finite = pick(0, 4) == 0;
            for (int scans = pick(1, 8 * std::min(runs, 5)); scans > 0; --scans) {
                subject.stir(allow_non_finite);
                subject.check_outputs();
            }
            subject.check_recovery();
        },
        3 * runs);
}

INSTANTIATE_TEST_SUITE_P(Catalogue, EveryBlock, testing::ValuesIn([] {
                             std::vector<const BlockType*> types;
                             for (const BlockType& type : catalogue().types()) {
                                 types.push_back(&type);
                             }
                             return types;
                         }()),
                         [](const auto& test) { return std::string(test.param->name); });

TEST(EveryController, ReturnsFromManualWithoutABump) {
    for (const BlockType& type : catalogue().types()) {
        const std::optional<Bumpless>& how = contract_of(type.name).bumpless;
        if (!how) {
            continue;
        }
        SCOPED_TRACE(type.name);
        check(
            [&] {
                Rig rig(type.name);
                apply(rig, how->tuning);
                const auto wander = [&](const std::vector<PinValue>& mode) {
                    apply(rig, mode);
                    for (int moves = pick(1, 5); moves > 0; --moves) {
                        rig.set(how->pv, pick(0, 101) * how->percent)
                            .set(how->sp, pick(0, 101) * how->percent)
                            .run_for(1s, 100ms);
                    }
                };
                wander(how->automatic);
                wander(how->manual);
                const double by_hand = pick(5, 96) * how->percent;
                rig.set(how->manual_value, by_hand).run_for(20s, 100ms);
                apply(rig, how->automatic);
                // In 10 ms the integral moves by at most 5 * 100 * 0.01/60.
                RC_ASSERT(std::abs(rig.run(10ms)[how->output] - by_hand) <= 0.1 * how->percent);
            },
            20);
    }
}

}  // namespace
}  // namespace takt::properties_test
