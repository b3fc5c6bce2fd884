#pragma once

/// The command line as plain data, and the files that are made from it at installation.

#include <string>
#include <vector>

namespace takt {

struct OptionOutline {
    /// "--for", or "FILE" for a positional argument.
    std::string name;
    /// What follows a named option, such as "TIME". Empty for a flag.
    std::string value;
    std::string help;
    bool required = false;
    bool repeats = false;

    bool is_positional() const { return !name.starts_with('-'); }

    /// Whether it takes a path, going by the word that stands for it in the help.
    bool takes_path() const {
        const std::string& word = is_positional() ? name : value;
        return word == "FILE" || word == "DIR" || word == "CSV" || word == "DEVICE" || word == "PATH" ||
               word.starts_with("OUT.");
    }
};

struct CommandOutline {
    std::string name;
    std::string summary;
    std::vector<OptionOutline> options;
};

using Outline = std::vector<CommandOutline>;

std::string man_page(const Outline& commands);
std::string bash_completion(const Outline& commands);
std::string zsh_completion(const Outline& commands);

}  // namespace takt
