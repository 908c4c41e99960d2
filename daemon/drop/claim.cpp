#include "daemon/drop/claim.hpp"

#include <algorithm>
#include <set>

#include "core/model/limits.hpp"
#include "core/model/time.hpp"

namespace cutplan::drop {
namespace {

namespace fs = std::filesystem;

constexpr const char* claims_folder = ".taking";
constexpr const char* marker_folder = ".marker";

std::set<Path> paths_in(const Path& folder) {
    return fs::exists(folder) ? std::set<Path>{fs::directory_iterator{folder}, {}} : std::set<Path>{};
}

std::string stamp_of_now() {
    using namespace std::chrono;
    const auto now = time_point_cast<milliseconds>(system_clock::now());
    std::string stamp = time_text(floor<seconds>(now)).substr(0, 19);
    std::erase_if(stamp, [](char letter) { return letter == '-' || letter == ':'; });
    std::replace(stamp.begin(), stamp.end(), 'T', '-');
    return stamp + "-" + std::to_string(1000 + now.time_since_epoch().count() % 1000).substr(1);
}

/// Leaves room for a stamp and the receipt's ending within the 255 bytes of a name.
std::string shortened(const std::string& name) {
    constexpr std::size_t longest = 200;
    return name.size() <= longest ? name : name.substr(name.size() - longest);
}

}  // namespace

std::vector<Claim> Claim::unfinished(const Path& drop_folder) {
    std::vector<Claim> claims;
    for (const Path& home : paths_in(drop_folder / claims_folder)) {
        const std::set<Path> files = fs::is_directory(fs::symlink_status(home)) ? paths_in(home) : std::set<Path>{};
        const auto list = std::find_if(files.begin(), files.end(),
                                       [](const Path& file) { return !file.filename().string().starts_with('.'); });
        if (list != files.end()) {
            claims.push_back({home, list->filename().string()});
            continue;
        }
        // The list was not taken after all, and still needs its marker.
        for (const Path& marker : files.empty() ? files : paths_in(home / marker_folder)) {
            move_file(marker, drop_folder / marker.filename());
        }
        fs::remove_all(home);
    }
    return claims;
}

Claim Claim::take(const Path& drop_folder, const Arrival& arrival) {
    make_folder(drop_folder / claims_folder);
    Claim claim{drop_folder / claims_folder / stamp_of_now(), arrival.name};
    while (fs::exists(claim.home_)) {
        claim.home_ += "0";
    }
    make_folder(claim.home_);
    if (!arrival.flaw.empty()) {
        claim.write_note("flaw", arrival.flaw);
    }
    // The marker goes first: left behind, it would vouch for the next list of that name.
    if (!arrival.marker.empty()) {
        make_folder(claim.home_ / marker_folder);
        move_file(drop_folder / arrival.marker, claim.home_ / marker_folder / arrival.marker);
    }
    move_file(drop_folder / arrival.name, claim.list());
    return claim;
}

std::optional<std::string> Claim::note(const std::string& subject) const {
    const Path file = home_ / ("." + subject);
    return fs::exists(file) ? std::optional{read_bytes(file, limits::max_file_bytes * 4)} : std::nullopt;
}

void Claim::write_note(const std::string& subject, std::string_view text) const {
    write_whole(home_ / ("." + subject), text);
}

Path Claim::finish(const std::string& outcome, std::string_view receipt) const {
    const Path folder = home_.parent_path().parent_path() / outcome;
    make_folder(folder);
    Path place = folder / shortened(name_);
    if (fs::exists(fs::symlink_status(place))) {
        place = folder / (place.stem().string() + "." + stamp() + place.extension().string());
    }
    write_whole(place.string() + ".receipt.json", receipt);
    fs::remove_all(home_ / marker_folder);
    move_file(list(), place);
    fs::remove_all(home_);
    return place;
}

}  // namespace cutplan::drop
