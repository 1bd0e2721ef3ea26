#include "graphs.hpp"
#include "imbalance.hpp"

#include <gmock/gmock.h>

namespace fastalign::testing {
namespace {

/// Returns a graph whose degrees fall with the node's number, so the hubs are in adjacent rows.
SparseMatrix graph_with_hubs(Index nodes) {
  std::vector<SparseEntry> edges;
  for (Index node = 0; node < nodes; ++node) {
    for (Index k = 1; k <= 4 + nodes / (node + 30); ++k)
      edges.push_back({node, (node + 7 * k * k) % nodes});
  }
  return undirected(nodes, edges);
}

TEST(Bands, ShareTheNonzerosOfHubsAmongManyTeams) {
  const SparseMatrix graph = graph_with_hubs(20'000);
  EXPECT_GT(imbalance(graph, bands_of_equal_rows(graph.rows)), 10);
  const std::vector<Index> bands = portable::equal_bands(graph, portable::kGpuRowGrain);
  EXPECT_LE(imbalance(graph, bands), 2);
  EXPECT_GT(bands.size(), 50U);
}

TEST(Bands, CoverEveryRowOnceAndBeginOnAGrain) {
  for (const SparseMatrix& graph :
       {undirected(1, {}), undirected(500, {}), awkward_graph(999, 1), graph_with_hubs(777)}) {
    for (const Index grain : {8, 32}) {
      const std::vector<Index> bands = portable::equal_bands(graph, grain);
      EXPECT_EQ(bands.front(), 0);
      EXPECT_EQ(bands.back(), graph.rows);
      for (std::size_t b = 1; b < bands.size(); ++b) {
        EXPECT_LT(bands[b - 1], bands[b]);
        EXPECT_EQ(bands[b - 1] % grain, 0);
      }
    }
  }
}

}  // namespace
}  // namespace fastalign::testing
