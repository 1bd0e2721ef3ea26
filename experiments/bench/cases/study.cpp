#include "experiments/bench/cases/study.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/cases/matrices.hpp"
#include "experiments/bench/cases/name_filter.hpp"
#include "experiments/bench/cases/selection.hpp"
#include "experiments/data/catalogue.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"
#include "support/json_text.hpp"
#include "support/names.hpp"
#include "support/text/json_file.hpp"
#include "support/text/strings.hpp"
#include "support/text/text.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace fastalign::bench {
namespace {

using nlohmann::json;
using Values = std::vector<std::string>;
using KeyReader = std::function<void(const json&)>;

constexpr int kUsualRepetitions = 3;
constexpr double kUsualKernelSeconds = 0.2;

/// Parses the JSON that defines a benchmark suite. Repeated keys are rejected, since they would
/// silently lose their first value.
json parse_study(std::string_view text) {
  constexpr int kDeepest = 8;
  std::vector<std::set<std::string>> keys;
  const auto check = [&](int depth, json::parse_event_t event, const json& parsed) {
    if (depth > kDeepest) throw InputError("it is nested more deeply than any study");
    if (event == json::parse_event_t::object_start) keys.emplace_back();
    if (event == json::parse_event_t::object_end) keys.pop_back();
    if (event == json::parse_event_t::key && !keys.back().insert(parsed).second) {
      throw InputError(fmt::format("the key {} is given twice", shown(parsed.get<std::string>())));
    }
    return true;
  };
  try {
    return json::parse(text, check, true, true);
  } catch (const json::exception& error) {
    throw InputError("not valid JSON: " + plain_cause(error.what()));
  }
}

/// Returns the value as the command line would spell it.
std::string text_of(const json& value) {
  if (value.is_string()) return value;
  if (value.is_boolean()) return value ? "on" : "off";
  if (!value.is_number()) throw InputError(shown(value.dump()) + " is neither a number nor a word");
  const double number = value;
  return value.is_number_float() && number == std::round(number) && std::abs(number) < 1e15
             ? fmt::format("{:.0f}", number)
             : value.dump();
}

/// Returns the items of a JSON list as text. A single value counts as a list of one.
Values values_of(const json& list) {
  if (list.is_array() && list.empty()) throw InputError("the list is empty");
  Values values;
  for (const json& value : list.is_array() ? list : json::array({list}))
    values.push_back(text_of(value));
  return values;
}

int count_of(const char* key, const json& value) {
  return static_cast<int>(parse_whole(
      key, text_of(value), 1, key == std::string_view("seeds") ? kMostSeeds : kMostRepetitions));
}

bool flag_of(const json& value) {
  if (!value.is_boolean()) throw InputError("it must be true or false");
  return value;
}

void read_keys(const json& object, const std::map<std::string, KeyReader>& readers) {
  if (!object.is_object()) throw InputError("it must be an object, in braces");
  std::vector<std::string_view> known;
  known.reserve(readers.size());
  for (const auto& [key, reader] : readers) known.push_back(key);
  for (const auto& [key, value] : object.items()) {
    const auto reader = readers.find(key);
    if (reader == readers.end()) {
      const std::string hint =
          key == "b_c" ? ". The nearest is 'block_width'" : nearest_hint(key, known);
      throw InputError(fmt::format(
          "unknown key {}{}", shown(key),
          hint.empty() ? fmt::format(": choose from {}", fmt::join(known, ", ")) : hint));
    }
    try {
      reader->second(value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", key, error.what()));
    }
  }
}

/// Returns the first of several alternative datasets that is present, or the last if none is.
std::string first_present(const Values& names) {
  for (const std::string& name : names) find_dataset(name);
  return *std::find_if(names.begin(), names.end() - 1, [](const std::string& name) {
    return why_missing(find_dataset(name)).empty();
  });
}

/// Reads a list of thread or rank counts. The word "doubling" stands for 1, 2, 4 and so on, ending
/// with `most` itself.
Values counts_of(const json& list, int most, Sweep& sweep) {
  if (values_of(list) != Values{"doubling"}) return values_of(list);
  sweep.takes_one_size = true;
  Values counts;
  for (int count = 1; count < most; count *= 2) counts.push_back(std::to_string(count));
  counts.push_back(std::to_string(most));
  return counts;
}

std::map<std::string, KeyReader> readers_of(Sweep& sweep, const std::filesystem::path& folder,
                                            Study& study) {
  AxisValues& axes = sweep.axes;
  std::map<std::string, KeyReader> readers;
  const auto list = [&](const std::string& key, Values& values) {
    readers[key] = [&values](const json& value) { values = values_of(value); };
  };
  const auto flag = [&](const std::string& key, bool& is_set) {
    readers[key] = [&is_set](const json& value) { is_set = flag_of(value); };
  };
  readers["dataset"] = [&](const json& value) {
    axes.datasets.clear();
    for (const json& entry : value.is_array() && !value.empty() ? value : json::array({value})) {
      axes.datasets.push_back(first_present(values_of(entry)));
    }
  };
  list("sizes", axes.sizes);
  list("graph", axes.graphs);
  list("degree", axes.degrees);
  list("anchor_ratio", axes.anchor_ratios);
  list("seed", axes.seeds);
  list("width", axes.widths);
  list("reorder", axes.reorders);
  list("method", axes.methods);
  list("preset", axes.parameters["preset"]);
  for (const Axis& axis : kernel_axes()) list(axis.name, axes.variants[axis.name]);
  for (const ModelParameter& parameter : model_parameters())
    list(parameter.name, axes.parameters[parameter.name]);
  flag("rungs_only", sweep.climbs_rungs);
  flag("keeps_candidates", sweep.keeps_its_model);
  flag("weak_scaling", sweep.grows_with_ranks);
  readers["kernel"] = [&](const json& value) {
    sweep.times_kernels = true;
    if (values_of(value) != Values{"all"}) axes.kernels = values_of(value);
  };
  readers["matrix"] = [&, folder](const json& value) {
    sweep.times_kernels = true;
    for (const std::string& path : values_of(value)) {
      axes.matrices.push_back(read_matrix(study.files.emplace_back(folder / path)));
    }
  };
  readers["threads"] = [&](const json& value) {
    axes.threads = counts_of(value, default_thread_count(), sweep);
  };
  readers["ranks"] = [&](const json& value) {
    axes.ranks = counts_of(value, rank_count(job_network), sweep);
    // "doubling" asks for 1, 2, 4, ... MPI ranks. With only one rank there is no scaling to
    // measure, so the list is emptied and no benchmark runs.
    if (values_of(value) == Values{"doubling"} && axes.ranks.size() == 1) axes.ranks.clear();
  };
  readers["study"] = [&](const json& value) { sweep.study = text_of(value); };
  readers["claims"] = [&](const json& value) {
    sweep.claims = NameFilter("the filter", text_of(value)).text();
  };
  readers["repetitions"] = [&](const json& value) {
    sweep.timing.repetitions = count_of("the count", value);
  };
  readers["min_time"] = [&](const json& value) {
    sweep.timing.min_seconds = parse_amount("the time", text_of(value));
  };
  readers["seeds"] = [&](const json& value) {
    sweep.seeds = count_of("the count", value);
    sweep.takes_seeds = true;
  };
  readers["peers"] = [&](const json& value) {
    constexpr std::array<std::string_view, 4> kWords{"none", "supplied", "all", "unanchored"};
    sweep.peers = static_cast<PeerCases>(find_name(text_of(value), kWords, "choice of peers"));
  };
  // The values are validated after each JSON key is read, so that an error can name that key.
  for (auto& [key, reader] : readers) {
    reader = [read = reader, &axes](const json& value) {
      read(value);
      validate_values(axes);
    };
  }
  return readers;
}

Sweep read_sweep(const json& entry, Sweep sweep, const std::filesystem::path& folder,
                 Study& study) {
  AxisValues& axes = sweep.axes;
  axes.graphs = {"er"};
  axes.degrees = {"10"};
  axes.ranks = {std::to_string(rank_count(job_network))};
  axes.threads = {std::to_string(default_thread_count())};
  sweep.timing.min_seconds = kUsualKernelSeconds;
  read_keys(entry, readers_of(sweep, folder, study));
  if (axes.sizes.empty() && axes.datasets.empty() && axes.matrices.empty()) axes.sizes = {"10000"};
  if (sweep.peers == PeerCases::none && !axes.methods.empty()) sweep.peers = PeerCases::all;
  for (const char* key : {"width", "reorder", "min_time"}) {
    if (entry.contains(key) && !sweep.times_kernels)
      throw InputError(fmt::format("{} needs the key kernel", key));
  }
  for (const auto& [name, values] : axes.parameters) {
    if (!values.empty() && sweep.times_kernels)
      throw InputError(name + " is for alignments, and not for kernels");
  }
  if (!axes.anchor_ratios.empty() && sweep.times_kernels)
    throw InputError("anchor_ratio is for alignments, and not for kernels");
  if (axes.widths.empty()) axes.widths = {"full"};
  if (!sweep.times_kernels) sweep.timing.min_seconds = 0;
  return sweep;
}

Study read_study(const json& document, const std::filesystem::path& path, bool with_peers) {
  Study study{path.stem(), {}, {}, {}};
  Sweep usual;
  usual.timing.repetitions = kUsualRepetitions;
  const auto include = [&](const json& names) {
    for (const std::string& name : values_of(names)) {
      std::vector<std::string_view> known;
      for (const auto& [own, text] : built_in_studies()) known.push_back(own);
      find_name(name, known, "suite");
      const Study other = load_study(name, with_peers);
      study.sweeps.insert(study.sweeps.end(), other.sweeps.begin(), other.sweeps.end());
      study.texts.insert(other.texts.begin(), other.texts.end());
    }
  };
  std::map<std::string, KeyReader> readers{
      {"name", [&](const json& value) { study.name = text_of(value); }},
      {"about", text_of},
      {"repetitions",
       [&](const json& value) { usual.timing.repetitions = count_of("the count", value); }},
      {"include", include},
      {"include_with_peers", with_peers ? KeyReader(include) : KeyReader(values_of)},
      {"sweeps", [](const json& value) {
         if (!value.is_array()) throw InputError("it must be a list, in brackets");
       }}};
  if (document.contains("benchmarks")) throw InputError("these are results, and not a study");
  for (const auto& [key, reader] : readers_of(usual, {}, study)) {
    readers.emplace(key, [](const json&) { throw InputError("it belongs in an entry of sweeps"); });
  }
  read_keys(document, readers);
  if (study.name.empty()) throw InputError("name: it is empty");
  usual.study = study.name;
  int index = 0;
  for (const json& entry : document.value("sweeps", json::array())) {
    const std::string place = fmt::format("sweeps[{}]", index++);
    usual.place = fmt::format("{}: {}", path.string(), place);
    try {
      study.sweeps.push_back(read_sweep(entry, usual, path.parent_path(), study));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", place, error.what()));
    }
  }
  if (study.sweeps.empty()) throw InputError("sweeps: a study needs at least one");
  study.texts[study.name] = document.dump();
  return study;
}

}  // namespace

Study load_study(const std::string& name_or_path, bool with_peers) {
  const auto& suites = built_in_studies();
  const auto suite = suites.find(name_or_path);
  std::error_code absent;
  if (suite == suites.end() && name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, absent)) {
    std::vector<std::string_view> known;
    known.reserve(suites.size());
    for (const auto& [name, text] : suites) known.push_back(name);
    find_name(name_or_path, known, "suite");
  }
  const std::string text =
      suite == suites.end() ? read_json_text(name_or_path, kSmallJson) : std::string(suite->second);
  try {
    Study study = read_study(parse_study(text), name_or_path, with_peers);
    if (suite == suites.end()) study.files.push_back(name_or_path);
    return study;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name_or_path, error.what()));
  }
}

int rung_of(const Case& benchmark) {
  const auto* found = std::find_if(kRungs.begin(), kRungs.end(), [&](const Rung& rung) {
    return rung.products == benchmark.variant.products && rung.fusion == benchmark.variant.fusion &&
           rung.classes == uses_classes(benchmark.variant) &&
           rung.compression == is_compressed(benchmark);
  });
  return found == kRungs.end() ? -1 : static_cast<int>(found - kRungs.begin());
}

}  // namespace fastalign::bench
