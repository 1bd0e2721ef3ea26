#include "experiments/bench/running/budget.hpp"

#include "experiments/bench/cases/matrices.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <deque>

namespace fastalign::bench {
namespace {

using testing::ElementsAre;

class Budgeting : public testing::Test {
 protected:
  void add(const char* study, double seconds, bool settles_claim = false, Index size = 10) {
    Case& one = cases.emplace_back();
    one.problem = {"", "er", size, 10, 0};
    one.studies = {study};
    one.settles_claim = settles_claim;
    one.index = static_cast<int>(cases.size()) - 1;
    predicted.push_back(seconds);
    budget.add(one, seconds);
  }

  /// Simulates a run with a budget of `seconds`, in which each case takes `slowness` times its
  /// predicted time. Returns the cases in the order that they ran.
  std::vector<int> run(double seconds, double slowness) {
    std::vector<int> order;
    for (std::vector<const Case*> batch; !(batch = budget.next_batch(seconds - spent)).empty();) {
      for (const Case* one : batch) {
        order.push_back(one->index);
        spent += slowness * predicted[one->index];
        budget.record(*one, slowness * predicted[one->index]);
      }
    }
    return order;
  }

  std::deque<Case> cases;
  std::vector<double> predicted;
  TimeBudget budget;
  double spent = 0;
};

TEST_F(Budgeting, TakesWholeComparisonsForClaimsBeforeShorterCases) {
  add("sweep", 20);
  add("ablation", 10, true, 2000);
  add("ablation", 500, true, 2000);
  add("ablation", 45, true);
  add("ablation", 40, true);
  EXPECT_THAT(run(100, 1), ElementsAre(4, 3, 1));
  EXPECT_EQ(budget.waiting().size(), 2U);
}

TEST_F(Budgeting, EndsInTimeWhenEveryCaseTakesTwiceAsLong) {
  for (int count = 0; count < 400; ++count) add(count % 2 == 0 ? "a" : "b", 1 + count % 7);
  run(600, 2);
  EXPECT_NEAR(spent, 600, 10);
  EXPECT_NEAR(budget.seconds_for(cases.back()), 2 * predicted.back(), 0.1);
}

TEST(Matrices, ReorderingKeepsEachRowsValues) {
  const SparseMatrix wide =
      from_entries(3, 5, {{0, 4, -1}, {0, 0, 2}, {1, 2, 3}, {2, 4, 7}}, Duplicates::sum);
  const SparseMatrix moved = reordered(wide);
  EXPECT_THAT(row_sums(moved), testing::UnorderedElementsAre(1, 3, 7));
  EXPECT_THAT(row_sums(transposed(moved)), testing::UnorderedElementsAre(2, 0, 3, 0, 6));
}

}  // namespace
}  // namespace fastalign::bench
