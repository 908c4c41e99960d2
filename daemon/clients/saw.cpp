#include "daemon/clients/saw.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {

double Saw::seconds(Duration time) const {
    return flags_.speed > 0 ? std::chrono::duration<double>{time}.count() / flags_.speed : 0;
}

double Saw::change_over(const Job& job) {
    const Job before = std::exchange(set_up_, job);
    const bool same = before.material == job.material && before.stock == job.stock && before.lengths == job.lengths &&
                      before.counts == job.counts && before.ends == job.ends;
    return same ? 0 : seconds(times_.changeover + times_.to_change_material(before.material, job.material));
}

double Saw::seconds_for_stock_piece(const Job& job) const {
    const Count pieces = std::accumulate(job.counts.begin(), job.counts.end(), Count{0});
    return flags_.cut_time + seconds(times_.for_stock_piece(pieces));
}

std::vector<Count> Saw::spoil(const Job& job, Count number) {
    std::vector<Count> spoilt(job.counts.size());
    if (flags_.scrap_percent <= 0) {
        return spoilt;
    }
    // Seeded by the stock piece, so that a restart changes nothing.
    std::seed_seq seeds{static_cast<Count>(flags_.seed), job.plan_id, job.seq, number};
    std::mt19937_64 random{seeds};
    for (std::size_t place = 0; place < spoilt.size(); ++place) {
        std::binomial_distribution<Count> pieces{job.counts[place], flags_.scrap_percent / 100};
        spoilt[place] = std::min(pieces(random), flags_.scrap_limit - spoilt_);
        spoilt_ += spoilt[place];
    }
    return spoilt;
}

std::string cut_text(const Job& job, Count number, const std::vector<Count>& spoilt) {
    std::string text = "plan " + std::to_string(job.plan_id) + "  pattern " + std::to_string(job.seq) + "/" +
                       std::to_string(job.of) + "  stock " + std::to_string(number) + "/" + std::to_string(job.repeat) +
                       "  " + printable(job.material) + " " + readable_text(job.stock_length, job.unit) + ":";
    for (std::size_t place = 0; place < job.lengths.size(); ++place) {
        text += (place == 0 ? " " : ", ") + std::to_string(job.counts[place]) + " x " +
                bare_text(job.lengths[place], job.unit);
        if (!job.ends.empty() && !job.ends[place].square()) {
            text += " " + ends_text(job.ends[place]);
        }
        if (spoilt[place] > 0) {
            text += " (" + std::to_string(spoilt[place]) + " spoilt)";
        }
    }
    return text;
}

}  // namespace cutplan
