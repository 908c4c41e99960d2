#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

// Gives `solve` each list in cases/*.txt. They are made up, and their readings are model-labelled. A case is
//
//   === its name
//   flags: --stock 6000
//   cuts: 1200x4 800x2 | 450x6    in millimetres, with a bar between what must not share stock
//   answer: FLAGS + FLAGS         if it is asked about: the advice that gives those cuts
//   refused: TEXT                 in place of an answer, where only a corrected file helps
//   encoding: NAME                and `never: STOCK MATERIAL`, for stock that is not that material's
//
// and then the list, and after `--- stock` the file STOCK.
namespace cutplan::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Groups = std::multiset<std::set<std::string>>;

std::vector<std::string> parts_of(const std::string& text, const std::string& gap) {
    std::vector<std::string> parts;
    for (std::size_t first = 0, end = 0; first < text.size(); first = end + gap.size()) {
        end = std::min(text.find(gap, first), text.size());
        if (end > first) {
            parts.push_back(text.substr(first, end - first));
        }
    }
    return parts;
}

class ListCase {
public:
    explicit ListCase(const std::string& block) {
        std::istringstream lines{block};
        std::getline(lines, name_);
        std::string text;
        for (std::string line; std::getline(lines, line);) {
            const std::string key = line.substr(0, line.find(": "));
            if (text.empty() &&
                std::set<std::string>{"flags", "cuts", "answer", "refused", "encoding", "never"}.contains(key)) {
                keys_[key] = line.substr(key.size() + 2);
            } else {
                text += line + "\n";
            }
        }
        const std::vector<std::string> files = parts_of(text, "--- stock\n");
        folder_.write("list", keys_.contains("encoding")
                                  ? run({"iconv", "-f", "UTF-8", "-t", keys_["encoding"]}, {.input = files.front()}).out
                                  : files.front());
        folder_.write("STOCK", files.back());
    }

    void check() {
        SCOPED_TRACE(name_);
        Finished result = solve("");
        if (keys_.contains("answer") || keys_.contains("refused")) {
            ASSERT_EQ(result.status, 2) << result.err;
            ASSERT_THAT(result.err, HasSubstr(keys_["refused"]));
            follow_each_hint(result.err);
            if (!keys_.contains("answer")) {
                return;
            }
            std::string flags;
            for (const std::string& advice : parts_of(keys_["answer"], " + ")) {
                EXPECT_THAT(result.err, HasSubstr(advice));
                flags += " " + advice;
            }
            result = solve(flags);
        }
        ASSERT_EQ(result.status, 0) << result.err;
        Groups meant;
        for (const std::string& group : parts_of(keys_["cuts"], "|")) {
            const std::vector<std::string> cuts = parts_of(group, " ");
            meant.emplace(cuts.begin(), cuts.end());
        }
        EXPECT_EQ(groups_in(nlohmann::json::parse(result.out)), meant) << result.err;
    }

private:
    /// Through a shell, as its user would paste the advice.
    Finished solve(const std::string& more) {
        return run({"sh", "-c", "exec \"$0\" solve list --format json --effort 0.01 " + keys_["flags"] + " " + more,
                    CUTPLAN_BINARY},
                   {.folder = folder_.path()});
    }

    /// Each choice must be taken, by the file that it is about, and end its question.
    void follow_each_hint(const std::string& refusal) {
        for (const std::string& line : parts_of(refusal.substr(refusal.find(' ') + 1), "\n")) {
            const std::size_t advice = line.find("; give --");
            for (const std::string& choice :
                 parts_of(advice == std::string::npos ? "" : line.substr(advice + 9), ", or --")) {
                const std::vector<std::string> words = parts_of("--" + choice, " ");
                std::string flags;
                for (std::size_t word = 0; word + 1 < words.size() && words[word].starts_with("--"); word += 2) {
                    flags += " " + words[word] + " " + words[word + 1];
                    while (std::count(flags.begin(), flags.end(), '\'') % 2 == 1) {
                        flags += " " + words.at(++word + 1);
                    }
                }
                const Finished result = solve(flags);
                EXPECT_THAT(result.err, Not(HasSubstr(line.substr(0, advice)))) << "after" << flags;
                EXPECT_THAT(result.err, Not(HasSubstr(": --"))) << "after" << flags;
                EXPECT_THAT(result.status, testing::AnyOf(0, 2, 3)) << "after" << flags;
            }
        }
    }

    Groups groups_in(const nlohmann::json& plan) {
        const std::map<std::string, double> millimetres{
            {"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}, {"ft", 304.8}};
        std::map<std::string, std::map<long, long>> micrometres;
        for (const nlohmann::json& pattern : plan["patterns"]) {
            const std::string material = pattern.value("material", "");
            EXPECT_NE(pattern["stock"].get<std::string>() + " " + material, keys_["never"]);
            for (const nlohmann::json& cut : pattern["cuts"]) {
                micrometres[material][std::lround(cut["length"].get<double>() * millimetres.at(plan["unit"]) * 1000)] +=
                    cut["count"].get<long>() * pattern["repeat"].get<long>();
            }
        }
        Groups groups;
        for (const auto& material : micrometres) {
            std::set<std::string> cuts;
            for (const auto& [length, count] : material.second) {
                std::ostringstream text;
                text.precision(10);
                text << static_cast<double>(length) / 1000 << 'x' << count;
                cuts.insert(text.str());
            }
            groups.insert(cuts);
        }
        return groups;
    }

    std::string name_;
    std::map<std::string, std::string> keys_;
    TempFolder folder_;
};

class ListCases : public testing::TestWithParam<std::string> {};

TEST_P(ListCases, AreReadRightlyOrAskedAbout) {
    const std::string file = read_file(CUTPLAN_SOURCE_DIR "/tests/integration/lists/cases/" + GetParam() + ".txt");
    ASSERT_FALSE(file.empty());
    for (const std::string& block : parts_of(file, "=== ")) {
        ListCase{block}.check();
    }
}

INSTANTIATE_TEST_SUITE_P(Files, ListCases, testing::Values("programs", "trades", "workshops", "doubts", "ordinary"),
                         [](const auto& file) { return file.param; });

}  // namespace
}  // namespace cutplan::test
