#include "experiments/data/loaders.hpp"

#include "experiments/data/generators.hpp"
#include "io/bundles/mat_bundle.hpp"
#include "io/edges/attribute_matrix.hpp"
#include "io/files.hpp"
#include "io/problem/graph_files.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/workbook.hpp"
#include "pipeline/problem/anchors.hpp"
#include "support/json_text.hpp"
#include "support/random.hpp"
#include "support/text/input.hpp"
#include "support/text/json_file.hpp"
#include "support/text/records.hpp"

#include <fmt/ranges.h>
#include <zlib.h>
#include <nlohmann/json.hpp>

#include <numeric>
#include <unordered_map>

namespace fastalign {
namespace {

constexpr double kAnchorRatio = 0.2;
constexpr double kKnowledgeGraphRatio = 0.3;
constexpr Index kTrigramBuckets = 300;
// Shuffling has its own stream of random numbers, which neither the generators nor the choice of
// anchors use.
constexpr std::uint32_t kShuffleStream = 3;

/// Declares that a table file has no header, so that header detection cannot change a dataset.
TableFile headerless(const std::string& path, std::vector<std::string> columns = {}) {
  TableFile file{path, {}, {}};
  file.options.header = false;
  file.options.columns = std::move(columns);
  return file;
}

/// Drops the edges' directions. In the published edge lists, which end of an edge is written first
/// would give away the true matches.
Graph undirected(Graph graph) {
  graph.arcs = {};
  graph.declared = Edges::undirected;
  return graph;
}

Graph read_plain_graph(const std::string& path) {
  Notes unused;
  return undirected(read_graph({headerless(path), {}, {}}, unused).graph);
}

template <class Value>
Value read_json(const std::string& path) {
  try {
    return read_document(path).get<Value>();
  } catch (const nlohmann::json::exception& error) {
    fail_at(path, 0, plain_cause(error.what()));
  }
}

/// Returns the attributes whose row i is row order[i] of `attributes`.
Attributes select_rows(const Attributes& attributes, const std::vector<Index>& order) {
  Attributes result{attributes.width, {}};
  result.values.reserve(order.size() * attributes.width);
  for (const Offset row : order) {
    const auto begin = attributes.values.begin() + row * attributes.width;
    result.values.insert(result.values.end(), begin, begin + attributes.width);
  }
  return result;
}

Problem with_random_split(Problem problem, std::uint64_t seed, double ratio = kAnchorRatio) {
  problem = with_second_graph_shuffled(std::move(problem), seed);
  problem.anchors = draw_anchors(problem.truth, ratio, seed);
  return problem;
}

Problem read_knowledge_graphs(const std::vector<std::string>& paths, const std::string& pairs) {
  const auto graph_files = [&](size_t side) {
    GraphFiles files{headerless(paths.at(2 + side)), headerless(paths.at(side), {"1"}), {}};
    files.edges.options.has_relations = true;
    return files;
  };
  Notes unused;
  return read_problem({graph_files(0), graph_files(1), {}, headerless(pairs)}, unused);
}

/// Reads DBP15K as undirected graphs without relations, as the paper does.
Problem read_dbp15k(const std::vector<std::string>& paths) {
  Problem problem = read_knowledge_graphs(paths, paths.at(4));
  problem.graph1.declared = problem.graph2.declared = Edges::undirected;
  return problem;
}

}  // namespace

Problem with_second_graph_shuffled(Problem problem, std::uint64_t seed) {
  const Graph& given = problem.graph2;
  std::vector<Index> order(given.nodes());
  std::iota(order.begin(), order.end(), 0);
  Random(seed, kShuffleStream).shuffle(order);
  Graph shuffled{permuted(given.adjacency, order), select_rows(given.attributes, order), {}};
  for (const Index node : order) shuffled.labels.push_back(given.label(node));
  const std::vector<Index> position = inverse_permutation(order);
  for (const Arc& arc : given.arcs)
    shuffled.arcs.push_back({position[arc.from], position[arc.to], arc.relation, arc.weight});
  shuffled.declared = given.declared;
  problem.graph2 = std::move(shuffled);
  for (NodePair& pair : problem.truth) pair.node2 = position[pair.node2];
  for (NodePair& pair : problem.anchors) pair.node2 = position[pair.node2];
  return problem;
}

Problem load_bundle(const std::vector<std::string>& paths, std::uint64_t /*seed*/) {
  Notes unused;
  Problem problem = read_mat_bundle(paths.at(0), unused).problem;
  problem.graph1.declared = problem.graph2.declared = Edges::undirected;
  return problem;
}

Problem load_noisy_pair(const std::vector<std::string>& paths, std::uint64_t seed) {
  return noisy_pair(read_plain_graph(paths.at(0)), seed, kAnchorRatio);
}

Problem load_ppi(const std::vector<std::string>& paths, std::uint64_t seed) {
  Graph base = read_plain_graph(paths.at(0));
  const auto row_of = read_json<std::unordered_map<std::string, Index>>(paths.at(1));
  const Attributes features = attributes_of(NpyArray(paths.at(2), read_bytes(paths.at(2))));
  const auto rows = static_cast<Index>(features.values.size() / features.width);
  std::vector<Index> order;
  for (const std::string& label : base.labels) {
    const auto row = row_of.find(label);
    if (row == row_of.end() || row->second < 0 || row->second >= rows) {
      fail_at(paths[1], 0, fmt::format("node {} has no row in {}", shown(label), paths[2]));
    }
    order.push_back(row->second);
  }
  base.attributes = select_rows(features, order);
  return noisy_pair(base, seed, kAnchorRatio);
}

Problem load_same_names(const std::vector<std::string>& paths, std::uint64_t seed) {
  Problem problem{read_plain_graph(paths.at(0)), read_plain_graph(paths.at(1)), {}, {}};
  const Labels labels2(problem.graph2);
  for (Index node = 0; node < problem.graph1.nodes(); ++node) {
    if (const auto match = labels2.find(problem.graph1.labels[node])) {
      problem.truth.push_back({node, *match});
    }
  }
  return with_random_split(std::move(problem), seed);
}

Problem load_unanchored(const std::vector<std::string>& paths, std::uint64_t seed) {
  Problem problem = load_same_names(paths, seed);
  problem.anchors.clear();
  return problem;
}

Problem load_unanchored_bundle(const std::vector<std::string>& paths, std::uint64_t seed) {
  Problem problem = load_bundle(paths, seed);
  problem.truth.insert(problem.truth.end(), problem.anchors.begin(), problem.anchors.end());
  problem = with_random_split(std::move(problem), seed);
  problem.anchors.clear();
  return problem;
}

Problem load_dbp15k_plain(const std::vector<std::string>& paths, std::uint64_t seed) {
  return with_random_split(read_dbp15k(paths), seed);
}

Problem load_dbp15k_typed(const std::vector<std::string>& paths, std::uint64_t seed) {
  return with_random_split(read_knowledge_graphs(paths, paths.at(4)), seed, kKnowledgeGraphRatio);
}

Problem load_srprs(const std::vector<std::string>& paths, std::uint64_t seed) {
  Problem problem = read_knowledge_graphs(paths, paths.at(4));
  const std::vector<NodePair> more = read_knowledge_graphs(paths, paths.at(5)).truth;
  problem.truth.insert(problem.truth.end(), more.begin(), more.end());
  return with_random_split(std::move(problem), seed, kKnowledgeGraphRatio);
}

Problem load_worm(const std::vector<std::string>& paths, std::uint64_t seed) {
  Notes unused;
  const Graph whole = read_graph({headerless(paths.at(0)), {}, {}}, unused).graph;
  const Labels neurons(whole);
  // For each neuron, this holds its side (0 for left, 1 for right) and the index of its left-right
  // pair.
  std::vector<std::pair<size_t, Index>> places(whole.nodes(), {0, -1});
  Labels pairs;
  const TableFile file{paths.at(1), {}, {}};
  const Text text = decode_table(file, read_bytes(file.path));
  Records rows(text.content, {','});
  rows.skip_to(2);
  for (Record row; rows.next_data(row);) {
    const Index pair = pairs.add(row.cell(1));
    if (const auto neuron = neurons.find(row.cell(0)))
      places[*neuron] = {row.cell(2) == "L" ? 0 : 1, pair};
  }
  std::array<std::vector<Arc>, 2> arcs;
  for (const Arc& arc : whole.arcs) {
    const auto [side, from] = places[arc.from];
    const auto [other_side, to] = places[arc.to];
    if (side == other_side && from >= 0 && to >= 0)
      arcs.at(side).push_back({from, to, 0, arc.weight});
  }
  Problem problem{make_directed_graph(pairs.size(), arcs[0]),
                  make_directed_graph(pairs.size(), arcs[1]),
                  {},
                  {}};
  problem.graph1.labels = problem.graph2.labels = pairs.names();
  for (Index pair = 0; pair < pairs.size(); ++pair) problem.truth.push_back({pair, pair});
  return with_random_split(std::move(problem), seed);
}

Problem load_dbp15k(const std::vector<std::string>& paths, std::uint64_t seed) {
  Problem problem = read_dbp15k(paths);

  using Tokens = std::vector<std::string>;
  std::unordered_map<std::string, Tokens> names;
  for (auto& [id, tokens] : read_json<std::vector<std::pair<Index, Tokens>>>(paths.at(5))) {
    names[std::to_string(id)] = std::move(tokens);
  }
  for (Graph* graph : {&problem.graph1, &problem.graph2}) {
    std::vector<double>& values = graph->attributes.values;
    graph->attributes.width = kTrigramBuckets;
    values.reserve(graph->labels.size() * kTrigramBuckets);
    for (const std::string& label : graph->labels) {
      const auto name = names.find(label);
      if (name == names.end()) fail_at(paths[5], 0, "no name for entity " + shown(label));
      const std::vector<double> row = name_trigrams(name->second);
      values.insert(values.end(), row.begin(), row.end());
    }
  }
  return with_random_split(std::move(problem), seed);
}

std::vector<double> name_trigrams(const std::vector<std::string>& tokens) {
  const std::string name = lower_case(fmt::format(" {} ", fmt::join(tokens, " ")));
  std::vector<size_t> starts;  // the offset of each UTF-8 character, and of the end
  for (size_t k = 0; k <= name.size(); ++k) {
    if ((static_cast<unsigned char>(name[k]) & 0xC0U) != 0x80U) starts.push_back(k);
  }
  std::vector<double> buckets(kTrigramBuckets);
  for (size_t k = 0; k + 3 < starts.size(); ++k) {
    const uLong hash =
        crc32_z(0, reinterpret_cast<const Bytef*>(&name[starts[k]]), starts[k + 3] - starts[k]);
    buckets[hash % kTrigramBuckets] += (hash >> 31U) != 0 ? -1 : 1;
  }
  return buckets;
}

}  // namespace fastalign
