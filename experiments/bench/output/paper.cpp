#include "experiments/bench/output/rows.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace fastalign::bench {
namespace {

using nlohmann::json;

constexpr std::array kMethods{"FINAL",  "BRIGHT",    "NetTrans", "JOENA",
                              "PARROT", "SLOTAlign", "FastAlign"};
using ByMethod = std::array<double, kMethods.size()>;

struct Reported {
  const char* name;
  std::array<int, 5> size;  ///< n1, n2, edges1, edges2 and attributes, from the paper's Table 1
  ByMethod hits_at_10;      ///< each method's score in the paper's Table 2
  ByMethod mrr;
};

constexpr std::array<Reported, 6> kTables{{
    {"Cora",
     {2708, 2708, 6334, 4542, 1433},
     {0.899, 0.674, 0.716, 1.000, 0.965, 1.000, 1.000},
     {0.832, 0.470, 0.486, 0.997, 0.964, 0.997, 0.997}},
    {"PPI",
     {3480, 3480, 117429, 90741, 50},
     {0.003, 0.629, 0.791, 0.986, 0.998, 0.980, 0.999},
     {0.003, 0.511, 0.634, 0.970, 0.994, 0.965, 0.996}},
    {"ACM-DBLP",
     {9872, 9916, 39561, 44808, 17},
     {0.798, 0.774, 0.800, 0.871, 0.947, 0.874, 0.943},
     {0.515, 0.504, 0.526, 0.695, 0.776, 0.745, 0.840}},
    {"GGI",
     {10403, 10403, 115755, 89448, 0},
     {0.632, 0.588, 0.677, 0.923, 0.933, 0.803, 0.941},
     {0.338, 0.456, 0.499, 0.849, 0.855, 0.740, 0.879}},
    {"ArXiv",
     {18722, 18722, 217921, 168394, 0},
     {0.720, 0.695, 0.785, 0.925, 0.918, 0.724, 0.929},
     {0.401, 0.492, 0.551, 0.807, 0.796, 0.607, 0.811}},
    {"DBP15K",
     {19661, 19993, 105997, 115722, 300},
     {0.001, 0.617, 0.642, 0.984, 0.970, 0.848, 0.916},
     {0.001, 0.404, 0.408, 0.976, 0.886, 0.774, 0.799}},
}};

/// Links a dataset of the catalogue to its counterpart in the paper, and says how the two differ.
struct Counterpart {
  std::string_view dataset;
  std::string_view name;
  const char* difference = nullptr;
};

constexpr std::array<Counterpart, 13> kCounterparts{{
    {"cora", "Cora"},
    {"ppi-1819", "PPI", "ours is a smaller stand-in"},
    {"acm-dblp", "ACM-DBLP"},
    {"isobase", "GGI", "ours is a smaller stand-in"},
    {"arxiv", "ArXiv", "the same base graph, with our own draw of the noise"},
    {"dbp15k", "DBP15K", "ours has attributes from names, and the authors' run had none"},
    {"dbp15k-plain", "DBP15K", "the same graphs, with our own draw of the anchors"},
    {"authors-cora", "Cora"},
    {"authors-ppi", "PPI"},
    {"authors-acm-dblp", "ACM-DBLP"},
    {"authors-ggi", "GGI"},
    {"authors-arxiv", "ArXiv"},
    {"authors-dbp15k", "DBP15K"},
}};

json figure_1() {
  constexpr ByMethod kPlotted{65986, 91842, 1118870, 3289568, 68799, 2474697, 16550};
  constexpr ByMethod kMrr{0.515928, 0.503853, 0.525013, 0.726521, 0.777059, 0.746251, 0.774822};
  json figure{
      {"source", "the FastAlign paper, Figure 1"},
      {"note", "The authors' log has FastAlign at 16.55 s, on 48 threads of their machine."}};
  for (size_t index = 0; index < kMethods.size(); ++index) {
    figure["points"].push_back(
        {{"method", kMethods[index]}, {"seconds", kPlotted[index] / 1000}, {"mrr", kMrr[index]}});
  }
  return figure;
}

}  // namespace

json paper_figures(std::string_view dataset) {
  const auto* ours = std::find_if(kCounterparts.begin(), kCounterparts.end(),
                                  [&](const Counterpart& one) { return one.dataset == dataset; });
  for (const Reported& reported : kTables) {
    if (ours == kCounterparts.end() || reported.name != ours->name) continue;
    json paper{{"source", "the FastAlign paper, Tables 1 and 2"},
               {"hardware", "NVIDIA A100, 40 GB"},
               {"dataset", reported.name},
               {"n1", reported.size[0]},
               {"n2", reported.size[1]},
               {"edges1", reported.size[2]},
               {"edges2", reported.size[3]},
               {"attributes", reported.size[4]}};
    if (ours->difference != nullptr) paper["difference"] = ours->difference;
    for (size_t index = 0; index < kMethods.size(); ++index) {
      paper["accuracy"].push_back({{"method", kMethods[index]},
                                   {"hits_at_10", reported.hits_at_10[index]},
                                   {"mrr", reported.mrr[index]}});
    }
    if (ours->name == "ACM-DBLP") paper["runtime"] = figure_1();
    return paper;
  }
  return nullptr;
}

}  // namespace fastalign::bench
