#include "experiments/data/catalogue.hpp"

#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace fastalign {
namespace {

namespace fs = std::filesystem;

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

std::string why_missing(const Dataset& dataset) {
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
  std::vector<std::string> paths(dataset.files.size());
  std::transform(dataset.files.begin(), dataset.files.end(), paths.begin(), path_of);
  return dataset.load(paths, seed);
}

}  // namespace fastalign
