#include "io/detection/detection.hpp"

#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// Tests whether the first row's numbers could be the node and edge counts of the remaining rows.
class CountsLine {
 public:
  explicit CountsLine(const EdgeRows& rows) : list_(rows.list), occurs_(rows.list.labels.size()) {
    for (size_t k = 1; k < list_.edges.size(); ++k) {
      occurs_[list_.edges[k].from] = occurs_[list_.edges[k].to] = true;
    }
    for (Index node = 0; node < list_.labels.size(); ++node) {
      if (!occurs_[node]) continue;
      const Offset number = parse_integer(list_.labels[node]).value_or(-1);
      ++nodes_;
      least_ = std::min(least_, number);
      most_ = std::max(most_, number);
    }
  }

  bool counts_nodes(Offset n) const {
    return nodes_ <= n &&
           (least_ < 0 ? 2 * nodes_ >= n : most_ <= n && (2 * nodes_ >= n || most_ >= n - 1));
  }
  /// True if there are m edges, each listed once or in both directions.
  bool counts_edges(Offset m) const {
    const auto lines = static_cast<Offset>(list_.edges.size() - 1);
    return lines == m || (lines % 2 == 0 && lines / 2 == m);
  }
  bool is_no_node(Offset number, Offset n) const {
    return least_ < 0 ? !is_label(number) : number > n;
  }
  bool counts_sides(Offset left, Offset right) const {
    return std::all_of(list_.edges.begin(), list_.edges.end(), [&](const Edge& edge) {
      return parse_integer(list_.labels[edge.from]).value_or(0) <= left &&
             parse_integer(list_.labels[edge.to]).value_or(0) <= right;
    });
  }
  bool ends_at(Offset n) const { return least_ >= 0 && (most_ == n || most_ == n - 1); }
  /// Returns the number of the first node, 0 or 1, assuming that the graph has n numbered nodes.
  /// Returns nothing if the labels leave that unclear.
  std::optional<Offset> first_of(Offset n) const {
    if (least_ < 0 || n > kMostDeclaredNodes || (least_ == 0 && most_ == n)) return std::nullopt;
    return std::min<Offset>(least_, 1);
  }

 private:
  bool is_label(Offset number) const {
    const std::optional<Index> node = list_.labels.find(std::to_string(number));
    return node && occurs_[*node];
  }

  const EdgeList& list_;
  std::vector<bool> occurs_;
  Offset nodes_ = 0;
  Offset least_ = INT64_MAX;  ///< the smallest label; negative unless all labels are numbers
  Offset most_ = 0;
};

/// True if a first row such as "nodes 30" stands above rows of numbers.
bool has_word_above_numbers(const EdgeList& list) {
  if (is_number(list.labels[0]) || list.edges.size() <= kLeastCheckedRows) return false;
  size_t words = 0;
  for (Index node = 0; node < list.labels.size() && words <= 2; ++node)
    words += is_number(list.labels[node]) ? 0 : 1;
  return words <= 2 && std::none_of(list.edges.begin() + 1, list.edges.end(), [](const Edge& edge) {
           return edge.from == 0 || edge.to == 0;
         });
}

/// True if the first row, and most rows overall, join consecutive numbers, as a path's edges do.
bool continues_a_path(const EdgeList& list) {
  const auto joins_neighbours = [&](const Edge& edge) {
    return std::abs(parse_number(list.labels[edge.from]).value_or(NAN) -
                    parse_number(list.labels[edge.to]).value_or(NAN)) == 1;
  };
  const size_t count = std::count_if(list.edges.begin(), list.edges.end(), joins_neighbours);
  return joins_neighbours(list.edges[0]) && 2 * count > list.edges.size();
}

/// Removes the first edge, and any nodes that only it names, as if its line had never been read.
void drop_first_row(EdgeRows& rows, Text& text) {
  EdgeList& list = rows.list;
  list.edges.erase(list.edges.begin());
  Labels labels;
  std::vector<size_t> lines;
  for (Edge& edge : list.edges) {
    for (Index* node : {&edge.from, &edge.to}) {
      const size_t line = list.first_line[*node];
      *node = labels.add(list.labels[*node]);
      lines.resize(labels.size(), line == rows.first_line ? 0 : line);
    }
  }
  list.labels = std::move(labels);
  list.first_line = std::move(lines);
  std::vector<size_t>& missing = list.missing_weights;
  missing.erase(std::remove(missing.begin(), missing.end(), 0), missing.end());
  for (size_t& place : missing) --place;
  rows.weighted -= rows.first_is_weighted ? 1 : 0;
  if (rows.weighted == 0) {
    missing.clear();
    text.remarks.erase(std::remove(text.remarks.begin(), text.remarks.end(), "weighted"),
                       text.remarks.end());
  }
}

}  // namespace

void settle_counts(EdgeRows& rows, Text& text, const TableFile& file) {
  if (rows.has_header || file.options.header || rows.list.edges.size() < 3) return;
  if (has_word_above_numbers(rows.list)) {
    rows.list.ambiguities.push_back(fmt::format("{} is read as a node, among numbers: see {}",
                                                shown(rows.list.labels[0]),
                                                file.advice("skip_lines", "N")));
  }
  const Edge first = rows.list.edges[0];
  const Offset a = parse_integer(rows.list.labels[first.from]).value_or(-1);
  const Offset b = parse_integer(rows.list.labels[first.to]).value_or(-1);
  if (std::min(a, b) < 1 || !is_count(first.weight)) return;
  const Offset third = rows.first_is_weighted ? static_cast<Offset>(first.weight) : -1;
  const CountsLine rest(rows);
  const bool other_width =
      rows.weighted == (rows.first_is_weighted ? 1 : rows.list.edges.size() - 1);
  const std::string both = fmt::format(
      "pass {} if it gives the counts of nodes and edges, or {} if it is an edge",
      file.advice("skip_lines", std::to_string(rows.first_line)), file.advice("header", "no"));
  // The first row is tried as "m n", "n m" and "n n m", for n nodes and m edges. "m n" is tried
  // only if m is the larger number.
  for (const auto& [n, m] :
       {std::pair(b, a > b ? a : -1), std::pair(a, b), std::pair(std::max(a, b), third)}) {
    if (!rest.counts_nodes(n) || !rest.counts_edges(m)) continue;
    // Two different node counts give the sizes of the two sides of a bipartite graph.
    const bool has_sides = m == third && m != a && m != b && a != b;
    if (has_sides && !rest.counts_sides(a, b)) continue;
    const bool certain = !has_sides && (other_width || rest.is_no_node(m, n) || (a == b && m != a));
    const auto lines = static_cast<Offset>(rows.list.edges.size() - 1);
    if (!certain && lines != m) continue;
    if (!certain && (rows.list.edges.size() < kLeastTellingRows || continues_a_path(rows.list))) {
      rows.list.ambiguities.push_back(
          fmt::format("line {} is read as an edge: {}", rows.first_line, both));
      return;
    }
    if (!certain) fail_at(file.path, rows.first_line, "this line has two readings: " + both);
    const std::optional<Offset> first_label = rest.first_of(n);
    text.remarks.push_back(fmt::format("counts on line {}", rows.first_line));
    drop_first_row(rows, text);
    EdgeList& list = rows.list;
    if (!first_label || list.labels.size() == n) return;
    text.remarks.push_back(
        fmt::format("{} without edges", counted(n - list.labels.size(), "node")));
    for (Offset k = 0; k < n; ++k) list.labels.add(std::to_string(*first_label + k));
    list.first_line.resize(list.labels.size(), rows.first_line);
    return;
  }
  if (rows.list.edges.size() >= kLeastTellingRows && rest.counts_nodes(a) && rest.ends_at(a) &&
      b > a + 1) {
    rows.list.ambiguities.push_back(fmt::format(
        "line {} is read as an edge, but no other has node {}: {}", rows.first_line, b, both));
  }
}

}  // namespace fastalign
