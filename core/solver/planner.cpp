#include "core/solver/planner.hpp"
