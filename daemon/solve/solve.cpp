#include "daemon/solve/solve.hpp"

#include <iostream>

#include "adapters/json/plan_writer.hpp"
#include "adapters/lp/lp_solve.hpp"
#include "adapters/report/cut_sheet.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/model/shape.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/hints.hpp"
#include "daemon/solve/input.hpp"
#include "daemon/solve/printing.hpp"
#include "daemon/solve/terminal.hpp"

namespace cutplan {
namespace {

using Clock = std::chrono::steady_clock;

/// What writing the result and leaving will take, with a margin. A front holds many plans.
Clock::duration time_for_output(const SolveOptions& options, std::size_t lines) {
    const double per_line = (options.format == "json" ? 10e-6 : 30e-6) * (options.front ? 10 : 1);
    return from_seconds(0.002 + per_line * static_cast<double>(lines));
}

std::size_t lines_in(const std::vector<MaterialProblem>& parts) {
    std::size_t lines = 0;
    for (const MaterialProblem& part : parts) {
        lines += part.problem.lines.size();
    }
    return lines;
}

/// One plan, or the trade-off. Each material gets a share of the time that is left, by its number of lines.
std::vector<ListPlan> plan_materials(const std::vector<MaterialProblem>& parts, const SolveOptions& options,
                                     const PlanOptions& how) {
    std::size_t lines_left = lines_in(parts);
    const Clock::duration reserve = time_for_output(options, lines_left);
    ProgressLine progress;
    std::vector<ListPlan> plans(options.front ? 0 : 1);
    for (const MaterialProblem& part : parts) {
        PlanOptions own = how;
        own.on_progress = [&](const SearchProgress& best) { progress.show(part.material, best); };
        if (how.deadline) {
            const auto now = Clock::now();
            const double left = std::chrono::duration<double>{*how.deadline - now - reserve}.count();
            const double share = static_cast<double>(part.problem.lines.size()) / static_cast<double>(lines_left);
            own.deadline = now + from_seconds(left * share);
        }
        lines_left -= part.problem.lines.size();
        if (options.front) {
            plans = extend_front(plans, part.material, plan_front(part.problem, own, make_lp_solve));
        } else {
            plans.front().push_back({part.material, plan_cutting(part.problem, own, make_lp_solve)});
        }
    }
    return plans;
}

std::string rendered(const std::vector<ListPlan>& plans, const SolveOptions& options, std::vector<std::string> hints) {
    const std::string name = options.file.substr(options.file.rfind('/') + 1);
    const Heading heading{.title = options.format == "html" && name != "-" ? "Cut sheet: " + name : "",
                          .hints = std::move(hints)};
    if (labels::is_label_format(options.format)) {
        return print_labels(labels::labels_of(plans.front()), options.format, options.label_size);
    }
    if (options.format == "json") {
        return options.front ? front_json(plans) : plan_json(plans.front());
    }
    if (options.format == "csv") {
        return options.front ? front_csv(plans) : plan_csv(plans.front());
    }
    if (options.format == "html") {
        return options.front ? front_html(plans, heading) : plan_html(plans.front(), heading);
    }
    return options.front ? front_text(plans, heading) : plan_text(plans.front(), heading);
}

/// The output may have gone to a file or a label printer, where nobody would see what is missing.
std::vector<Fault> unplanned_warnings(const ListPlan& parts) {
    std::vector<Fault> warnings;
    for (const MaterialPlan& part : parts) {
        for (const Unplanned& missing : part.plan.unplanned) {
            warnings.push_back({"unplanned", "line " + printable(missing.line),
                                std::to_string(missing.quantity) + " not planned: " + printable(missing.message)});
        }
    }
    return warnings;
}

void warn_of_crossing_slants(const Problem& problem, std::vector<Fault>& warnings) {
    const Profile defaults = problem.profile.over(profile_of(problem.stock));
    for (const Line& line : problem.lines) {
        const Length depth = line.profile.over(defaults).depth.value_or(Length{});
        if (const std::optional<std::string> crossing = crossing_slants(line.piece(), depth, problem.unit)) {
            warnings.push_back({"slants", "line " + printable(line.id),
                                *crossing + "; check it before you cut, as the pieces beside it may lose their tips"});
        }
    }
}

}  // namespace

ExitStatus run_solve(const SolveOptions& options) {
    if (options.front && labels::is_label_format(options.format)) {
        throw InputError{"invalid_value", "--front", "gives several plans, and labels are for one"};
    }
    PlanOptions how = search_options(options.search);
    how.method = parse_method(options.method).value_or(Method::search);
    std::vector<Fault> warnings;
    const std::vector<MaterialProblem> parts = read_problems(options, warnings);
    if (options.lists.reading.explain) {
        return ExitStatus::done;
    }
    for (const MaterialProblem& part : parts) {
        warn_of_crossing_slants(part.problem, warnings);
    }
    print_warnings(warnings);

    how.stop = &catch_interrupts();
    const bool has_hints = (options.format == "text" || options.format == "html") && !options.front &&
                           how.method == Method::search && may_get_hints(parts);
    const std::vector<ListPlan> plans = plan_materials(parts, options, has_hints ? leaving_time_for_hints(how) : how);
    if (how.deadline) {
        *how.deadline -= time_for_output(options, lines_in(parts));
    }
    print_result(
        rendered(plans, options, has_hints ? hints_for(parts, plans.front(), how) : std::vector<std::string>{}));
    if (*how.stop) {
        std::cerr << "cutplan: interrupted; this is the best plan so far\n";
    }
    if (options.format != "text") {
        print_warnings(unplanned_warnings(plans.front()));
    }
    return std::all_of(plans.begin(), plans.end(), is_complete) ? ExitStatus::done : ExitStatus::partial_plan;
}

}  // namespace cutplan
