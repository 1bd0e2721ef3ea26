#include "imbalance.hpp"

#include "experiments/data/catalogue.hpp"
#include "pipeline/model/side.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace fastalign {
namespace {

TEST(Bands, NoTeamOfAGpuHasTwiceTheMeanOfARealGraphsNonzeros) {
  for (const char* name : {"arxiv", "foursquare-twitter"}) {
    if (const std::string why = why_missing(find_dataset(name)); !why.empty()) GTEST_SKIP() << why;
    const Problem problem = load_dataset(name);
    const ModelAttributes attributes = model_attributes(problem);
    for (const Side& side : make_sides({problem, attributes, problem.anchors}, {})) {
      const std::vector<Index> bands = portable::equal_bands(side.walk, portable::kGpuRowGrain);
      const std::vector<Index> tiles = bands_of_equal_rows(side.walk.rows);
      fmt::print("{}: longest over mean {:.2f} in {} bands, and {:.2f} in {} of 32 rows\n", name,
                 imbalance(side.walk, bands), bands.size() - 1, imbalance(side.walk, tiles),
                 tiles.size() - 1);
      EXPECT_LE(imbalance(side.walk, bands), 2) << name;
    }
  }
}

}  // namespace
}  // namespace fastalign
