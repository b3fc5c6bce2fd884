#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>

#include "io/operator/audit.hpp"
#include "io/web/access/throttle.hpp"
#include "io/web/access/users.hpp"
#include "io/web/http/message.hpp"
#include "io/web/settings.hpp"

namespace takt::web {

/// Who has sent a request.
struct Visitor {
    std::optional<User> user;
    std::string peer;
    /// It comes from loopback, and not through a proxy there.
    bool is_local = false;

    bool may_view() const { return user || is_local; }
    /// For the audit log.
    std::string source() const;
};

struct Throttled : Failure {
    explicit Throttled(std::chrono::seconds time);

    std::chrono::seconds wait;
};

/// Decides who is let in, and keeps the sessions. Any thread may use it.
class Access {
public:
    /// The settings have the port that is really used. Without a state folder there are no users.
    Access(Settings settings, std::optional<std::filesystem::path> folder, Audit& audit, std::function<Time()> clock);

    /// Throws a Failure if the Host is not ours, or if another site's page has sent the request.
    Visitor admit(const Request& request);

    // Each takes the time and memory of a hash, and throws a Failure.
    /// Gives the visitor a user, and returns the value of a Set-Cookie header.
    std::string log_in(const Request& request, Visitor& visitor, const std::string& name, const std::string& password);
    /// By the request's Basic authorization, for that request alone.
    User check_basic(const Request& request);

    std::string log_out(const Request& request, Visitor& visitor);

    /// Why nobody can log in, if that is so.
    std::optional<std::string> why_no_login();

private:
    struct Session {
        /// A new password ends it.
        User user;
        Time since;
    };

    void check_site(const Request& request) const;
    User check_password(const std::string& peer, const std::string& name, const std::string& password);
    std::optional<User> user_of(const Request& request);
    std::optional<User> user_named(std::string_view name);
    void refresh_users();
    std::string cookie(const Request& request, std::string_view token) const;

    Settings settings_;
    std::optional<std::filesystem::path> folder_;
    Audit& audit_;
    std::function<Time()> clock_;
    /// Cookies do not tell ports apart, so the name does.
    std::string cookie_name_;

    /// One hash at a time bounds the memory, and the rate of guesses from all addresses together.
    std::mutex hashing_;
    Throttle by_peer_and_name_{5};
    Throttle by_peer_{20};

    std::mutex mutex_;
    std::vector<User> users_;
    std::string users_problem_;
    /// By the digest of the token.
    std::map<std::string, Session> sessions_;
};

}  // namespace takt::web
