#include "tests/support/daemon.hpp"

#include <iostream>

namespace cutplan::test {

Daemon::Daemon(const std::string& broker_url, std::string_view settings) : url_value_{'"' + broker_url + '"'} {
    configure(settings);
}

Daemon::Daemon(const std::vector<std::string>& broker_urls, std::string_view settings) : url_value_{"["} {
    for (const std::string& url : broker_urls) {
        url_value_ += '"' + url + "\", ";
    }
    url_value_ += "]";
    configure(settings);
}

Daemon::~Daemon() {
    if (process_ && std::uncaught_exceptions() > 0) {
        const std::string text = log();
        std::cerr << "The daemon's log:\n" << text.substr(text.size() - std::min<std::size_t>(text.size(), 8000));
    }
}

void Daemon::configure(std::string_view settings) {
    const std::string heading = "[broker]\n";
    std::string text{settings};
    if (text.find(heading) == std::string::npos) {
        text += "\n" + heading;
    }
    text.insert(text.find(heading) + heading.size(), "url = " + url_value_ + "\n");
    folder_.write("cutplan.toml", text);
}

Process& Daemon::launch(const ProcessOptions& options, Arguments wrapper) {
    const Arguments serve = cutplan_command({"serve", "--config", config()});
    wrapper.insert(wrapper.end(), serve.begin(), serve.end());
    return process_.emplace(wrapper, options);
}

void Daemon::start(const ProcessOptions& options) {
    launch(options).wait_for_output("connected to the broker");
}

Finished Daemon::command(Arguments arguments) const {
    arguments.insert(arguments.end(), {"--config", config()});
    return run_cutplan(arguments);
}

std::string Daemon::sql(const std::string& query) const {
    Finished shell = run({"sqlite3", "-batch", "-init", "/dev/null", "-cmd", ".timeout 30000", database(), query});
    if (shell.status != 0) {
        throw std::runtime_error{"sqlite3 failed on " + query + ": " + shell.err};
    }
    if (shell.out.ends_with('\n')) {
        shell.out.pop_back();
    }
    return shell.out;
}

}  // namespace cutplan::test
