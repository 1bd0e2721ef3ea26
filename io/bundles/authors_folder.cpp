#include "io/bundles/authors_folder.hpp"

#include "io/edges/attribute_matrix.hpp"
#include "pipeline/problem/categories.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

#include <fmt/format.h>
#include <fmt/os.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <map>
#include <tuple>

namespace fastalign {
namespace {

constexpr Dialect kNumbers{kBlanks, false, true};
constexpr const char* kConfig = "config.txt";
constexpr const char* kAnchors = "anchor_links.txt";
constexpr const char* kTestPairs = "test_pairs.txt";
constexpr std::array kEdges{"graph1.txt", "graph2.txt"};
constexpr std::array kFeatures{"graph1_feat.txt", "graph2_feat.txt"};

std::string file_in(const std::string& folder, const char* name) {
  return std::filesystem::path(folder) / name;
}

struct FolderConfig {
  std::array<Index, 2> nodes{};
  bool has_attributes = false;
};

FolderConfig read_folder_config(const std::string& folder) {
  const std::string path = file_in(folder, kConfig);
  std::error_code absent;
  if (!std::filesystem::exists(path, absent)) {
    fail_at(folder, 0,
            "a folder must have the layout of the paper's authors, but this has no config.txt. "
            "For files of your own, give the two graphs");
  }
  const Text text = read_text(path);
  std::map<std::string, std::int64_t> values;
  Records records(text.content, {'=', false, true});
  for (Record row; records.next_data(row);) {
    const std::string key(row.cell(0));
    if (row.cells.size() != 2)
      fail_at(path, row.line, "expected key=value, but found " + shown(row.text));
    const bool is_count = ends_with(key, "_num_nodes");
    if (!is_count && key != "use_attr") continue;
    const std::int64_t value = whole_number_at(path, row.line, row.cell(1), key, is_count ? 1 : 0,
                                               is_count ? kMostDeclaredNodes : 1);
    if (!values.emplace(key, value).second) fail_at(path, row.line, key + " is given twice");
  }
  const auto value_of = [&](const std::string& key) {
    if (values.count(key) == 0) fail_at(path, 0, key + " is missing");
    return static_cast<Index>(values[key]);
  };
  return {{value_of("g1_num_nodes"), value_of("g2_num_nodes")}, value_of("use_attr") == 1};
}

/// Reads a file and checks that it is complete. The paper's authors write numbers with ten
/// decimals, so if the first number has ten and the last has fewer, the file was cut short.
Text read_whole(const std::string& path) {
  Text text = read_text(path);
  const std::string_view content = trimmed(text.content);
  const auto has_ten_decimals = [](std::string_view number) {
    constexpr size_t kTail = 11;
    return number.size() > kTail && number[number.size() - kTail] == '.';
  };
  if (!ends_with(content, "\n") &&
      has_ten_decimals(content.substr(0, content.find_first_of(" \t\n"))) &&
      !has_ten_decimals(content.substr(content.find_last_of(" \t\n") + 1))) {
    fail_at(path, 0, "the file is cut short: its last number has lost its decimals");
  }
  return text;
}

std::vector<NodePair> read_id_pairs(const std::string& path, Index first_nodes,
                                    Index second_nodes) {
  const Text text = read_whole(path);
  std::vector<NodePair> pairs;
  Records records(text.content, kNumbers);
  for (Record row; records.next_data(row);) {
    if (row.cells.size() != 2)
      fail_at(path, row.line, "expected two nodes, but found " + shown(row.text));
    const auto node = [&](size_t column, Index nodes) {
      const double id = parse_plain_number(row.cells[column]).value_or(-1);
      if (id >= 0 && id < nodes && id == std::floor(id)) return static_cast<Index>(id);
      fail_at(path, row.line,
              fmt::format("{} is not a node: config.txt gives {} nodes, which count from 0",
                          shown(row.cells[column]), nodes));
    };
    pairs.push_back({node(0, first_nodes), node(1, second_nodes)});
  }
  return pairs;
}

/// Returns the graph, and whether the file lists every edge in both directions.
std::pair<Graph, bool> read_folder_graph(const std::string& path, Index nodes) {
  std::vector<Edge> edges;
  std::vector<SparseEntry> entries;
  for (const auto [from, to] : read_id_pairs(path, nodes, nodes)) {
    edges.push_back({from, to});
    entries.push_back({from, to});
  }
  if (edges.empty()) fail_at(path, 0, "the file has no edges");
  Graph graph = make_graph(nodes, edges);
  for (Index node = 0; node < nodes; ++node) graph.labels.push_back(std::to_string(node));
  const SparseMatrix listed = from_entries(nodes, nodes, entries, Duplicates::largest);
  const SparseMatrix reversed = transposed(listed);
  return {std::move(graph),
          listed.offsets == reversed.offsets && listed.columns == reversed.columns};
}

/// Reads an attribute file that has a line for each attribute, with a value for each node.
Attributes read_transposed_attributes(const std::string& path, Index nodes) {
  const Text text = read_whole(path);
  std::vector<double> by_attribute;
  Records records(text.content, kNumbers);
  for (Record row; records.next_data(row);) {
    if (row.cells.size() != static_cast<size_t>(nodes)) {
      fail_at(path, row.line,
              fmt::format("a line holds one attribute of all {} nodes, but this has {}", nodes,
                          counted(row.cells.size(), "value")));
    }
    for (const std::string_view cell : row.cells) {
      const std::optional<double> value = parse_plain_number(cell);
      if (!value || !std::isfinite(*value))
        fail_at(path, row.line, shown(cell) + " is not a finite number");
      by_attribute.push_back(*value);
    }
  }
  const auto width = static_cast<Offset>(by_attribute.size() / nodes);
  if (width == 0) fail_at(path, 0, "the file is empty, although config.txt has use_attr=1");
  Attributes attributes = zero_attributes(path, nodes, static_cast<Index>(width));
  for (Offset column = 0; column < width; ++column) {
    for (Offset node = 0; node < nodes; ++node)
      attributes.values[node * width + column] = by_attribute[column * nodes + node];
  }
  return attributes;
}

void write_id_pairs(const std::string& path, const std::vector<NodePair>& pairs) {
  auto file = fmt::output_file(path);
  for (const auto [first, second] : pairs) file.print("{} {}\n", first, second);
  file.close();
}

}  // namespace

Bundle read_authors_folder(const std::string& folder, Notes& notes, bool with_attributes) {
  const FolderConfig config = read_folder_config(folder);
  Problem problem;
  const std::array graphs{&problem.graph1, &problem.graph2};
  std::array<bool, 2> both_ways{};
  for (size_t side = 0; side < 2; ++side) {
    std::tie(*graphs[side], both_ways[side]) =
        read_folder_graph(file_in(folder, kEdges[side]), config.nodes[side]);
    if (!config.has_attributes || !with_attributes) continue;
    graphs[side]->attributes =
        read_transposed_attributes(file_in(folder, kFeatures[side]), config.nodes[side]);
  }
  if (both_ways[0] != both_ways[1]) {
    const size_t whole = both_ways[0] ? 0 : 1;
    fail_at(file_in(folder, kEdges[1 - whole]), 0,
            fmt::format("the file seems cut short: {} lists each edge both ways, and this does not",
                        kEdges[whole]));
  }
  const Index width = problem.graph1.attributes.width;
  if (problem.graph2.attributes.width != width) {
    fail_at(folder, 0,
            fmt::format("{} has {} attributes, but {} has {}", kFeatures[0], width, kFeatures[1],
                        problem.graph2.attributes.width));
  }
  problem.anchors = read_id_pairs(file_in(folder, kAnchors), config.nodes[0], config.nodes[1]);
  problem.truth = read_id_pairs(file_in(folder, kTestPairs), config.nodes[0], config.nodes[1]);
  problem.truth.insert(problem.truth.begin(), problem.anchors.begin(), problem.anchors.end());
  notes.push_back(
      fmt::format("{}: the layout of the paper's authors, undirected, with {}; their settings are "
                  "the preset parrot",
                  folder, counted(width, "attribute")));
  return {std::move(problem), true};
}

std::vector<std::string> authors_folder_paths(const std::string& folder) {
  std::vector<std::string> paths;
  for (const char* name :
       {kConfig, kEdges[0], kEdges[1], kAnchors, kTestPairs, kFeatures[0], kFeatures[1]}) {
    paths.push_back(file_in(folder, name));
  }
  return paths;
}

void write_authors_folder(const Problem& problem, const std::string& folder) {
  const Offset width = one_hot_width(problem.graph1.attributes);
  auto config = fmt::output_file(file_in(folder, kConfig));
  // We write directed=1, since with directed=0 the program of the paper's authors would mirror each
  // entry (i, j) to (j, i) in the anchors and the attributes as well as in the edges.
  config.print(
      "g1_num_nodes={}\ng2_num_nodes={}\nuse_attr={:d}\nouter_iter=10\ninner_iter=5\ndirected=1\n",
      problem.graph1.nodes(), problem.graph2.nodes(), width > 0);
  config.close();
  write_id_pairs(file_in(folder, kAnchors), distinct(problem.anchors));
  write_id_pairs(file_in(folder, kTestPairs), test_pairs(problem));
  for (size_t side = 0; side < 2; ++side) {
    const Graph& graph = side == 0 ? problem.graph1 : problem.graph2;
    std::vector<NodePair> ends;
    for (Index node = 0; node < graph.nodes(); ++node) {
      for (Offset k = graph.adjacency.offsets[node]; k < graph.adjacency.offsets[node + 1]; ++k) {
        ends.push_back({node, graph.adjacency.columns[k]});
      }
    }
    write_id_pairs(file_in(folder, kEdges[side]), ends);
    if (width == 0) continue;
    const Attributes attributes = one_hot_attributes(graph);
    auto features = fmt::output_file(file_in(folder, kFeatures[side]));
    for (Offset column = 0; column < width; ++column) {
      for (Offset node = 0; node < graph.nodes(); ++node) {
        features.print("{:.10f}{}", attributes.values[node * width + column],
                       node + 1 < graph.nodes() ? ' ' : '\n');
      }
    }
    features.close();
  }
}

}  // namespace fastalign
