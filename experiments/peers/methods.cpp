#include "experiments/peers/methods.hpp"

#include "experiments/data/catalogue.hpp"
#include "support/errors.hpp"
#include "support/text/json_file.hpp"

#include <fmt/ranges.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <filesystem>

namespace fastalign::bench {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

// These are the aligners that the paper compares with. The quickest come first, so that a run that
// is cut short has the most to show.
constexpr std::array kBaselines{"parrot", "final", "bright", "nettrans", "joena", "slotalign"};
constexpr const char* kEveryProblem = "*";

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool is_program(const std::string& path) {
  return is_file(path) && access(path.c_str(), X_OK) == 0;
}

bool is_python(const fs::path& adapter) { return adapter.extension() == ".py"; }

json read_settings(const PeerSupply& supply) {
  if (supply.settings_file.empty()) return json::object();
  // The settings must be in a regular file, since they are read again for each benchmark case.
  if (!is_file(supply.settings_file)) {
    throw InputError(fmt::format("--peer-settings: {} is not a file", supply.settings_file));
  }
  return json::parse(read_json_text(supply.settings_file, kSmallJson), nullptr, false);
}

void validate_settings(const PeerSupply& supply) {
  const auto require_object = [&](const json& value) {
    if (value.is_object()) return;
    throw InputError(fmt::format(
        R"(--peer-settings: {} is not JSON like {{"parrot": {{"cora": {{"alpha": 0.5}}}}}})",
        supply.settings_file));
  };
  const json settings = read_settings(supply);
  require_object(settings);
  std::vector<std::string> peers = known_methods(supply);
  peers.erase(peers.begin());
  for (const auto& [method, datasets] : settings.items()) {
    if (std::find(peers.begin(), peers.end(), method) == peers.end()) {
      throw InputError(fmt::format("--peer-settings: unknown peer '{}': choose from {}", method,
                                   fmt::join(peers, ", ")));
    }
    if (method == kAuthorsMethod)
      throw InputError("--peer-settings: the authors' program has its settings in its source");
    require_object(datasets);
    for (const auto& [dataset, values] : datasets.items()) {
      require_object(values);
      if (dataset != kEveryProblem) find_dataset(dataset);
    }
  }
}

void validate_adapter(const std::string& name, const std::string& path) {
  if (name.empty() ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos) {
    throw InputError(fmt::format(
        "--peer-adapter: the name '{}' must be of lower-case letters, digits, - and _", name));
  }
  if (name == kOurMethod || is_baseline(name)) {
    throw InputError(fmt::format("--peer-adapter: the name '{}' is taken", name));
  }
  if (is_python(path) ? !is_file(path) : !is_program(path)) {
    throw InputError(fmt::format("--peer-adapter: {} is neither a .py file nor a program", path));
  }
}

}  // namespace

std::vector<std::string> known_methods(const PeerSupply& supply) {
  std::vector<std::string> names{kOurMethod};
  names.insert(names.end(), kBaselines.begin(), kBaselines.end());
  for (const auto& adapter : supply.adapters) names.push_back(adapter.first);
  return names;
}

bool is_baseline(const std::string& method) {
  return std::count(kBaselines.begin(), kBaselines.end(), method) > 0;
}

void add_shipped_adapters(PeerSupply& supply) {
  const auto add = [&](const std::string& name) {
    if (supply.adapters.emplace(name, fs::path(supply.folder) / (name + "_adapter.py")).second)
      return;
    throw InputError(fmt::format("--peer-adapter: the name '{}' is taken", name));
  };
  if (supply.scipy) add("scipy");
  if (supply.adapters.count(kAuthorsMethod) > 0) {
    throw InputError("--peer-adapter: the name 'authors' is that of --peer-authors");
  }
  if (!supply.authors.empty()) {
    if (!is_program(supply.authors))
      throw InputError(fmt::format("--peer-authors: {} is not a program", supply.authors));
    supply.adapters[kAuthorsMethod] = supply.authors;
  }
  if (supply.fugal_checkout.empty()) return;
  if (!is_file(fs::path(supply.fugal_checkout) / "helpers" / "pred.py")) {
    throw InputError(
        fmt::format("--peer-fugal: {} is not a checkout of FUGAL: it has no helpers/pred.py",
                    supply.fugal_checkout));
  }
  add("fugal");
}

bool is_supplied(const PeerSupply& supply, const std::string& method) {
  return method == kOurMethod || supply.adapters.count(method) > 0 || !supply.checkout.empty();
}

void validate(const PeerSupply& supply) {
  if (!supply.checkout.empty() &&
      !is_file(fs::path(supply.checkout) / "PlanetAlign" / "algorithms" / "__init__.py")) {
    throw InputError(fmt::format(
        "--peer-path: {} is not a checkout of PlanetAlign: it has no PlanetAlign/algorithms",
        supply.checkout));
  }
  if (supply.python.find('/') != std::string::npos && !is_program(supply.python)) {
    throw InputError(fmt::format("--peer-python: {} is not a program", supply.python));
  }
  if (!supply.has_peers() && !(supply.python.empty() && supply.settings_file.empty())) {
    throw InputError("--peer-python and --peer-settings need --peer-path or --peer-adapter");
  }
  for (const auto& [name, path] : supply.adapters) validate_adapter(name, path);
  validate_settings(supply);
}

PeerCall call_for(const PeerSupply& supply, const std::string& method, const std::string& dataset) {
  PeerCall call;
  if (!is_supplied(supply, method)) return call;
  const auto own = supply.adapters.find(method);
  const fs::path adapter = own != supply.adapters.end()
                               ? fs::absolute(own->second)
                               : fs::path(supply.folder) / "planetalign_adapter.py";
  // -B keeps Python from writing bytecode files into the checkout.
  if (is_python(adapter) && method != kAuthorsMethod)
    call.command = {supply.python.empty() ? "python3" : supply.python, "-B"};
  call.command.push_back(adapter);
  call.folder = supply.folder;
  if (!supply.checkout.empty()) call.checkout = fs::absolute(supply.checkout);
  if (method == "fugal" && !supply.fugal_checkout.empty())
    call.checkout = fs::absolute(supply.fugal_checkout);

  const json by_dataset = read_settings(supply).value(method, json::object());
  json overrides = by_dataset.value(kEveryProblem, json::object());
  overrides.update(by_dataset.value(dataset, json::object()));
  call.overrides = overrides.dump();
  return call;
}

}  // namespace fastalign::bench
