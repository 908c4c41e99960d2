#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cutplan {

enum class DateOrder { dmy, mdy, ymd };

/// A date as people write it: `2027-01-15`, `15.1.27 14:00`, `Jan 15, 2027`, `2027年1月15日`, `20270115`.
class WrittenDate {
public:
    explicit WrittenDate(std::string_view written);

    /// `2027-01-15` or `2027-01-15T14:00:00`, with its offset if it has one; nothing if it is no date in that order.
    /// A date that tells its own order is the same in each.
    [[nodiscard]] std::optional<std::string> in(DateOrder order) const;

private:
    void take_time(std::string& text);

    std::string time_;
    std::vector<std::string> numbers_;
    unsigned named_month_ = 0;
    bool dotted_ = false;
    bool broken_ = false;
};

}  // namespace cutplan
