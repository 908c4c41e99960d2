#pragma once

#include <functional>
#include <memory>

namespace cutplan {

/// The one thing that the planner needs from outside.
class LinearProgram {
public:
    virtual ~LinearProgram() = default;
};

using LpFactory = std::function<std::unique_ptr<LinearProgram>()>;

}  // namespace cutplan
