#include "experiments/bench/output/rows.hpp"
#include "experiments/bench/output/text.hpp"
#include "experiments/bench/running/likwid.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <sstream>

namespace fastalign::bench {
namespace {

using nlohmann::json;

json scaling_row(int size, double milliseconds, int threads = 1) {
  return {{"studies", {"scaling"}},
          {"axes", {{"size", size}, {"threads", threads}}},
          {"real_time", milliseconds},
          {"time_unit", "ms"},
          {"peak_rss_bytes", 16.0 * size}};
}

TEST(Fits, GoThroughTheMediansOfEachGroup) {
  json skipped = scaling_row(80, 0);
  skipped["skipped"] = "too large";
  const json fits =
      fit_scaling({scaling_row(10, 300), scaling_row(20, 1200), scaling_row(20, 9999),
                   scaling_row(20, 1200), scaling_row(40, 4800), skipped, scaling_row(10, 1, 2)});
  ASSERT_EQ(fits.size(), 1);
  EXPECT_EQ(fits[0]["sizes"], json({10, 20, 40}));
  EXPECT_NEAR(fits[0]["time_exponent"], 2, 1e-12);
  EXPECT_NEAR(fits[0]["time_coefficient"], 0.003, 1e-12);
  EXPECT_NEAR(fits[0]["memory_exponent"], 1, 1e-12);
}

TEST(Fits, GiveTheErrorOfTheSlope) {
  // In logarithms to base 2 the points are (1, 0), (2, 3) and (3, 3).
  const json fits = fit_scaling({scaling_row(2, 1), scaling_row(4, 8), scaling_row(8, 8)});
  EXPECT_NEAR(fits[0]["time_exponent"], 1.5, 1e-12);
  EXPECT_NEAR(fits[0]["time_exponent_error"], std::sqrt(0.75), 1e-12);
}

TEST(Likwid, GivesEachThreadsValuesWithoutTheStatistics) {
  std::ostringstream csv;
  csv << std::ifstream(FASTALIGN_FIXTURES "/likwid-markers.csv").rdbuf();
  EXPECT_EQ(parse_likwid(csv.str()), json::parse(R"({
    "product": {"calls": 7, "seconds": 0.5,
      "events": {"INSTR_RETIRED_ANY:FIXC0": [1000, 3000], "CAS_COUNT_RD:MBOX0C0": [40, null],
                 "CAS_COUNT_RD:MBOX1C0": [60, null]},
      "metrics": {"SP [MFLOP/s]": [1500, 2500.5], "Load, store ratio": [2, null],
                  "Memory read data volume [GBytes]": [0.0105, 0],
                  "Memory data volume [GBytes]": [0.014, 0]}},
    "sinkhorn": {"calls": 10, "seconds": 0.125, "events": {"INSTR_RETIRED_ANY:FIXC0": [5]},
      "metrics": {}}})"));
  EXPECT_THAT(bytes_per_call(parse_likwid(csv.str())["product"]),
              testing::ElementsAre(testing::Pair("Memory data volume", testing::DoubleEq(2e6))));
  EXPECT_TRUE(parse_likwid("Cannot get access to MSRs\nTABLE\nEvent\n,,\n").empty());
}

TEST(Rows, OfAStandInSaySoBesideThePapersFigures) {
  Case benchmark;
  benchmark.problem.dataset = "isobase";
  benchmark.studies = {"accuracy"};
  const json row = rows_of(benchmark, {{"skipped", "no data"}}, 0, "s").at(0);
  EXPECT_THAT(row["problem"]["label"].get<std::string>(), testing::HasSubstr("stand-in"));
  EXPECT_EQ(row["paper"]["dataset"], "GGI");
  EXPECT_EQ(row["paper"]["accuracy"].back(),
            json({{"method", "FastAlign"}, {"hits_at_10", 0.941}, {"mrr", 0.879}}));
}

TEST(Results, OfVersion1StillOpen) {
  const json results = json::parse(std::ifstream(FASTALIGN_FIXTURES "/results-v1.json"));
  ASSERT_EQ(results["fits"].size(), 1);
  EXPECT_NEAR(fit_scaling(results["benchmarks"]).at(0)["time_exponent"],
              results["fits"][0]["time_exponent"], 1e-9);
  EXPECT_THAT(summary_of(results), testing::HasSubstr("products:dense fusion:off"));
}

}  // namespace
}  // namespace fastalign::bench
