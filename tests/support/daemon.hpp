#pragma once

#include <optional>
#include <string>

#include "tests/support/broker.hpp"
#include "tests/support/peer.hpp"

namespace cutplan::test {

/// `saw-1`, which cuts every material with a kerf of 3 mm, and endless `steel` of 6,000 mm.
inline constexpr std::string_view one_saw = R"(
[planning]
batch_window = 0.01

[[machines]]
id = "saw-1"
kerf = 3

[[stock]]
material = "steel"
length = 6000
)";

/// The real `cutplan serve`, with its configuration and database in a folder of its own. If a test ends by an
/// exception, the daemon's log is printed.
class Daemon {
public:
    /// Does not start it. `settings` is the configuration file but for the broker's `url`, which is added to its
    /// `[broker]` table, or in a new one.
    explicit Daemon(const std::string& broker_url, std::string_view settings = one_saw);
    explicit Daemon(const std::vector<std::string>& broker_urls, std::string_view settings = one_saw);
    ~Daemon();
    Daemon(const Daemon&) = delete;
    Daemon& operator=(const Daemon&) = delete;

    [[nodiscard]] const TempFolder& folder() const { return folder_; }
    [[nodiscard]] std::string config() const { return folder_ / "cutplan.toml"; }
    [[nodiscard]] std::string database() const { return folder_ / "cutplan.db"; }
    /// Takes effect at the next start or reload.
    void configure(std::string_view settings);

    /// Returns at once. `wrapper` is a command that runs the rest of its arguments.
    Process& launch(const ProcessOptions& options = {}, Arguments wrapper = {});
    /// Returns once it is connected and subscribed.
    void start(const ProcessOptions& options = {});
    /// The latest run. `process().terminate()` and `process().kill()` end it.
    Process& process() { return *process_; }
    [[nodiscard]] std::string log() const { return process_->err(); }

    /// Runs another command of the program with `--config` added.
    [[nodiscard]] Finished command(Arguments arguments) const;
    /// What the `sqlite3` shell prints for the query, without the last line end.
    [[nodiscard]] std::string sql(const std::string& query) const;

private:
    /// In TOML.
    std::string url_value_;
    TempFolder folder_;
    std::optional<Process> process_;
};

/// A broker, a connected daemon, and a peer that hears everything under `cutplan/v1/`.
struct Site {
    explicit Site(std::string_view settings = one_saw, std::string_view broker_settings = Broker::open_to_all)
        : broker{broker_settings}, peer{broker.port().number()}, daemon{broker.url(), settings} {
        daemon.start();
    }

    Broker broker;
    Peer peer;
    Daemon daemon;
};

}  // namespace cutplan::test
