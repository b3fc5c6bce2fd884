#pragma once

#include <string>
#include <vector>

#include "io/field/terminal.hpp"
#include "runtime/state/handover.hpp"

namespace takt::field {

/// An application, with its devices and the last report that each would have.
struct Cast {
    struct Member {
        std::shared_ptr<const Device> device;
        Terminal::Report report;
    };

    const Application& application;
    std::vector<Member> members;
};

/// Runs copies of both applications for a few scans, from a picture of the first in that run, with the inputs standing
/// still. Returns a line for each output that the change would move. It touches neither the plant nor what runs.
std::vector<std::string> rehearse(const Cast& from, const Cast& to, const Handover& handover, const Picture& picture,
                                  Udint run);

}  // namespace takt::field
