#include "core/solver/paper_method.hpp"

#include <cmath>

#include "core/model/input_error.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/least_stock/least_cost.hpp"
#include "core/solver/prpgd/prpgd.hpp"

namespace cutplan::solver {

void refuse_what_prpgd_cannot_honour(const Problem& problem, Method method) {
    std::vector<Fault> faults;
    const auto refuse_if = [&](bool present, const char* path, const char* what) {
        if (present) {
            faults.push_back({"unsupported", path,
                              std::string{method_name(method)} + " cannot honour " + what + "; use the method search"});
        }
    };
    const Machine& machine = problem.machine;
    refuse_if(problem.stock.size() > 1, "stock", "more than one stock");
    refuse_if(problem.stock.size() == 1 && problem.stock.front().quantity, "stock[0].quantity", "counted stock");
    refuse_if(machine.max_pieces.has_value(), "machine.max_pieces", "max_pieces");
    refuse_if(machine.max_distinct.has_value(), "machine.max_distinct", "max_distinct");
    refuse_if(machine.max_waste.has_value(), "machine.max_waste", "max_waste");
    refuse_if(machine.min_repeat > 1, "machine.min_repeat", "min_repeat");
    refuse_if(machine.max_open_stacks.has_value(), "machine.max_open_stacks", "max_open_stacks");
    refuse_if(machine.setup_cost > Cost{}, "machine.setup_cost", "setup_cost");
    refuse_if(machine.remnant_value > Fraction{}, "machine.remnant_value", "remnant_value");
    if (!faults.empty()) {
        throw InputError{std::move(faults)};
    }
}

Found run_prpgd(const Reduction& reduction, Method method, Budget& budget, const LpFactory& make_lp) {
    const Instance& instance = reduction.instance;
    double stock = 0;
    {
        Budget share = budget.part(0.4);
        stock = relaxed_stock(instance, share, make_lp);
    }
    Found found{prpgd(instance, method, stock, budget),
                std::ceil(stock * (1 - 1e-9) - 1e-6) * reduction.instance.bins.front().price};
    merge_equal_runs(found.solution);
    if (score_of(reduction.instance, reduction.start) < score_of(reduction.instance, found.solution)) {
        found.solution = reduction.start;
    }
    return found;
}

}  // namespace cutplan::solver
