#include "experiments/bench/cases/suites.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign::bench {
namespace {

/// The default configuration on a pair as large as ACM-DBLP.
Study standard(const char* name, int repetitions) {
  Study study;
  study.name = name;
  study.timing.repetitions = repetitions;
  study.axes.graphs = {"er"};
  study.axes.sizes = {"10000"};
  study.axes.degrees = {"10"};
  study.axes.ranks = {std::to_string(rank_count(job_network))};
  study.axes.threads = {std::to_string(default_thread_count())};
  return study;
}

Study on_datasets(Study study, std::vector<std::string> datasets) {
  study.axes.datasets = std::move(datasets);
  study.axes.sizes.clear();
  return study;
}

Study on_sizes(Study study, std::vector<std::string> sizes) {
  study.axes.datasets.clear();
  study.axes.sizes = std::move(sizes);
  return study;
}

Study kernels() {
  Study study = standard("kernels", 5);
  study.times_kernels = true;
  study.timing.min_seconds = 0.2;
  study.axes.widths = {"8", "32", "128", "512", "2048", "full"};
  study.axes.variants["products"] = {"blocked", "library"};
  study.axes.variants["fusion"] = {"on", "off"};
  return study;
}

Study ablation() {
  Study study = on_datasets(standard("ablation", 3), {"cora", "foursquare-twitter", "acm-dblp"});
  study.axes.variants["products"] = {"dense", "library", "blocked"};
  study.axes.variants["fusion"] = {"off", "on"};
  study.axes.variants["classes"] = {"off", "auto"};
  study.climbs_rungs = true;
  return study;
}

// The sizes do not depend on the memory at hand, so that all shards agree on them.
Study scaling() {
  Study study = on_sizes(standard("scaling", 3), {"2500", "5000", "10000", "20000", "30000",
                                                  "50000", "70000", "90000", "110000"});
  study.peers = PeerCases::supplied;
  study.keeps_its_model = true;
  study.axes.variants["candidates"] = {"all"};
  return study;
}

Study sparse_scaling() {
  Study study = on_sizes(scaling(), {"10000", "30000", "100000", "300000", "1000000"});
  study.axes.variants["candidates"] = {std::to_string(kUsualCandidates)};
  study.axes.ranks = {"1"};
  return study;
}

/// 1, 2, 4 and so on, up to `most` itself.
std::vector<std::string> doubling_to(int most) {
  std::vector<std::string> counts;
  for (int count = 1; count < most; count *= 2) counts.push_back(std::to_string(count));
  counts.push_back(std::to_string(most));
  return counts;
}

Study threads() {
  Study study = standard("threads", 3);
  study.axes.threads = doubling_to(default_thread_count());
  study.axes.ranks = {"1"};
  study.takes_one_size = true;
  return study;
}

/// Without a launcher it has no cases, unless --ranks asks for some.
Study over_ranks(const char* name) {
  Study study = standard(name, 3);
  study.axes.ranks = rank_count(job_network) > 1 ? doubling_to(rank_count(job_network))
                                                 : std::vector<std::string>{};
  study.takes_one_size = true;
  return study;
}

Study strong_scaling() { return over_ranks("strong"); }

Study weak_scaling() {
  Study study = over_ranks("weak");
  study.grows_with_ranks = true;
  return study;
}

Study sweep() {
  Study study = standard("sweep", 3);
  study.axes.variants["block_width"] = {"auto"};
  const auto& tunings = tuning_parameters();
  for (const int width : tunings[find_name("block_width", tunings, "tuning")].values) {
    study.axes.variants["block_width"].push_back(std::to_string(width));
  }
  study.axes.variants["precision"] = {"f32", "f64", "mixed"};
  study.axes.variants["fusion"] = {"on", "off"};
  study.axes.variants["device"] = {"cpu", "cuda"};
  return study;
}

Study accuracy() {
  Study study = on_datasets(standard("accuracy", 1),
                            {"cora", "ppi-1819", "acm-dblp", "isobase", "arxiv", "dbp15k"});
  study.axes.variants["candidates"] = {"all", "8", "16", "32", "64"};
  study.seeds = 5;
  study.takes_seeds = true;
  return study;
}

Study peers() {
  Study study = on_datasets(standard("peers", 5), {"phone-email", "cora", "douban", "ppi-1819",
                                                   "acm-dblp", "isobase", "arxiv", "dbp15k"});
  study.peers = PeerCases::all;
  study.takes_seeds = true;
  return study;
}

Study unanchored() {
  Study study =
      on_datasets(peers(), {"school", "voles", "yeast-5", "yeast-25", "acm-dblp-unanchored"});
  study.peers = PeerCases::unanchored;
  return study;
}

std::vector<Study> paper(bool with_peers) {
  std::vector<Study> studies{kernels(),        accuracy(),       ablation(),
                             sweep(),          threads(),        scaling(),
                             sparse_scaling(), strong_scaling(), weak_scaling()};
  if (with_peers) studies.push_back(peers());
  return studies;
}

std::vector<Study> quick() {
  Study few_kernels = on_sizes(kernels(), {"2000"});
  few_kernels.axes.widths = {"16", "256", "full"};
  few_kernels.timing.min_seconds = 0.02;

  Study short_sweep = on_sizes(sweep(), {"1000"});
  short_sweep.axes.variants["block_width"] = {"16", "32", "64", "128"};
  short_sweep.axes.variants["fusion"] = {"on"};
  short_sweep.axes.variants["device"] = {"cpu"};

  Study few_seeds = on_sizes(accuracy(), {"1000"});
  few_seeds.axes.graphs = {"power-law"};
  few_seeds.axes.variants["candidates"] = {"all", "8", "32"};
  few_seeds.seeds = 3;

  std::vector<Study> studies{few_kernels,
                             on_sizes(ablation(), {"1000"}),
                             on_sizes(scaling(), {"500", "1000", "2000"}),
                             on_sizes(threads(), {"1000"}),
                             short_sweep,
                             few_seeds};
  // Enough for `compare` to reach a verdict.
  for (Study& study : studies) study.timing.repetitions = 5;
  return studies;
}

}  // namespace

std::vector<Study> studies_of(std::string_view suite, bool with_peers) {
  if (suite == "quick") return quick();
  if (suite == "kernels") return {kernels()};
  if (suite == "ablation") return {ablation()};
  if (suite == "scaling")
    return {scaling(), sparse_scaling(), threads(), strong_scaling(), weak_scaling()};
  if (suite == "sweep") return {sweep()};
  if (suite == "accuracy") return {accuracy()};
  if (suite == "peers") return {peers()};
  if (suite == "unanchored") return {unanchored()};
  if (suite == "paper") return paper(with_peers);
  throw InputError(
      fmt::format("unknown suite '{}': choose from quick, kernels, ablation, scaling, sweep, "
                  "accuracy, peers, unanchored, paper",
                  suite));
}

int rung_of(const Case& benchmark) {
  const auto* found = std::find_if(kRungs.begin(), kRungs.end(), [&](const Rung& rung) {
    return rung.products == benchmark.variant.products && rung.fusion == benchmark.variant.fusion &&
           rung.classes == uses_classes(benchmark.variant);
  });
  return found == kRungs.end() ? -1 : static_cast<int>(found - kRungs.begin());
}

}  // namespace fastalign::bench
