#include "kernels/runtime/runtime.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <future>

namespace fastalign::testing {
namespace {

bool is_accepted(const SparseMatrix& adjacency) {
  const Graph graph{adjacency, {}, {}};
  try {
    validate(Problem{graph, graph, {{0, 0}}, {}});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

TEST(Adjacency, EveryMatrixOfThreeNodesIsAcceptedJustWhereItIsSymmetric) {
  // There are 3⁹ matrices, since each of nine entries is 0, 1 or 2.
  constexpr int kMatrices = 19683;
  for (int code = 0; code < kMatrices; ++code) {
    std::vector<SparseEntry> entries;
    for (int place = 0, rest = code; place < 9; ++place, rest /= 3) {
      entries.push_back({place / 3, place % 3, static_cast<double>(rest % 3)});
    }
    const auto same = [&](int a, int b) { return entries[a].value == entries[b].value; };
    ASSERT_EQ(is_accepted(from_entries(3, 3, entries, Duplicates::sum)),
              same(1, 3) && same(2, 6) && same(5, 7))
        << code;
  }
}

TEST(Adjacency, MayBeCheckedFromAnyThread) {
  start_runtime();
  const SparseMatrix edge = make_graph(2, {{0, 1}}).adjacency;
  EXPECT_TRUE(std::async(std::launch::async, is_accepted, edge).get());
}

TEST(Adjacency, ColumnsMustAscend) {
  SparseMatrix star = make_graph(3, {{0, 1}, {0, 2}}).adjacency;
  std::swap(star.columns[0], star.columns[1]);
  EXPECT_FALSE(is_accepted(star));
}

}  // namespace
}  // namespace fastalign::testing
