#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "tools/takt/print/outline.hpp"

namespace takt {
namespace {

constexpr std::string_view bash_script = R"(# Completion of takt for bash
_takt() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
    local words='' before_path='' before_text='' takes_files=false
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        words='{}--version'
    else
        case ${{COMP_WORDS[1]}} in
{}        esac
    fi
    if [[ " $before_text " == *" $previous "* ]]; then
        return
    elif [[ " $before_path " == *" $previous "* || ($takes_files == true && $word != -*) ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$word")
    else
        mapfile -t COMPREPLY < <(compgen -W "$words --help" -- "$word")
    fi
}}
complete -F _takt takt
)";

constexpr std::string_view zsh_script = R"(#compdef takt
local -a subcommands=(
{})
if ((CURRENT == 2)); then
    _describe command subcommands
    return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)";

std::string bash_case(const CommandOutline& command) {
    std::vector<std::string_view> names;
    std::vector<std::string_view> before_path;
    std::vector<std::string_view> before_text;
    bool takes_files = false;
    for (const OptionOutline& option : command.options) {
        if (option.is_positional()) {
            takes_files = takes_files || option.takes_path();
            continue;
        }
        names.emplace_back(option.name);
        if (!option.value.empty()) {
            (option.takes_path() ? before_path : before_text).emplace_back(option.name);
        }
    }
    return fmt::format("            {}) words='{}' before_path='{}' before_text='{}' takes_files={} ;;\n", command.name,
                       fmt::join(names, " "), fmt::join(before_path, " "), fmt::join(before_text, " "), takes_files);
}

std::string shell_word(const std::string& text) { return "'" + boost::replace_all_copy(text, "'", "'\\''") + "'"; }

/// One specification for zsh's _arguments.
std::string zsh_argument(const OptionOutline& option) {
    const std::string_view action = option.takes_path() ? "_files" : " ";
    if (option.is_positional()) {
        return fmt::format("{}:{}:{}", option.repeats ? "*" : "", option.name, action);
    }
    const std::string flag = fmt::format("{}[{}]", option.name, boost::replace_all_copy(option.help, "]", "\\]"));
    return option.value.empty() ? flag : fmt::format("{}:{}:{}", flag, option.value, action);
}

}  // namespace

std::string bash_completion(const Outline& commands) {
    std::string names;
    std::string cases;
    for (const CommandOutline& command : commands) {
        names += command.name + " ";
        cases += bash_case(command);
    }
    return fmt::format(bash_script, names, cases);
}

std::string zsh_completion(const Outline& commands) {
    std::string summaries;
    std::string cases;
    for (const CommandOutline& command : commands) {
        summaries += fmt::format("    {}\n", shell_word(command.name + ":" + command.summary));
        cases += fmt::format("    {}) _arguments --help", command.name);
        for (const OptionOutline& option : command.options) {
            cases += " " + shell_word(zsh_argument(option));
        }
        cases += " ;;\n";
    }
    return fmt::format(zsh_script, summaries, cases);
}

}  // namespace takt
