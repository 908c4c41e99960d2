#include "adapters/lp/lp_solve.hpp"

namespace cutplan {

std::unique_ptr<LinearProgram> make_lp_solve() {
    return std::make_unique<LinearProgram>();
}

}  // namespace cutplan
