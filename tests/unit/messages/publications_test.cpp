#include "adapters/messages/publications.hpp"

#include <gtest/gtest.h>

#include "core/model/limits.hpp"

namespace cutplan {
namespace {

Job sample_job() {
    return {.state = JobState::cut,
            .plan_id = 17,
            .seq = 1,
            .of = 1,
            .material = "M",
            .stock = "bar",
            .stock_length = Length::from_mm(6000),
            .repeat = 10,
            .lengths = {Length::from_mm(1250), Length::from_nm(830'500'000)},
            .counts = {4, 1}};
}

TEST(JobMessage, IsFlat) {
    EXPECT_EQ(encode_job(sample_job()),
              R"({"state":"cut","plan_id":17,"seq":1,"of":1,"done":0,"material":"M","stock":"bar","stock_length":6000,)"
              R"("repeat":10,"unit":"mm","lengths":[1250,830.5],"counts":[4,1],"corrections":0})");
    EXPECT_EQ(encode_job({.state = JobState::held, .closed = 16}), R"({"state":"held","closed":16})");
}

TEST(JobMessage, TheLargestPossibleFitsACodesysClientInEveryUnit) {
    const Length longest = limits::max_length - Length::from_nm(7);
    const std::string id(limits::max_id_bytes, '"');
    const Count most = limits::max_quantity;
    for (const Unit unit : {Unit::mm, Unit::cm, Unit::m, Unit::in, Unit::ft}) {
        const Job job{JobState::cut,
                      0,
                      max_plan_id,
                      most,
                      most,
                      id,
                      id,
                      longest,
                      most,
                      most,
                      unit,
                      std::vector(max_job_lengths, longest),
                      std::vector(max_job_lengths, most),
                      most,
                      "R2147483647-1000000000-1000000000"};
        EXPECT_LE(encode_job(job).size(), max_job_bytes);
        EXPECT_EQ(decode_job(encode_job(job)), job);
    }
}

TEST(JobMessage, OneThatCannotBeCutAsWrittenIsRefused) {
    Job uneven = sample_job();
    uneven.counts.pop_back();
    Job overdone = sample_job();
    overdone.done = 11;
    for (const std::string& payload : {encode_job(uneven), encode_job(overdone), std::string{R"({"state":"go"})"}}) {
        EXPECT_THROW(decode_job(payload), InputError) << payload;
    }
}

TEST(ReceiptMessage, LeavesOutIdsThatItHasNotAndComesBackWhole) {
    const Receipt receipt{.request = "orders/submit",
                          .order_id = "A",
                          .revision = 2,
                          .result = Result::rejected,
                          .errors = {{"conflict", "", "differs"}}};
    const std::string payload = encode_receipt(receipt);
    EXPECT_EQ(payload, R"({"request":"orders/submit","order_id":"A","revision":2,"result":"rejected",)"
                       R"("errors":[{"code":"conflict","path":"","message":"differs"}],"warnings":[]})");
    EXPECT_EQ(encode_receipt(decode_receipt(payload)), payload);
}

TEST(JobMessage, ComesBackWithARecallOrARemnant) {
    const Job recall{.state = JobState::recall, .closed = 16, .plan_id = 17};
    EXPECT_EQ(encode_job(recall), R"({"state":"recall","plan_id":17,"closed":16})");
    EXPECT_EQ(decode_job(encode_job(recall)), recall);
    Job job = sample_job();
    job.corrections = 2;
    job.remnant = "R17-1";
    EXPECT_EQ(decode_job(encode_job(job)), job);
}

TEST(ReceiptMessage, AQuoteComesBackWhateverItCosts) {
    const std::string payload =
        R"({"request":"orders/quote","request_id":"r","result":"quoted","ready_at":"2027-01-04T06:10:10.000Z",)"
        R"("stock_cost":6000000000000.25,"makes_late":["A"],"errors":[],"warnings":[]})";
    EXPECT_EQ(encode_receipt(decode_receipt(payload)), payload);
}

TEST(StockLevelsMessage, HasTheColumnsOfItsView) {
    EXPECT_EQ(encode_material_stock({"M", {{"R1-1", Length::from_mm(900), 1, 2, true, {}, "H1", "yard", "bar"}}}),
              R"({"material":"M","stock":[{"material":"M","stock_id":"R1-1","length_mm":900,"quantity":1,)"
              R"("reserved":2,"is_remnant":true,"free":0,"heat":"H1","location":"yard","origin":"bar"}]})");
}

TEST(StatusMessage, ALateOrderSaysWhy) {
    EXPECT_EQ(
        encode_order_status(
            {"A", 1, OrderState::planned, {}, {}, {}, "2027-01-15", parse_time("2027-01-16"), true, Delay::capacity}),
        R"({"order_id":"A","revision":1,"state":"planned","lines":[],"plans":[],"due":"2027-01-15",)"
        R"("ready_at":"2027-01-16T00:00:00.000Z","late":true,"late_reason":"capacity"})");
}

TEST(StatusMessage, ABlockedOrderSaysWhy) {
    const Block block{Reason::too_long, "why"};
    EXPECT_EQ(
        encode_order_status({"A", 1, OrderState::blocked, block, {{"1", 5, 3, 2, block}}, {17}}),
        R"({"order_id":"A","revision":1,"state":"blocked","reason":"too_long","message":"why","lines":[)"
        R"({"id":"1","quantity":5,"released":3,"cut":2,"reason":"too_long","message":"why"}],"plans":[17],"late":false})");
}

TEST(PlanMessage, ReadsAsTheJobsThatItStandsFor) {
    const Job job = sample_job();
    const Pattern pattern{job.stock, job.stock_length, job.repeat, {}, {{job.lengths[0], 4}, {job.lengths[1], 1}}};
    const PlanAsJobs plan = decode_released_plan(encode_released_plan(
        {.id = 17, .material = "M", .plan = std::make_shared<const Plan>(Plan{.patterns = {pattern}})}));
    EXPECT_EQ(plan.plan_id, 17);
    EXPECT_EQ(plan.jobs, std::vector{job});
}

}  // namespace
}  // namespace cutplan
