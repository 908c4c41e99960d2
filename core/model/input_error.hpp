#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace cutplan {

/// One thing wrong with an input: a stable `code`, where it is (`lines[2].length`, `cuts.csv row 4`), and the cause.
struct Fault {
    std::string code;
    std::string path;
    std::string message;

    friend bool operator==(const Fault&, const Fault&) = default;
};

/// Bad input, arguments or configuration: exit status 2 on the command line, a `rejected` receipt over MQTT.
class InputError : public std::runtime_error {
public:
    explicit InputError(std::vector<Fault> faults) : std::runtime_error{describe(faults)}, faults_{std::move(faults)} {}
    InputError(std::string code, std::string path, std::string message)
        : InputError{std::vector<Fault>{Fault{std::move(code), std::move(path), std::move(message)}}} {}

    [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }

private:
    static std::string describe(const std::vector<Fault>& faults) {
        std::string text;
        for (const Fault& fault : faults) {
            text += (text.empty() ? "" : "\n") + (fault.path.empty() ? "" : fault.path + ": ") + fault.message;
        }
        return text;
    }

    std::vector<Fault> faults_;
};

}  // namespace cutplan
