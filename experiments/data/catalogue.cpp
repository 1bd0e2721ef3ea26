#include "experiments/data/catalogue.hpp"

#include "experiments/data/loaders.hpp"
#include "io/bundles/authors_folder.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace fastalign {
namespace {

namespace fs = std::filesystem;

/// Loads a folder that the user supplied, and checks its counts, since no checksum is published.
Problem load_supplied(const Dataset& dataset) {
  const ProblemSize& known = dataset.size;
  Notes unused;
  Problem problem =
      read_authors_folder(folder_of(dataset), unused, known.attribute_width > 0).problem;
  const auto require = [&](const char* what, double found, double expected, double tolerance = 0) {
    if (std::abs(found - expected) <= tolerance * expected) return;
    throw InputError(fmt::format("{} is not the paper's pair: it has {} {}, and {} has {}{}",
                                 folder_of(dataset), found, what, dataset.name,
                                 tolerance > 0 ? "about " : "", expected));
  };
  const auto count = [](auto value) { return static_cast<double>(value); };
  require("nodes in graph 1", problem.graph1.nodes(), known.nodes1);
  require("nodes in graph 2", problem.graph2.nodes(), known.nodes2);
  require("attributes", problem.graph1.attributes.width, known.attribute_width);
  require("anchors", count(problem.anchors.size()), known.anchors);
  require("test pairs", count(test_pairs(problem).size()), count(dataset.test_pairs));
  if (dataset.has_known_edges) {
    // Edge counts may differ from the paper's Table 1 by this fraction, since the paper does not
    // say how it counts self-loops and repeated edges.
    constexpr double kTolerance = 0.03;
    require("edges in graph 1", count(problem.graph1.edges()), count(known.nonzeros1) / 2,
            kTolerance);
    require("edges in graph 2", count(problem.graph2.edges()), count(known.nonzeros2) / 2,
            kTolerance);
  }
  return with_second_graph_shuffled(std::move(problem), 0);
}

}  // namespace

bool is_dataset(std::string_view name) {
  return std::any_of(datasets().begin(), datasets().end(),
                     [name](const Dataset& dataset) { return dataset.name == name; });
}

const Dataset& find_dataset(std::string_view name) {
  return datasets()[find_name(name, datasets(), "dataset")];
}

std::string data_folder() {
  if (const fs::path folder = environment_variable("FASTALIGN_DATA"); !folder.empty())
    return folder;
  const fs::path xdg = environment_variable("XDG_DATA_HOME");
  return (xdg.is_absolute() ? xdg : fs::path(environment_variable("HOME")) / ".local/share") /
         "fastalign";
}

std::string path_of(const DatasetFile& file) { return fs::path(data_folder()) / file.name; }

std::string folder_of(const Dataset& dataset) { return fs::path(data_folder()) / dataset.folder; }

std::string why_missing(const Dataset& dataset) {
  std::error_code absent;
  if (dataset.is_supplied_by_user() && !fs::is_directory(folder_of(dataset), absent)) {
    return fmt::format(
        "{} cannot be downloaded: put its folder into FASTALIGN_DATA as {}, as docs/reproducing.md "
        "explains",
        dataset.name, dataset.folder);
  }
  for (const DatasetFile& file : dataset.files) {
    std::error_code error;
    const auto bytes = static_cast<std::int64_t>(fs::file_size(path_of(file), error));
    if (!error && bytes == file.bytes) continue;
    return fmt::format("{} is {}: run 'fastalign datasets get {}', or set FASTALIGN_DATA",
                       path_of(file), error ? "missing" : "not the published file", dataset.name);
  }
  return {};
}

Problem load_dataset(std::string_view name, std::uint64_t seed) {
  const Dataset& dataset = find_dataset(name);
  if (const std::string reason = why_missing(dataset); !reason.empty()) throw InputError(reason);
  if (dataset.is_supplied_by_user()) return load_supplied(dataset);
  std::vector<std::string> paths(dataset.files.size());
  std::transform(dataset.files.begin(), dataset.files.end(), paths.begin(), path_of);
  return dataset.load(paths, seed);
}

}  // namespace fastalign
