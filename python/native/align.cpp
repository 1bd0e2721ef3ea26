#include "binding.hpp"
#include "run.hpp"

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>
#include <fastalign/pipeline/settings/settings.hpp>

namespace fastalign::python {
namespace {

template <class T, class Shape>
using Input = nb::ndarray<const T, Shape, nb::c_contig, nb::device::cpu>;
using Pairs = Input<Index, nb::shape<-1, 2>>;
/// Labels, the ends of each edge, their weights, and the attributes.
using GraphArrays = std::tuple<std::vector<std::string>, Pairs, Input<double, nb::ndim<1>>,
                               Input<double, nb::ndim<2>>>;

Graph graph_from(const GraphArrays& arrays) {
  const auto& [labels, ends, weights, attributes] = arrays;
  if (ends.shape(0) != weights.size()) throw InputError("each edge needs one weight");
  std::vector<Edge> edges(weights.size());
  for (size_t k = 0; k < edges.size(); ++k) edges[k] = {ends(k, 0), ends(k, 1), weights(k)};
  Graph graph = make_graph(static_cast<Index>(labels.size()), edges);
  graph.labels = labels;
  graph.attributes = {static_cast<Index>(attributes.shape(1)),
                      {attributes.data(), attributes.data() + attributes.size()}};
  return graph;
}

std::vector<NodePair> pairs_from(const Pairs& array) {
  std::vector<NodePair> pairs(array.shape(0));
  for (size_t k = 0; k < pairs.size(); ++k) pairs[k] = {array(k, 0), array(k, 1)};
  return pairs;
}

template <class Model, class Visit>
void each_parameter(Model& p, const Visit& visit) {
  visit("alpha", p.alpha);
  visit("beta", p.beta);
  visit("gamma", p.gamma);
  visit("lambda_p", p.lambda_p);
  visit("lambda_n", p.lambda_n);
  visit("lambda_a", p.lambda_a);
  visit("lambda_e", p.lambda_e);
  visit("damping", p.damping);
  visit("outer", p.outer);
  visit("inner", p.inner);
  visit("tolerance", p.tolerance);
  visit("position_tolerance", p.position_tolerance);
}

/// What is absent from `given` keeps its default.
Settings settings_from(const nb::dict& given, Index nodes1, Index nodes2) {
  const auto read = [&](const char* name, auto& value) {
    if (given.contains(name)) value = nb::cast<std::decay_t<decltype(value)>>(given[name]);
  };
  const auto text = [&](const char* name) { return nb::cast<std::string>(given[name]); };
  Settings settings;
  settings.parameters = preset(text("preset"), nodes1, nodes2);
  each_parameter(settings.parameters, read);
  validate(settings.parameters);
  settings.configuration.products = parse_products(text("products"));
  settings.configuration.precision = parse_precision(text("precision"));
  settings.configuration.device = parse_device(text("device"));
  read("fusion", settings.configuration.fusion);
  read("candidates", settings.configuration.candidates);
  settings.parameters = as_computed(settings.parameters, settings.configuration);
  read("block_width", settings.block_width);
  read("threads", settings.threads);
  read("anchor_ratio", settings.anchor_ratio);
  read("holdout", settings.holdout);
  read("seed", settings.seed);
  read("top_k", settings.top_k);
  read("one_to_one", settings.one_to_one);
  if (settings.holdout) validate_holdout(*settings.holdout);
  return settings;
}

nb::dict align_arrays(const GraphArrays& first, const GraphArrays& second, const Pairs& anchors,
                      const Pairs& truth, const nb::dict& given, const Stop& stop) {
  Problem problem = without_gil([&] {
    return Problem{graph_from(first), graph_from(second), pairs_from(anchors), pairs_from(truth)};
  });
  const Settings settings = settings_from(given, problem.graph1.nodes(), problem.graph2.nodes());
  const Outcome outcome = without_gil([&] { return run(problem, settings, stop); });
  nb::dict record = record_of(outcome, problem, settings.configuration.precision);
  nb::dict parameters;
  each_parameter(settings.parameters,
                 [&](const char* name, auto value) { parameters[name] = value; });
  record["parameters"] = parameters;
  return record;
}

}  // namespace

void bind_align(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Stop>(module, "Stop")
      .def(nb::init<>())
      .def("request", [](Stop& stop) { stop.requested = true; })
      .def_prop_ro("requested", [](const Stop& stop) { return stop.requested.load(); });
  module.def("align", align_arrays, "first"_a, "second"_a, "anchors"_a, "truth"_a, "settings"_a,
             "stop"_a);
}

}  // namespace fastalign::python
