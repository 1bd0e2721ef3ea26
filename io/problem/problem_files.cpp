#include "io/files.hpp"

#include "io/edges/edge_logs.hpp"
#include "io/problem/column_order.hpp"
#include "io/problem/graph_files.hpp"
#include "io/problem/prior_file.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"
#include "io/tables/two_rows.hpp"
#include "io/tables/workbook.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <unordered_map>

namespace fastalign {
namespace {

using BothLabels = std::array<Labels, 2>;
using BothAdvice = std::array<std::string, 2>;

/// Counts the rows that name a node which is not in its graph, and remembers the first.
class AbsentNodes {
 public:
  void add(const Table& table, const BothLabels& labels, const BothAdvice& advice, size_t side) {
    if (count_++ > 0) return;
    const std::string_view label = table.label(side);
    const bool swapped = labels[1].find(table.label(0)) && labels[0].find(table.label(1));
    line_ = table.line();
    first_ = fmt::format("unknown label {} in graph {}{}", shown(label), side + 1,
                         swapped ? "; the columns may be swapped" : labels.at(side).hint(label));
    advice_ = table.header_hint() + (advice.at(side).empty() ? "" : "; " + advice.at(side));
  }

  /// Reports the rows that name an absent node. Throws an InputError unless the options allow
  /// skipping them and `kept`, the number of other rows, is above zero. Returns a warning if most
  /// rows were skipped, and otherwise an empty string.
  std::string settle(const TableFile& file, size_t kept, Text& text) const {
    if (count_ == 0) return {};
    const std::string share = fmt::format("{} of {} pairs", count_, count_ + kept);
    if (kept == 0) fail_at(file.path, line_, first_ + advice_);
    if (file.options.absent == Absent::refuse) {
      fail_at(file.path, line_,
              fmt::format("{}{}; to skip the {} with an absent node, pass {}", first_, advice_,
                          share, file.advice("absent", "skip")));
    }
    text.remarks.push_back(
        fmt::format("skipped {} with an absent node (on line {}, {})", share, line_, first_));
    if (count_ <= kept) return {};
    return fmt::format("warning: {}: {} name an absent node{}", input_name(file.path), share,
                       advice_);
  }

 private:
  size_t count_ = 0;
  size_t line_ = 0;  ///< the line of the first row that names a node which its graph lacks
  std::string first_;
  std::string advice_;
};

/// Refuses a node that is anchored to two others.
class Partners {
 public:
  void add(const Table& table, const BothLabels& labels, NodePair pair) {
    const std::array<Index, 2> nodes{pair.node1, pair.node2};
    for (const size_t side : {0, 1}) {
      const size_t other = 1 - side;
      const auto [earlier, line] =
          seen_.at(side).try_emplace(nodes.at(side), nodes.at(other), table.line()).first->second;
      if (earlier == nodes.at(other)) continue;
      table.fail(fmt::format("node {} of graph {} is anchored to {} here, but to {} on line {}",
                             shown(table.label(side)), side + 1, shown(table.label(other)),
                             shown(labels.at(other)[earlier]), line));
    }
  }

 private:
  std::array<std::unordered_map<Index, std::pair<Index, size_t>>, 2> seen_;
};

/// Looks up a label, and tries again without any angle brackets, since a file of pairs may write an
/// IRI as N-Triples does: <http://example.org/a>.
std::optional<Index> find_node(const Labels& labels, std::string_view label) {
  const std::optional<Index> node = labels.find(label);
  if (node || !starts_with(label, "<") || !ends_with(label, ">")) return node;
  return labels.find(label.substr(1, label.size() - 2));
}

std::vector<NodePair> read_pairs(const TableFile& file, const GraphPaths& graphs,
                                 const BothLabels& labels, const BothAdvice& advice, bool anchors,
                                 Notes& notes) {
  if (file.path.empty()) return {};
  Text text = decode_table(file, read_bytes(file.path));
  const KnownLabel known = [&](size_t side, std::string_view label) {
    return find_node(labels.at(side), label).has_value();
  };
  transpose_two_rows(text, file.options, 3, known);
  Table table(text, file, TableKind::pairs, known);
  if (file.options.columns.empty() && names_graph2_first(table, graphs)) table.swap_labels();
  std::vector<NodePair> rows;
  Partners partners;
  AbsentNodes absent;
  while (table.next()) {
    const std::optional<Index> node1 = find_node(labels[0], table.label(0));
    const std::optional<Index> node2 = find_node(labels[1], table.label(1));
    if (!node1 || !node2) {
      absent.add(table, labels, advice, node1 ? 1 : 0);
      continue;
    }
    rows.push_back({*node1, *node2});
    if (anchors) partners.add(table, labels, rows.back());
  }
  const std::string warning = absent.settle(file, rows.size(), text);
  std::vector<NodePair> pairs = distinct(rows);
  text.remarks.push_back(counted(pairs.size(), anchors ? "anchor" : "true pair"));
  if (pairs.size() < rows.size()) {
    text.remarks.push_back(counted(rows.size() - pairs.size(), "repeat") + " merged");
  }
  notes.push_back(text.note());
  if (!warning.empty()) notes.push_back(warning);
  return pairs;
}

/// Returns the best-scoring pair of each node of graph 1. The scores must be sorted by that node.
std::vector<NodePair> likeliest_pairs(const std::vector<SparseEntry>& prior) {
  std::vector<NodePair> pairs;
  double best = 0;
  for (const auto& [i, j, score] : prior) {
    const bool is_first = pairs.empty() || pairs.back().node1 != i;
    if (is_first) pairs.emplace_back();
    if (!is_first && score <= best) continue;
    pairs.back() = {i, j};
    best = score;
  }
  return pairs;
}

/// Sets each edge's weight to the number of its rows, if both graphs' files are unweighted and
/// repeat many edges, as logs of messages do. Warns if only one file is like that.
void count_log_rows(const ProblemFiles& files, LoadedGraph& first, LoadedGraph& second,
                    Notes& notes) {
  if (first.log_rows.empty() && second.log_rows.empty()) return;
  if (first.log_rows.empty() || second.log_rows.empty()) {
    const TableFile& log = first.log_rows.empty() ? files.graph2.edges : files.graph1.edges;
    notes.push_back(fmt::format(
        "warning: {}: many rows repeat an edge, unlike the other graph's: to count them as its "
        "weight, pass {}, or if the nodes are in other columns, see {}",
        input_name(log.path), log.advice("repeats", "sum"), log.advice("columns", "LIST")));
    return;
  }
  for (LoadedGraph* log : {&first, &second}) {
    log->graph.adjacency = make_summed_graph(log->graph.nodes(), log->log_rows).adjacency;
    log->graph.arcs = distinct(std::move(log->graph.arcs), Duplicates::sum);
  }
  notes.emplace_back(kLogsCounted);
}

/// True if all the files are regular ones. Only those are read concurrently, since two readers of
/// one pipe would each get a part of it.
bool are_regular(const GraphFiles& files) {
  const std::array paths{files.edges.path, files.nodes.path, files.attributes.path};
  return std::all_of(paths.begin(), paths.end(), [](const std::string& path) {
    std::error_code unknown;
    return path.empty() || (path != "-" && std::filesystem::is_regular_file(path, unknown));
  });
}

std::array<LoadedGraph, 2> read_graphs(const ProblemFiles& files, Notes& notes) {
  if (!are_regular(files.graph2)) {
    return {read_graph(files.graph1, notes), read_graph(files.graph2, notes)};
  }
  std::array<LoadedGraph, 2> graphs;
  Notes later;
  do_both([&] { graphs[0] = read_graph(files.graph1, notes); },
          [&] { graphs[1] = read_graph(files.graph2, later); });
  notes.insert(notes.end(), later.begin(), later.end());
  return graphs;
}

}  // namespace

Problem read_problem(const ProblemFiles& files, Notes& notes) {
  const std::string& attributes1 = files.graph1.attributes.path;
  const std::string& attributes2 = files.graph2.attributes.path;
  if (attributes1.empty() != attributes2.empty()) {
    throw InputError("attributes are needed for both graphs or neither: give " + spelled("attrs1") +
                     " and " + spelled("attrs2"));
  }
  auto [first, second] = read_graphs(files, notes);
  count_log_rows(files, first, second, notes);
  join_attributes(first.graph.attributes, first.columns, second.graph.attributes, second.columns,
                  attributes2, notes);
  Problem problem{std::move(first.graph), std::move(second.graph), {}, {}};
  BothLabels labels;
  do_both([&] { labels[0] = Labels(problem.graph1); }, [&] { labels[1] = Labels(problem.graph2); });
  const BothAdvice advice{first.advice, second.advice};
  const GraphPaths graphs{files.graph1.edges.path, files.graph2.edges.path};
  problem.anchors = read_pairs(files.anchors, graphs, labels, advice, true, notes);
  problem.truth = read_pairs(files.truth, graphs, labels, advice, false, notes);
  refuse_swapped_pairs(problem, problem.anchors, labels, files.anchors);
  refuse_swapped_pairs(problem, problem.truth, labels, files.truth);
  if (!files.prior.path.empty()) {
    problem.prior = read_prior(files.prior, files.prior_kind, labels[0], labels[1], notes, graphs);
    refuse_swapped_pairs(problem, likeliest_pairs(problem.prior), labels, files.prior);
  }
  if (!files.anchors.path.empty() && problem.anchors.empty() && attributes1.empty()) {
    fail_at(files.anchors.path, 0, "holds no anchor: leave it out to align without any");
  }
  if (!files.truth.path.empty() && problem.truth.empty()) {
    fail_at(files.truth.path, 0, "holds no pair");
  }
  return problem;
}

}  // namespace fastalign
