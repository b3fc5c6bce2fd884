#pragma once

#include "tools/takt/commands.hpp"

namespace takt {

/// Parses the arguments, and carries out the command that they name. Throws what that command throws.
ExitStatus run_command_line(int argc, char** argv);

}  // namespace takt
