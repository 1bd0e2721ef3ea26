#include "scratch_folder.hpp"

#include "io/output/matches.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace fastalign {
namespace {

TEST(WriteMatches, GivesTheSameFileInBatchesAsAtOnce) {
  constexpr Index kRows = 3;
  constexpr Index kColumns = 70000;
  const Problem problem{make_graph(kRows, {}), make_graph(kColumns, {}), {}, {}};
  std::vector<double> entries(size_t{kRows} * kColumns);
  std::iota(entries.begin(), entries.end(), 1);
  const Plan plan(kRows, kColumns, entries);
  const ScratchFolder folder;
  // Matches are written in batches of a limited size. At these three counts of matches per row, a
  // batch has room for all rows, for two rows, and for less than one row.
  for (const Index count : {2, 30000, kColumns}) {
    AtomicFile batched(folder.path("batched"));
    write_matches(batched, problem, MatchTable(plan), count);
    batched.commit();
    AtomicFile whole(folder.path("whole"));
    write_matches(whole, problem, top_matches(plan, count));
    whole.commit();
    EXPECT_TRUE(folder.read("batched") == folder.read("whole")) << count;
  }
}

}  // namespace
}  // namespace fastalign
