#include "io/formats/readers.hpp"

#include "io/edges/weights.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr Dialect kLeda{kBlanks, false, true};

class LedaReader {
 public:
  LedaReader(Text& text, const TableFile& file)
      : text_(text), file_(file), stated_(file.options.columns), records_(text.content, kLeda) {}

  EdgeList read() {
    if (stated_.size() > 2 || (!stated_.empty() && stated_[0] != "label" && stated_[0] != "id") ||
        (stated_.size() == 2 && stated_[1] != "weight")) {
      fail(file_.advice("columns", "LIST") + " must be label or id, then perhaps weight");
    }
    text_.remarks.emplace_back("LEDA");
    if (!records_.next_data(row_) || lower_case(row_.cell(0)) != "leda.graph") {
      fail("a LEDA file begins with LEDA.GRAPH");
    }
    expect("the type of the nodes");
    expect("the type of the edges");
    expect("the number of nodes");
    // A line with -1 marks a directed graph, and -2 an undirected one. Older LEDA files have
    // neither.
    if (row_.cell(0) == "-1") list_.declare_directed();
    if (row_.cell(0) == "-2") list_.declared = Edges::undirected;
    if (row_.cell(0) == "-1" || row_.cell(0) == "-2") expect("the number of nodes");
    read_nodes(count("the number of nodes", kMostDeclaredNodes));
    expect("the number of edges");
    read_edges(count("the number of edges", kMostTextBytes));
    list_.declares_nodes = true;
    return std::move(list_);
  }

 private:
  void read_nodes(Offset nodes) {
    std::vector<std::pair<std::string_view, size_t>> given;  // each node's label and line
    for (Offset k = 0; k < nodes; ++k) {
      if (!records_.next_data(row_) || !starts_with(row_.cells[0], "|{")) {
        fail(fmt::format("the nodes end after {} of the {} declared", k, nodes));
      }
      given.emplace_back(payload(0), row_.line);
    }
    // A LEDA file without node names gives every node an empty label, or every node the label 0.
    const auto all_are = [&](std::string_view filler) {
      return std::all_of(given.begin(), given.end(),
                         [&](auto node) { return node.first == filler; });
    };
    if (stated_.empty() ? all_are("") || (nodes > 1 && all_are("0")) : stated_[0] == "id") {
      text_.remarks.emplace_back("nodes numbered from 1");
      for (Offset k = 1; k <= nodes; ++k) list_.labels.add(std::to_string(k));
      return;
    }
    for (const auto& [label, line] : given) {
      if (label.empty() || list_.labels.find(label)) {
        fail_at(text_.path, line,
                fmt::format("{}: to number the nodes instead, pass {}",
                            label.empty() ? "the node has no label"
                                          : "a second node has the label " + shown(label),
                            file_.advice("columns", "id,weight")));
      }
      list_.labels.add(label);
    }
  }

  void read_edges(Offset edges) {
    std::vector<size_t> blank;
    size_t numbers = 0;
    std::pair<size_t, std::string> fault;  // the line and cause of the first invalid weight
    while (records_.next_data(row_)) {
      if (static_cast<Offset>(list_.edges.size()) == edges) {
        fail(fmt::format("more edges than the {} declared", edges));
      }
      if (row_.cells.size() < 3 || !parse_integer(row_.cells[2])) {
        fail("expected an edge, such as '1 2 0 |{}|', but found " + shown(row_.text));
      }
      Edge edge{node(0), node(1)};
      const std::string_view value = row_.cells.size() > 3 ? payload(3) : "";
      if (value.empty()) blank.push_back(list_.edges.size());
      numbers += is_number(value) ? 1 : 0;
      if (!value.empty() && fault.second.empty())
        fault = {row_.line, take_weight(value, edge, file_)};
      list_.edges.push_back(edge);
    }
    if (static_cast<Offset>(list_.edges.size()) < edges) {
      fail(fmt::format("the file ends after {} of the {} edges declared", list_.edges.size(),
                       edges));
    }
    const auto is_zero = [](const Edge& edge) { return edge.weight == 0; };
    const size_t zeros = std::count_if(list_.edges.begin(), list_.edges.end(), is_zero);
    // Unweighted graphs are published with a 0 on every edge, so the values count as weights only
    // if some are not zero.
    if (stated_.size() != 1 && numbers > zeros) {
      if (!fault.second.empty()) {
        const std::string advice = file_.advice("weights", "none");
        const bool advised = fault.second.find(advice) != std::string::npos;
        fail_at(text_.path, fault.first,
                fault.second + (advised ? "" : ": for no weights, pass " + advice));
      }
      text_.remarks.emplace_back("weighted");
      list_.missing_weights = std::move(blank);
      return;
    }
    if (blank.size() < list_.edges.size()) {
      text_.remarks.emplace_back(zeros + blank.size() == list_.edges.size()
                                     ? "edge values all 0, so no weights"
                                     : "edge values ignored");
    }
    for (Edge& edge : list_.edges) edge.weight = 1;
  }

  /// Returns the text between |{ and }|, which must span from that cell to the end of the line.
  std::string_view payload(size_t cell) const {
    const std::string_view rest =
        trimmed(row_.text.substr(row_.cells[cell].data() - row_.text.data()));
    if (!starts_with(rest, "|{") || !ends_with(rest, "}|")) {
      fail("expected a value between |{ and }|, but found " + shown(rest));
    }
    return trimmed(rest.substr(2, rest.size() - 4));
  }

  Offset count(std::string_view what, Offset most) const {
    const std::optional<Offset> value = parse_integer(trimmed(row_.text));
    if (!value || *value < 0 || *value > most) {
      fail(fmt::format("{} is {}, but must be a whole number from 0 to the limit of {}", what,
                       shown(row_.text), most));
    }
    return *value;
  }

  Index node(size_t cell) const {
    const Offset number = parse_integer(row_.cells[cell]).value_or(0);
    if (number < 1 || number > list_.labels.size()) {
      fail(fmt::format("an edge ends at {}, but the nodes are numbered from 1 to {}",
                       shown(row_.cells[cell]), list_.labels.size()));
    }
    return static_cast<Index>(number - 1);
  }

  void expect(std::string_view what) {
    if (!records_.next_data(row_)) fail(fmt::format("the file ends before {}", what));
  }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(text_.path, row_.line, cause); }

  Text& text_;
  const TableFile& file_;
  const std::vector<std::string>& stated_;
  Records records_;
  Record row_;
  EdgeList list_;
};

}  // namespace

bool is_leda(const Text& text) {
  Records records(text.head(), kLeda);
  Record first;
  return records.next_data(first) && first.cells.size() == 1 &&
         lower_case(first.cells[0]) == "leda.graph";
}

EdgeList read_leda(Text& text, const TableFile& file) { return LedaReader(text, file).read(); }

}  // namespace fastalign
