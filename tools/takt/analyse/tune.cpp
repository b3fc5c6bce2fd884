#include <fmt/format.h>

#include <filesystem>

#include "blocks/analysis/design/settings_search.hpp"
#include "config/text/text.hpp"
#include "io/operator/plain_line.hpp"
#include "tools/takt/analyse/tuning_report.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/print/output_file.hpp"

namespace takt {
namespace {

/// Enough for a million rows of a wide export.
constexpr std::size_t most_megabytes = 512;

/// What the reader warns of goes to standard error, and is added to `warnings`.
std::optional<Recording> load_recording(const TuneCommand& command, std::vector<std::string>& warnings) {
    Diagnostics diagnostics;
    const auto file = read_source(command.file, diagnostics, most_megabytes);
    auto recording =
        file ? read_recording(*file, {command.pv, command.out, command.time, command.dt}, diagnostics) : std::nullopt;
    print_report(diagnostics);
    for (const Diagnostics::Entry& entry : diagnostics.entries()) {
        warnings.push_back(fmt::format("line {}: {}", entry.at.line, entry.message));
    }
    return recording;
}

}  // namespace

ExitStatus TuneCommand::operator()() const {
    if (std::error_code absent; plot && std::filesystem::equivalent(*plot, file, absent)) {
        throw std::runtime_error("the plot would overwrite the recording; name another file");
    }
    std::vector<std::string> warnings;
    auto recording = load_recording(*this, warnings);
    if (!recording) {
        return exit_failure;
    }
    const tuning::Identification found = tuning::identify(std::move(recording->history));
    std::optional<TuningAdvice> advice;
    if (!found.refusal) {
        advice = advise(found, ms.value_or(tuning::default_ms), pv_range, out_range);
    }
    if (plot) {
        write_file(*plot, tuning_svg(std::filesystem::path(file).filename(), *recording, found, advice));
    }
    for (std::string& warning : warning_texts(found, *recording)) {
        fmt::print(stderr, "takt: warning: {}\n", plain_line(warning));
        warnings.push_back(std::move(warning));
    }
    if (!advice) {
        const std::string refusal = refusal_text(found, *recording);
        fmt::print(stderr, "takt: no settings: {}\n", plain_line(refusal));
        fmt::print("{}", json ? refusal_json(refusal, warnings) : "");
        return exit_failure;
    }
    fmt::print("{}", json ? tuning_json(found, *advice, warnings) : tuning_text(*recording, found, *advice));
    return exit_success;
}

}  // namespace takt
