#include "python/native/binding.hpp"

#include "api/align_run.hpp"
#include "io/edges/edge_logs.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/errors.hpp"
#include "support/memory_limit.hpp"

#include <algorithm>
#include <atomic>

namespace fastalign::python {
namespace {

/// Holds a request to stop, which the waiting thread sets and the working thread reads.
struct Stop {
  std::atomic<bool> requested = false;
};

/// Holds a graph's declared kind of edges, such as "directed", and the ends, weights and optional
/// relation types of its directed edges.
using ArcArrays =
    std::tuple<std::string, Pairs, Input<double, nb::ndim<1>>, Input<Index, nb::ndim<1>>>;
/// Holds a graph's labels, edge ends, edge weights, attributes and directed edges, and each
/// attribute's count of categories.
using GraphArrays = std::tuple<std::vector<std::string>, Pairs, Input<double, nb::ndim<1>>,
                               Input<double, nb::ndim<2>>, ArcArrays, std::vector<Index>>;

bool has_relations(const GraphArrays& arrays) {
  return std::get<3>(std::get<4>(arrays)).size() > 0;
}

void take_arcs(const ArcArrays& arrays, bool counts_rows, Graph& graph) {
  const auto& [declared, ends, weights, relations] = arrays;
  const auto word = std::find(kEdgesNames.begin(), kEdgesNames.end(), declared);
  keep_arcs(graph, edges_from(ends, weights),
            {relations.data(), relations.data() + relations.size()},
            static_cast<Edges>(word - kEdgesNames.begin()),
            counts_rows ? Duplicates::sum : Duplicates::largest);
}

Graph graph_from(const GraphArrays& arrays, const std::vector<Edge>& edges, bool counts_rows) {
  const auto& [labels, ends, weights, attributes, arcs, categories] = arrays;
  const auto nodes = static_cast<Index>(labels.size());
  Graph graph = counts_rows ? make_summed_graph(nodes, edges) : make_graph(nodes, edges);
  graph.labels = labels;
  take_arcs(arcs, counts_rows, graph);
  graph.attributes = {static_cast<Index>(attributes.shape(1)),
                      {attributes.data(), attributes.data() + attributes.size()},
                      categories};
  return graph;
}

void take_graphs(const GraphArrays& first, const GraphArrays& second, AlignRun& run) {
  const std::vector<Edge> edges1 = edges_from(std::get<1>(first), std::get<2>(first));
  const std::vector<Edge> edges2 = edges_from(std::get<1>(second), std::get<2>(second));
  const bool are_logs =
      !has_relations(first) && !has_relations(second) && is_log(edges1) && is_log(edges2);
  if (are_logs) run.notes.emplace_back(kLogsCounted);
  run.problem.graph1 = graph_from(first, edges1, are_logs);
  run.problem.graph2 = graph_from(second, edges2, are_logs);
}

std::vector<NodePair> pairs_from(const Pairs& array) {
  std::vector<NodePair> pairs(array.shape(0));
  for (size_t k = 0; k < pairs.size(); ++k) pairs[k] = {array(k, 0), array(k, 1)};
  return pairs;
}

/// Returns the type and default of each keyword that sets a model parameter or selects kernels.
nb::dict table_keywords() {
  nb::dict keywords;
  for (const Axis& axis : kernel_axes()) {
    keywords[axis.name.c_str()] =
        axis.field.is_switch ? nb::make_tuple("bool", axis.field.get({}) != 0)
                             : nb::make_tuple(axis.most > 0 || !axis.values.empty() ? "int" : "str",
                                              axis.text_of({}));
  }
  for (const ModelParameter& row : model_parameters()) {
    keywords[row.name.c_str()] = nb::make_tuple(!row.words.empty()  ? "str"
                                                : row.field.is_real ? "float"
                                                                    : "int",
                                                nb::none());
  }
  return keywords;
}

/// Converts Python's keywords to settings. One that is absent from `given` keeps its default.
AlignSettings settings_from(const nb::dict& given) {
  const auto read = [&](const std::string& name, auto& value) {
    if (given.contains(name.c_str()))
      value = nb::cast<std::decay_t<decltype(value)>>(given[name.c_str()]);
  };
  AlignSettings settings;
  for (const Axis& axis : kernel_axes()) {
    if (!given.contains(axis.name.c_str())) continue;
    const nb::object value = given[axis.name.c_str()];
    axis.set(settings.variant, axis.field.is_switch
                                   ? std::string(name_of_fusion(nb::cast<bool>(value)))
                                   : nb::str(value).c_str());
  }
  for (const ModelParameter& row : model_parameters()) {
    if (!given.contains(row.name.c_str())) continue;
    const nb::object value = given[row.name.c_str()];
    settings.parameters[row.name] =
        row.words.empty() ? nb::cast<double>(value) : row.value_of(nb::str(value).c_str());
  }
  read("preset", settings.preset);
  read("threads", settings.threads);
  read("anchor_ratio", settings.anchor_ratio);
  read("holdout", settings.holdout);
  read("seed", settings.seed);
  read("top_k", settings.top_k);
  read("one_to_one", settings.one_to_one);
  read("min_score", settings.min_score);
  validate(settings);
  return settings;
}

/// Aligns the graphs, and returns the plan, the matches, the anchors, and the record as JSON.
nb::tuple align_arrays(const GraphArrays& first, const GraphArrays& second, const Pairs& anchors,
                       const Pairs& truth, const PriorArrays& prior, bool has_anchors,
                       const nb::dict& given, const Stop& stop) {
  const auto check = [&](const Progress& /*progress*/) {
    if (stop.requested) throw std::runtime_error("the alignment was stopped");
  };
  AlignRun run{settings_from(given)};
  const std::vector<Match> matches = without_gil([&] {
    run.problem = {{}, {}, pairs_from(anchors), pairs_from(truth), prior_from(prior)};
    take_graphs(first, second, run);
    prepare(run, has_anchors);
    if (const Variant& variant = run.settings.variant; variant.candidates == 0) {
      require_room_for_copy(run.problem.graph1.nodes(), run.problem.graph2.nodes(),
                            variant.precision);
    }
    solve(run, {check, {}});
    check({});
    copy_plan_to_host(*run.alignment);
    return run.settings.one_to_one
               ? run.matching
               : scoring_at_least(
                     run.settings.min_score,
                     table_of(run).rows(run.settings.top_k, 0, run.problem.graph1.nodes()));
  });
  nb::list rows;
  for (const Match& match : matches)
    rows.append(nb::make_tuple(match.node1, match.node2, match.rank, match.score));
  const nb::object plan = copy_of(run.alignment->plan, run.settings.variant.precision);
  run.peak_rss_bytes = peak_rss_bytes();
  return nb::make_tuple(plan, rows, to_array(run.problem.anchors),
                        record_of(run, NodeNames::numbers));
}

}  // namespace

void bind_align(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Stop>(module, "Stop")
      .def(nb::init<>())
      .def("request", [](Stop& stop) { stop.requested = true; })
      .def_prop_ro("requested", [](const Stop& stop) { return stop.requested.load(); });
  module.def("table_keywords", table_keywords);
  module.def("align", align_arrays, "first"_a, "second"_a, "anchors"_a, "truth"_a, "prior"_a,
             "has_anchors"_a, "settings"_a, "stop"_a);
}

}  // namespace fastalign::python
