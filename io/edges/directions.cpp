#include "io/edges/directions.hpp"

#include "io/edges/edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {

void warn_of_directions(const std::vector<Edge>& given, const Graph& graph, const Text& text,
                        Notes& notes) {
  // An undirected list may have a few edges twice by accident.
  constexpr Offset kFewestEachWay = 3;
  constexpr Offset kEdgesForEach = 20;
  const bool declared =
      std::count(text.remarks.begin(), text.remarks.end(), kDirectionsIgnored) > 0;
  const Offset edges = graph.edges();
  const Offset fewest = std::max(kFewestEachWay, edges / kEdgesForEach);
  if (!declared && static_cast<Offset>(given.size()) < edges + fewest) return;

  const SparseMatrix& a = graph.adjacency;
  std::vector<bool> is_given(a.nonzeros());
  for (const auto& [from, to, weight] : given) {
    if (weight == 0 || from == to) continue;
    const auto row = a.columns.begin() + a.offsets[from];
    is_given[std::lower_bound(row, row + a.row_length(from), to) - a.columns.begin()] = true;
  }
  const Offset both_ways = std::count(is_given.begin(), is_given.end(), true) - edges;
  const Offset one_way = edges - both_ways;
  if (declared ? one_way == 0 : std::min(one_way, both_ways) < fewest) return;
  notes.push_back(fmt::format(
      "warning: {} {} directed, and its directions are dropped: {} of {} go one way, and are "
      "aligned as if they went both",
      input_name(text.path), declared ? "is" : "seems to be", one_way, counted(edges, "edge")));
}

}  // namespace fastalign
