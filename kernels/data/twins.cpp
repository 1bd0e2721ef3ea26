// This file groups the nodes that no random walk can tell apart (twins) into classes, by Hopcroft's
// partition refinement. Each class in turn splits the others by how many edges of each weight their
// nodes have into it. When a class splits, its largest part need not take a turn of its own, so a
// node takes part in at most log n turns. Hashes only rule nodes out beforehand, so a collision can
// never make two nodes twins.

#include "kernels/data/ordering.hpp"

#include "kernels/data/possible_twins.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fastalign {
namespace {

using ColourPair = std::pair<std::uint64_t, std::uint64_t>;

class Refinement {
 public:
  Refinement(const SparseMatrix& adjacency, const std::vector<ColourPair>& colours)
      : adjacency_(adjacency),
        nodes_(adjacency.rows),
        class_of_(adjacency.rows),
        edges_(adjacency.rows) {
    std::iota(nodes_.begin(), nodes_.end(), 0);
    std::stable_sort(nodes_.begin(), nodes_.end(),
                     [&](Index a, Index b) { return colours[a] < colours[b]; });
    place_of_ = inverse_permutation(nodes_);
    for (Index begin = 0, end = 0; begin < adjacency.rows; begin = end) {
      while (end < adjacency.rows && colours[nodes_[end]] == colours[nodes_[begin]]) ++end;
      add_class({begin, end});
    }
  }

  std::vector<Index> run() {
    while (!waiting_.empty() && classes_.size() < nodes_.size()) {
      const Run splitter = classes_[waiting_.back()];
      waiting_.pop_back();
      split_by(splitter);
    }
    return class_of_;
  }

 private:
  /// A range of indices into nodes_.
  struct Run {
    Index begin;
    Index end;

    Index size() const { return end - begin; }
  };
  using Nodes = std::vector<Index>::const_iterator;

  void add_class(Run run) {
    const auto number = static_cast<Index>(classes_.size());
    for (Index place = run.begin; place < run.end; ++place) class_of_[nodes_[place]] = number;
    classes_.push_back(run);
    waiting_.push_back(number);
  }

  void split_by(Run splitter) {
    links_.clear();
    for (Index place = splitter.begin; place < splitter.end; ++place) {
      const Index node = nodes_[place];
      for (Offset k = adjacency_.offsets[node]; k < adjacency_.offsets[node + 1]; ++k) {
        const Index other = adjacency_.columns[k];
        if (classes_[class_of_[other]].size() > 1) links_.emplace_back(adjacency_.values[k], other);
      }
    }
    const auto lighter = [](const auto& a, const auto& b) { return a.first < b.first; };
    if (!std::is_sorted(links_.begin(), links_.end(), lighter)) {
      std::stable_sort(links_.begin(), links_.end(), lighter);
    }
    for (auto link = links_.begin(); link != links_.end();) {
      reached_.clear();
      for (const double weight = link->first; link != links_.end() && link->first == weight;
           ++link) {
        if (edges_[link->second]++ == 0) reached_.push_back(link->second);
      }
      split_reached();
    }
  }

  void split_reached() {
    const auto key_of = [&](Index node) { return std::pair(class_of_[node], edges_[node]); };
    std::stable_sort(reached_.begin(), reached_.end(),
                     [&](Index a, Index b) { return key_of(a) < key_of(b); });
    for (auto first = reached_.cbegin(); first != reached_.cend();) {
      const auto last = std::find_if(
          first, reached_.cend(), [&](Index node) { return class_of_[node] != class_of_[*first]; });
      split_class(first, last);
      first = last;
    }
    for (const Index node : reached_) edges_[node] = 0;
  }

  /// Performs one step of partition refinement: splits a class of nodes by how many edges each has
  /// into another class. [first, last) lists the nodes that have such edges, sorted by that count,
  /// and they move to the front of their class.
  void split_class(Nodes first, Nodes last) {
    const Index number = class_of_[*first];
    const Run whole = classes_[number];
    parts_.clear();
    Index place = whole.begin;
    for (auto node = first; node != last; ++node, ++place) {
      const Index displaced = nodes_[place];
      std::swap(nodes_[place], nodes_[place_of_[*node]]);
      std::swap(place_of_[*node], place_of_[displaced]);
      if (node == first || edges_[*node] != edges_[*(node - 1)]) parts_.push_back({place, place});
      ++parts_.back().end;
    }
    if (place < whole.end) parts_.push_back({place, whole.end});
    const Run largest = *std::max_element(parts_.begin(), parts_.end(),
                                          [](Run a, Run b) { return a.size() < b.size(); });
    classes_[number] = largest;
    for (const Run part : parts_) {
      if (part.begin != largest.begin) add_class(part);
    }
  }

  const SparseMatrix& adjacency_;
  std::vector<Index> nodes_;  ///< all the nodes, with each set of the partition contiguous
  std::vector<Index> place_of_;
  std::vector<Index> class_of_;
  std::vector<Run> classes_;
  /// The sets of nodes that partition refinement has yet to use for splitting other sets.
  std::vector<Index> waiting_;

  /// The weight and the far end of each edge that leaves the set of nodes by which partition
  /// refinement is now splitting the other sets.
  std::vector<std::pair<double, Index>> links_;
  std::vector<Index> reached_;  ///< the far ends of the edges in links_ that have one given weight
  std::vector<Index> edges_;    ///< for each node in reached_, how many edges of links_ reach it
  std::vector<Run> parts_;
};

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the released signature
std::vector<Index> twin_classes(const SparseMatrix& adjacency, std::vector<std::uint64_t> colours) {
  const std::vector<Index> nodes = possible_twins(adjacency, colours);
  const auto count = static_cast<Index>(nodes.size());
  std::vector<Index> classes(adjacency.rows, -1);
  for (Index k = 0; k < count; ++k) classes[nodes[k]] = k;

  // Partition refinement runs only on the nodes that may be indistinguishable from another. `among`
  // gets the edges between such nodes. `outward` gets their edges to all other nodes, which affect
  // only the initial partition.
  SparseMatrix among{count, count, {0}, {}, {}};
  SparseMatrix outward{count, adjacency.cols, {0}, {}, {}};
  for (const Index node : nodes) {
    for (Offset k = adjacency.offsets[node]; k < adjacency.offsets[node + 1]; ++k) {
      const Index other = adjacency.columns[k];
      SparseMatrix& edges = classes[other] < 0 ? outward : among;
      edges.columns.push_back(classes[other] < 0 ? other : classes[other]);
      edges.values.push_back(adjacency.values[k]);
    }
    among.offsets.push_back(static_cast<Offset>(among.columns.size()));
    outward.offsets.push_back(static_cast<Offset>(outward.columns.size()));
  }
  const std::vector<std::uint64_t> by_edges = row_colours(outward);
  std::vector<ColourPair> own_colours(count);
  for (Index k = 0; k < count; ++k) own_colours[k] = {colours[nodes[k]], by_edges[k]};

  const std::vector<Index> refined = Refinement(among, own_colours).run();
  Index next = count;
  for (Index& number : classes) number = number < 0 ? next++ : refined[number];
  return classes;
}

std::vector<std::uint64_t> row_colours(const SparseMatrix& x) {
  const auto precedes = [&](Index a, Index b) {
    if (x.row_length(a) != x.row_length(b)) return x.row_length(a) < x.row_length(b);
    for (Offset i = x.offsets[a], j = x.offsets[b]; i < x.offsets[a + 1]; ++i, ++j) {
      if (x.columns[i] != x.columns[j]) return x.columns[i] < x.columns[j];
      if (x.values[i] != x.values[j]) return x.values[i] < x.values[j];
    }
    return false;
  };
  std::vector<std::uint64_t> colours(x.rows);
  if (x.nonzeros() == 0) return colours;
  std::vector<Index> rows(x.rows);
  std::iota(rows.begin(), rows.end(), 0);
  std::sort(rows.begin(), rows.end(), precedes);
  for (Index k = 1; k < x.rows; ++k) {
    colours[rows[k]] = colours[rows[k - 1]] + (precedes(rows[k - 1], rows[k]) ? 1 : 0);
  }
  return colours;
}

}  // namespace fastalign
