#include "tests/support/parsers.hpp"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "config/csv/stimulus.hpp"
#include "config/csv/time_column.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"
#include "io/modbus/server/framing.hpp"
#include "io/modbus/server/responder.hpp"
#include "tests/support/simulation.hpp"

namespace takt {
namespace {

const std::string small_plant = R"(
variables:
  A: {type: REAL, init: 60, min: 0, max: 100}
  L: {type: LREAL, init: -0.5}
  N: {type: INT, init: -32768}
  D: DINT
  W: {type: WORD, init: 16#12}
  T: {type: TIME, init: 1s}
  GO: {type: BOOL, init: true}
  TRIP: BOOL
modbus:
  holding: {0: A, 2: {point: N, min: -5, max: 5}, 3: W, 4: D, 6: T, 8: {point: L, as: INT, scale: 10}, 9: GO}
  input: {0: p.lag.Y}
  coils: {0: GO, 1: TRIP, 2: W.3}
programs:
  p:
    blocks:
      tick: {type: SAMPLETM, INTERVAL: 40ms}
      lag: {type: LAG, X: A, LAG: 1s}
)";

void require(bool holds, const char* promise) {
    if (!holds) {
        throw std::logic_error(promise);
    }
}

void check_outcome(bool accepted, const Diagnostics& diagnostics) {
    require(accepted != diagnostics.failed(), "input is refused exactly when there is an error");
    // This throws unless the report is UTF-8.
    boost::locale::conv::utf_to_utf<char>(diagnostics.report(), boost::locale::conv::stop);
}

std::string yaml_quoted(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        const bool plain = static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\';
        quoted += plain ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<int>(c));
    }
    return quoted + '"';
}

void read_as_stimulus(std::string_view bytes) {
    static const Project project = load(small_plant);
    Diagnostics diagnostics;
    const auto file = decode_source("t.csv", bytes, diagnostics);
    const auto stimulus = file ? read_stimulus(*file, project.application, diagnostics) : std::nullopt;
    check_outcome(stimulus.has_value(), diagnostics);
    Time last{};
    for (const auto& [time, index, value] : stimulus.value_or(Stimulus{}).changes) {
        require(std::exchange(last, time) <= time, "changes are in order of time, from 0");
        require(value.type() == stimulus->points.at(index).type, "a value has the type of its point");
    }
}

void read_as_numbers(std::string_view bytes) {
    Diagnostics diagnostics;
    if (const auto file = decode_source("t.csv", bytes, diagnostics)) {
        csv::Reader reader(*file, {}, diagnostics);
        csv::TimeColumn times(0, reader, diagnostics);
        while (const csv::Row* row = reader.next()) {
            require(times.read(*row) || diagnostics.failed(), "a row has a time or an error");
            const auto number = reader.number(row->back());
            require(number ? std::isfinite(*number) : diagnostics.failed(), "a cell has a number or an error");
        }
    }
    check_outcome(!diagnostics.failed(), diagnostics);
}

}  // namespace

void exercise_literal(std::string_view text) {
    Diagnostics diagnostics;
    const auto literal = parse_literal(text, {}, diagnostics);
    require(literal.has_value() != diagnostics.failed(), "a literal is refused exactly when there is an error");
    if (!literal) {
        return;
    }
    require(looks_like_literal(text), "no literal is taken for a name");
    for (const Type type : {Type::BOOL, Type::SINT, Type::LINT, Type::ULINT, Type::WORD, Type::LREAL, Type::TIME}) {
        if (const auto value = literal->as(type)) {
            const auto again = parse_literal(to_literal(*value));
            require(again && again->as(type) && again->as(type)->number() == value->number(),
                    "a value reads back as it is printed");
        }
    }
}

void exercise_expression(std::string_view text) {
    for (const std::string_view pin : {"MOVE, IN", "LAG, X", "TON, IN", "TON, PT"}) {
        exercise_loop_file(fmt::format("takt: 1{}      user: {{type: {}: {}}}\n", small_plant, pin, yaml_quoted(text)));
    }
}

void exercise_loop_file(std::string_view bytes) {
    Diagnostics diagnostics;
    const auto file = decode_source("t.yaml", bytes, diagnostics);
    auto project = file ? load_project(*file, test_catalogue(), Mode::simulation, diagnostics) : std::nullopt;
    check_outcome(project.has_value(), diagnostics);
    if (project) {
        Plc plc(std::move(project->application));
        Simulator simulator(plc);
        for (int instant = 0; instant < 5; ++instant) {
            simulator.step();
        }
    }
}

void exercise_csv(std::string_view bytes) {
    read_as_stimulus(bytes);
    read_as_numbers(bytes);
}

void exercise_modbus(std::string_view bytes) {
    using namespace modbus;
    Simulation sim(small_plant);
    Audit audit;
    Responder responder(sim.project.modbus->map, sim.generation, audit);
    const Bytes sent(bytes.begin(), bytes.end());
    for (std::span rest(sent); rest.size() >= header_size;) {
        const auto size = frame_size(rest.first<header_size>());
        if (!size || *size > rest.size()) {
            return;
        }
        // In a copy of its own, a read past the frame's end is one that the sanitizer sees.
        const Bytes request(rest.data(), rest.data() + *size);
        rest = rest.subspan(*size);
        const bool may_write = request[0] != 0xFF;
        Responder::Exchange exchange = responder.begin(pdu_of(request), {.may_write = may_write});
        sim.simulator.step();
        const Bytes reply = reply_frame(request, responder.finish(std::move(exchange)));
        require(frame_size(std::span(reply).first<header_size>()) == reply.size(), "a reply is one whole frame");
        require((pdu_of(reply)[0] | 0x80U) == (pdu_of(request)[0] | 0x80U), "a reply names its request's function");
        require(sim["A"] >= 0 && sim["A"] <= 100, "no write passes a variable's limits");
    }
}

}  // namespace takt
