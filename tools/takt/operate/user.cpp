#include <fmt/format.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "blocks/core/names.hpp"
#include "io/web/access/secrets.hpp"
#include "io/web/access/users.hpp"
#include "tools/takt/commands.hpp"

namespace takt {
namespace {

using web::User;

constexpr std::size_t shortest_password = 8;
constexpr std::size_t longest_password = 256;

std::string read_line() {
    std::string line;
    std::getline(std::cin, line);
    if (line.ends_with('\r')) {
        line.pop_back();
    }
    return line;
}

std::string ask_unseen(std::string_view prompt, const termios& terminal) {
    termios quiet = terminal;
    quiet.c_lflag = (quiet.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &quiet);
    fmt::print(stderr, "{}", prompt);
    std::string line = read_line();
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal);
    return line;
}

std::string read_password() {
    termios terminal{};
    const bool is_typed = tcgetattr(STDIN_FILENO, &terminal) == 0;
    std::string password = is_typed ? ask_unseen("Password: ", terminal) : read_line();
    if (password.size() < shortest_password || password.size() > longest_password) {
        throw std::runtime_error(fmt::format("a password has {} to {} characters; --generate makes one",
                                             shortest_password, longest_password));
    }
    if (is_typed && ask_unseen("Again: ", terminal) != password) {
        throw std::runtime_error("the two passwords differ");
    }
    return password;
}

web::UserRole role_named(const std::string& name) {
    const auto* found = std::ranges::find(web::user_role_names, name);
    return static_cast<web::UserRole>(found - web::user_role_names.begin());
}

/// Refuses what the action cannot do to these users.
void check(const UserCommand& command, const std::vector<User>& users) {
    const bool exists = find_named(users, command.name) != nullptr;
    if (!web::is_user_name(command.name)) {
        throw std::runtime_error("a user's name has up to 64 letters, digits and . _ - @");
    }
    if (command.action == "add" && exists) {
        throw std::runtime_error(
            fmt::format("there is a user {} already; takt user passwd changes the password", command.name));
    }
    if (command.action != "add" && !exists) {
        throw std::runtime_error(fmt::format("there is no user {} in {}", command.name, command.state));
    }
}

}  // namespace

ExitStatus UserCommand::operator()() const {
    if (action == "list") {
        for (const User& user : web::read_users(state)) {
            fmt::print("{} {}\n", user.name, name_of(user.role));
        }
        return exit_success;
    }
    check(*this, web::read_users(state));
    if (action == "remove") {
        web::change_users(state, [&](std::vector<User>& users) {
            std::erase_if(users, [&](const User& user) { return same_name(user.name, name); });
        });
        return exit_success;
    }

    const std::string password = generate ? web::random_text(16) : read_password();
    const std::string hash = web::hash_password(password);
    web::change_users(state, [&](std::vector<User>& users) {
        check(*this, users);
        User* const known = find_named(users, name);
        User& user = known != nullptr ? *known : users.emplace_back(User{name});
        user.role = role ? role_named(*role) : user.role;
        user.hash = hash;
    });
    if (generate) {
        fmt::print("{}\n", password);
    }
    return exit_success;
}

}  // namespace takt
