#include "tests/integration/release1/mid_shift.hpp"

namespace cutplan::test {

MidShift::MidShift()
    : peer{broker.port().number()},
      daemon{broker.url(), read_file(recorded("shop.toml")) +
                               "[http]\nlisten = '127.0.0.1:" + std::to_string(http.number()) + "'\n"} {
    static_cast<void>(daemon.sql(".read '" + recorded("mid_shift.sql") + "'"));
}

MidShift::Pieces MidShift::missing() {
    return {{{"steel", 2900}, 8}, {{"steel", 5500}, 2}, {{"steel", 1200}, 6}, {{"oak", 1900}, 2}, {{"alu", 2500}, 4}};
}

MidShift::Pieces MidShift::finish() {
    peer.request("stock/set", R"({"request_id": "count-2", "material": "oak", "unit": "m",
                                  "stock": [{"id": "plank", "length": 4, "quantity": 3, "cost": 12}]})");
    peer.request("machines/saw-2/command", R"({"request_id": "go-1", "command": "resume"})");

    Pieces pieces;
    std::map<std::pair<int, int>, int> counts;
    std::size_t seen = 0;
    const auto cut_new_jobs = [&] {
        const std::vector<Received> jobs = peer.received("machines/+/job");
        for (; seen < jobs.size(); ++seen) {
            const Json job = jobs[seen].json();
            if (job.at("state") != "cut") {
                continue;
            }
            int& count = counts[{job.at("plan_id"), job.at("seq")}];
            for (count = std::max<int>(count, job.at("done")); count < job.at("repeat"); ++count) {
                for (std::size_t i = 0; i < job.at("lengths").size(); ++i) {
                    pieces[{job.at("material"), job["lengths"][i]}] += job.at("counts")[i].get<int>();
                }
            }
            const std::string& topic = jobs[seen].topic;
            peer.publish(topic.substr(0, topic.rfind('/')) + "/progress", done_message(job));
        }
    };
    if (!eventually([&] {
            cut_new_jobs();
            return daemon.sql("SELECT count(*) FROM order_history WHERE state NOT IN ('completed', 'cancelled')") ==
                   "0";
        })) {
        throw std::runtime_error{"the shift was not finished:\n" + daemon.sql("SELECT * FROM order_history")};
    }
    return pieces;
}

}  // namespace cutplan::test
