#include "adapters/lp/lp_solve.hpp"

#include <algorithm>
#include <mutex>
#include <new>
#include <thread>

// Last, as it defines hundreds of macros.
#include <lpsolve/lp_lib.h>

namespace cutplan {
namespace {

// lp_solve has unguarded statics in its start-up and in its factorisation, so threads take turns at both.
std::mutex making_mutex;
std::mutex solving_mutex;

struct ModelDeleter {
    void operator()(lprec* model) const { delete_lp(model); }
};

/// lp_solve's editing calls fail only for want of memory.
void expect_memory(bool succeeded) {
    if (!succeeded) {
        throw std::bad_alloc{};
    }
}

class LpSolve final : public LinearProgram {
public:
    LpSolve() {
        const std::lock_guard lock{making_mutex};
        model_.reset(make_lp(0, 0));
        expect_memory(model_ != nullptr);
        set_verbose(model(), NEUTRAL);
        // Dynamic scaling has reported wrong optima, and counts of pieces need none.
        set_scaling(model(), SCALE_NONE);
        put_abortfunc(model(), &LpSolve::should_stop, this);
    }

    void add_rows(int count) override {
        // lp_solve reads the first entry even of an empty row.
        double no_value = 0;
        int no_column = 1;
        for (int added = 0; added < count; ++added) {
            expect_memory(add_constraintex(model(), 0, &no_value, &no_column, GE, 0) != 0);
        }
    }

    void set_row_range(int row, double lower, double upper) override {
        set_constr_type(model(), row + 1, lower == upper ? EQ : GE);
        set_rh(model(), row + 1, lower);
        if (lower < upper) {
            set_rh_range(model(), row + 1, finite(upper - lower));
        }
    }

    void add_column(double cost, std::span<const Coefficient> coefficients) override {
        std::vector<int> rows{0};
        std::vector<double> values{cost};
        for (const Coefficient& coefficient : coefficients) {
            rows.push_back(coefficient.row + 1);
            values.push_back(coefficient.value);
        }
        expect_memory(add_columnex(model(), static_cast<int>(rows.size()), values.data(), rows.data()) != 0);
    }

    void set_column_limit(int column, double upper) override { set_upbo(model(), column + 1, finite(upper)); }

    [[nodiscard]] bool is_basic(int column) const override {
        return model()->is_basic[get_Nrows(model()) + column + 1] != 0;
    }

    void remove_columns(std::span<const int> columns) override {
        std::for_each(columns.rbegin(), columns.rend(), [&](int column) { del_column(model(), column + 1); });
    }

    bool solve(solver::Budget& budget, Optimum& optimum) override {
        std::unique_lock lock{solving_mutex, std::try_to_lock};
        while (!lock.owns_lock() && !budget.exhausted_now()) {
            std::this_thread::sleep_for(std::chrono::microseconds{100});
            static_cast<void>(lock.try_lock());
        }
        if (!lock.owns_lock()) {
            return false;
        }
        budget_ = &budget;
        if (solve_once(optimum)) {
            return true;
        }
        default_basis(model());
        return solve_once(optimum);
    }

private:
    [[nodiscard]] lprec* model() const { return model_.get(); }
    [[nodiscard]] double finite(double limit) const { return std::min(limit, get_infinite(model())); }

    /// lp_solve calls this about twice in each iteration.
    static int should_stop(lprec* model, void* self) {
        solver::Budget& budget = *static_cast<LpSolve*>(self)->budget_;
        budget.spend(solver::Work{200 + 10 * get_Nrows(model) + 2 * get_nonzeros(model)});
        return budget.exhausted() ? TRUE : FALSE;
    }

    bool solve_once(Optimum& optimum) {
        budget_->spend(solver::Work{20'000 + 1000 * get_Nrows(model())});
        double* values = nullptr;
        double* duals = nullptr;
        if (budget_->exhausted() || ::solve(model()) != OPTIMAL || get_ptr_variables(model(), &values) == 0 ||
            get_ptr_sensitivity_rhs(model(), &duals, nullptr, nullptr) == 0) {
            return false;
        }
        optimum.values.assign(values, values + get_Ncolumns(model()));
        optimum.duals.assign(duals, duals + get_Nrows(model()));
        return true;
    }

    std::unique_ptr<lprec, ModelDeleter> model_;
    solver::Budget* budget_ = nullptr;
};

}  // namespace

std::unique_ptr<LinearProgram> make_lp_solve() {
    return std::make_unique<LpSolve>();
}

}  // namespace cutplan
