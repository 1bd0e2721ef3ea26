#include "io/formats/readers.hpp"

#include "io/edges/adjacency.hpp"
#include "io/edges/weights.hpp"
#include "support/scramble.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// Walks the lines of a file, and stops at the first that METIS would not allow.
class MetisLines {
 public:
  MetisLines(const Text& text, const TableFile& file) : file_(file), rest_(text.content) {
    while (next_line() && (row_.cells.empty() || line_ <= file.options.skip_lines)) continue;
    if (row_.cells.size() < 2 || row_.cells.size() > 4)
      fail("expected the numbers of nodes and edges");
    nodes_ = static_cast<Index>(whole_number(0, "the number of nodes", 1, kMostDeclaredNodes));
    edges_ = whole_number(1, "the number of edges", file.options.format ? 0 : 1, kMostTextBytes);
    // The three digits of METIS's format code say whether nodes have sizes, nodes have weights, and
    // edges have weights.
    const Offset code = row_.cells.size() > 2 ? whole_number(2, "the format", 0, 111) : 0;
    if (code % 10 > 1 || code / 10 % 10 > 1) fail("the format must be three digits, each 0 or 1");
    const Offset constraints =
        row_.cells.size() > 3 ? whole_number(3, "the number of node weights", 0, kMostLineBytes)
                              : 1;
    node_values_ = code / 100 + code / 10 % 10 * std::max<Offset>(constraints, 1);
    step_ = 1 + code % 10;
  }

  /// Calls visit(node, neighbour, weight) for each listed neighbour. The weight's text may be
  /// empty.
  template <class Visit>
  void for_each_entry(const Visit& visit) {
    Offset entries = 0;
    // This checksum returns to zero if each edge is listed at both ends, with the same weight.
    std::uint64_t imbalance = 0;
    for (Index node = 0; fault_.empty() && next_line(); node += node < nodes_ ? 1 : 0) {
      const size_t width = row_.cells.size();
      if (width == 0) continue;
      if (node == nodes_)
        fail(fmt::format("more lines than the {} declared", counted(nodes_, "node")));
      if (width < node_values_ || (width - node_values_) % step_ != 0) fail("a weight is missing");
      for (size_t k = node_values_; k < width && fault_.empty(); k += step_) {
        if (++entries > 2 * edges_) fail(fmt::format("more edges than the {} declared", edges_));
        const auto other = static_cast<Index>(whole_number(k, "a neighbour", 1, nodes_) - 1);
        if (other == node) fail("a node is its own neighbour");
        const std::string_view weight = step_ == 1 ? "" : row_.cells[k + 1];
        const std::optional<double> value = step_ == 1 ? 1 : parse_number(weight);
        if (!value) fail(fmt::format("weight {} is not a number", shown(weight)));
        if (!fault_.empty()) return;
        const std::uint64_t hash =
            scramble(scramble(Offset{std::min(node, other)} * nodes_ + std::max(node, other)) +
                     std::hash<double>()(value.value_or(0)));
        imbalance += node < other ? hash : -hash;
        visit(node, other, weight);
      }
    }
    if (entries < 2 * edges_) {
      fail(fmt::format("the lines list {}, but the {} declared need {}",
                       counted(entries, "neighbour"), counted(edges_, "edge"), 2 * edges_));
    }
    if (imbalance == 0 || !fault_.empty()) return;
    line_ = 0;
    fail(
        "METIS needs each edge at both of its nodes with the same weight, but one is missing or "
        "differs");
  }

  Index nodes() const { return nodes_; }
  bool has_node_values() const { return node_values_ > 0; }
  const std::string& fault() const { return fault_; }
  size_t line() const { return line_; }

 private:
  /// Moves to the next line that is not a comment. An empty line counts, since it is a node without
  /// edges.
  bool next_line() {
    while (!rest_.empty()) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      ++line_;
      if (starts_with(trimmed(line), "%") || starts_with(trimmed(line), "#")) continue;
      Records words(line, {file_.options.delimiter.value_or(kBlanks), false, false});
      if (!words.next(row_)) row_.cells.clear();
      return true;
    }
    return false;
  }

  Offset whole_number(size_t cell, std::string_view what, Offset least, Offset most) {
    const Offset value = parse_integer(row_.cell(cell)).value_or(least - 1);
    if (value >= least && value <= most) return value;
    fail(fmt::format("{} is {}, but must be a whole number from {} to {}", what,
                     shown(row_.cell(cell)), least, most));
    return least;
  }

  void fail(std::string_view cause) {
    if (fault_.empty()) fault_ = cause;
  }

  const TableFile& file_;
  std::string_view rest_;
  size_t line_ = 0;
  Record row_;
  std::string fault_;
  Index nodes_ = 0;
  Offset edges_ = 0;
  size_t node_values_ = 0;
  size_t step_ = 1;
};

}  // namespace

bool is_metis(const Text& text, const TableFile& file) {
  MetisLines lines(text, file);
  lines.for_each_entry([](Index, Index, std::string_view) {});
  return lines.fault().empty();
}

EdgeList read_metis(Text& text, const TableFile& file) {
  MetisLines lines(text, file);
  Adjacency matrix(file, lines.nodes(), lines.nodes());
  lines.for_each_entry([&](Index node, Index other, std::string_view weight) {
    Edge edge{node, other};
    const std::string why = weight.empty() ? "" : take_weight(weight, edge, file);
    if (!why.empty()) fail_at(text.path, lines.line(), why);
    matrix.add(node, other, edge.weight);
  });
  if (!lines.fault().empty()) fail_at(text.path, lines.line(), lines.fault());
  text.remarks.emplace_back("METIS");
  if (lines.has_node_values()) text.remarks.emplace_back("ignored node weights");
  EdgeList list = matrix.finish(text);
  number_nodes(list, lines.nodes(), 1, file, text);
  return list;
}

}  // namespace fastalign
