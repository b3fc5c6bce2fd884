#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "tools/takt/print/outline.hpp"

namespace takt {
namespace {

constexpr std::string_view opening = R"(.SH NAME
takt \- a soft PLC for process control
.SH SYNOPSIS
.B takt
.I COMMAND
.RI [ ARGUMENT ...]
.br
.B takt
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
Takt runs IEC 61131\-3 function blocks, wired in a YAML loop file, in virtual or in real time.
Results go to standard output, and errors and logs to standard error.
.PP
Takt is not a safety controller.
Trips that protect people or plant belong in independent hardware.
.SH COMMANDS
)";

constexpr std::string_view closing = R"(.SH ENVIRONMENT
.TP
.B TAKT_STATE
The state folder of the runtime that a command talks to, if \fB\-\-state\fR is left out.
.SH FILES
.TP
.I /etc/takt/plant.yaml
The loop file that takt.service runs.
.TP
.I /var/lib/takt
The service's state folder, and the default for the commands that talk to a runtime.
.TP
.I /usr/share/doc/takt
The manual and the examples.
.SH EXIT STATUS
0 for success, 1 for a bad file or a failed action, and 2 for wrong usage.
.SH SEE ALSO
.BR systemctl (1),
.BR journalctl (1)
)";

std::string roff(std::string text) {
    boost::replace_all(text, "\\", "\\e");
    boost::replace_all(text, "-", "\\-");
    // A line that begins with a dot or an apostrophe would be a request.
    return "\\&" + text;
}

std::string usage_of(const OptionOutline& option) {
    if (option.is_positional()) {
        return fmt::format("\\fI{}\\fR{}", roff(option.name), option.repeats ? "..." : "");
    }
    const std::string name = fmt::format("\\fB{}\\fR", roff(option.name));
    return option.value.empty() ? name : fmt::format("{} \\fI{}\\fR", name, roff(option.value));
}

std::string section_of(const CommandOutline& command) {
    std::string usage = fmt::format("\\fBtakt {}\\fR", roff(command.name));
    std::string entries;
    for (const OptionOutline& option : command.options) {
        usage += option.required ? " " + usage_of(option) : " [" + usage_of(option) + "]";
        entries += fmt::format(".TP\n{}\n{}.\n", usage_of(option), roff(option.help));
    }
    return fmt::format(".SS {}\n{}\n.PP\n{}.\n{}", roff(command.name), usage, roff(command.summary), entries);
}

}  // namespace

std::string man_page(const Outline& commands) {
    std::string page =
        fmt::format(".TH TAKT 1 \"\" \"takt {}\" \"User Commands\"\n.nh\n.ad l\n{}", TAKT_VERSION, opening);
    for (const CommandOutline& command : commands) {
        page += section_of(command);
    }
    return page.append(closing);
}

}  // namespace takt
