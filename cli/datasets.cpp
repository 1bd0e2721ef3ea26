#include "cli/commands.hpp"

#include "experiments/data/catalogue.hpp"
#include "support/memory_limit.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <memory>

namespace fastalign::cli {
namespace {

struct GetRequest {
  std::vector<std::string> names;
  std::string mirror = kDefaultMirror;
};

void list_datasets(bool with_sources) {
  constexpr const char* kRow = "{:<19}  {:>13}  {:>10}  {:<6}  {:>8}  {:<7}  {}\n";
  fmt::print(kRow, "name", "nodes", "attributes", "split", "download", "files", "credit");
  for (const Dataset& dataset : datasets()) {
    double bytes = 0;
    for (const DatasetFile& file : dataset.files) bytes += static_cast<double>(file.bytes);
    // A dataset without anchors has only attributes that are computed from its graphs' structure,
    // so it is listed as having none.
    const bool has_own_attributes = dataset.size.anchors > 0;
    fmt::print(kRow, dataset.name, fmt::format("{} / {}", dataset.size.nodes1, dataset.size.nodes2),
               has_own_attributes ? dataset.size.attribute_width : 0,
               dataset.split == Split::fixed ? "fixed" : "random",
               dataset.is_supplied_by_user() ? "by hand" : format_bytes(bytes),
               why_missing(dataset).empty() ? "present" : "missing",
               dataset.credit + (dataset.stand_in.empty() ? "" : " (" + dataset.stand_in + ")"));
    if (!with_sources) continue;
    for (const DatasetFile& file : dataset.files) {
      fmt::print("  {}  {}  {}\n", file.sha256, file.name, url_of(file, kDefaultMirror));
    }
  }
  fmt::print("\nfolder: {}\n", data_folder());
}

void get_datasets(const GetRequest& request) {
  std::vector<const Dataset*> wanted;
  for (const std::string& name : request.names) {
    if (name != "all") {
      wanted.push_back(&find_dataset(name));
      continue;
    }
    for (const Dataset& dataset : datasets()) {
      if (!dataset.is_supplied_by_user()) wanted.push_back(&dataset);
    }
  }
  for (const Dataset* dataset : wanted) {
    // A dataset that the user supplies has nothing to fetch, so it is loaded to check its sizes.
    if (dataset->is_supplied_by_user()) load_dataset(dataset->name);
    for (const DatasetFile& file : dataset->files) {
      if (is_verified(file, path_of(file))) continue;
      fmt::print(stderr, "fetching {} ({})\n", without_password(url_of(file, request.mirror)),
                 format_bytes(static_cast<double>(file.bytes)));
      download(file, request.mirror, path_of(file));
    }
    fmt::print("{}: verified in {}. Credit: {}{}\n", dataset->name, data_folder(), dataset->credit,
               dataset->stand_in.empty() ? "" : " (" + dataset->stand_in + ")");
  }
}

}  // namespace

Action declare_datasets(CLI::App& app) {
  app.require_subcommand(1);
  app.footer("FASTALIGN_DATA names the folder that holds the datasets.");
  CLI::App* list = app.add_subcommand("list", "Show the datasets, and which are present");
  const CLI::Option* sources =
      list->add_flag("--sources")->description("Also show each file's SHA-256 and address");
  CLI::App* get = app.add_subcommand("get", "Download what is missing or damaged, and verify it");
  auto request = std::make_shared<GetRequest>();
  get->add_option("names", request->names, "The names of datasets, or all")->required();
  get->add_option("--mirror", request->mirror, "Fetch from URL/REPOSITORY/COMMIT/PATH")
      ->type_name("URL")
      ->envname("FASTALIGN_MIRROR")
      ->capture_default_str();
  return [=] {
    if (list->parsed()) {
      list_datasets(sources->count() > 0);
    } else {
      get_datasets(*request);
    }
    return 0;
  };
}

}  // namespace fastalign::cli
