#include "experiments/bench/cases/selection.hpp"

#include "experiments/bench/cases/name_filter.hpp"
#include "experiments/bench/cases/prediction.hpp"
#include "experiments/bench/cases/sweep_cases.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace fastalign::bench {
namespace {

using Values = std::vector<std::string>;

void add_once(Values& values, const std::string& value) {
  if (std::find(values.begin(), values.end(), value) == values.end()) values.push_back(value);
}

void keep_matching(std::vector<Case>& cases, const std::string& filter) {
  const NameFilter wanted("--benchmark_filter", filter);
  const size_t count = cases.size();
  const auto unwanted = [&](const Case& one) { return !wanted.takes(name_of(one)); };
  cases.erase(std::remove_if(cases.begin(), cases.end(), unwanted), cases.end());
  if (cases.empty()) {
    throw InputError(fmt::format(
        "--benchmark_filter '{}' matches none of the {} cases; --list shows them", filter, count));
  }
}

/// Rejects a flag that affects no case, since the results would appear to measure what it names.
void require_effect(const AxisValues& given, const PeerSupply& peers,
                    const std::vector<Case>& cases) {
  const auto require = [&](const Values& values, const char* flag, const char* need, auto applies) {
    if (values.empty() || std::any_of(cases.begin(), cases.end(), applies)) return;
    throw InputError(fmt::format("{} applies to none of the cases: it needs {}", flag, need));
  };
  const auto is_kernel = [](const Case& one) { return !one.is_alignment(); };
  const auto is_generated = [](const Case& one) { return one.problem.is_generated(); };
  const auto takes_peers = [](const Case& one) {
    return !one.method.empty() || one.is_in("peers") || one.is_in("scaling");
  };
  require(given.methods, "--method", "the peers or scaling suite", takes_peers);
  require(Values(peers.has_peers() ? 1 : 0), "a peer", "the peers or scaling suite", takes_peers);
  require(given.kernels, "--kernel", "the kernels suite", is_kernel);
  require(given.widths, "--width", "the kernels suite", is_kernel);
  require(given.ranks, "--ranks", "an alignment", std::mem_fn(&Case::is_alignment));
  require(given.anchor_ratios, "--anchor-ratio", "an alignment", std::mem_fn(&Case::is_alignment));
  require(given.reorders, "--reorder", "the kernels suite", is_kernel);
  require(Values(given.matrices.size()), "--matrix", "the kernels suite, with spmm or spmm_mkl",
          [](const Case& one) { return one.problem.own.is_matrix; });
  for (const auto& [name, values] : given.parameters) {
    require(values, spelled(name).c_str(), "an alignment", std::mem_fn(&Case::is_alignment));
  }
  require(given.graphs, "--graph", "--sizes", is_generated);
  require(given.degrees, "--degree", "--sizes", is_generated);
}

}  // namespace

std::vector<std::string> Selection::suites() const {
  Values names;
  for (const Study& study : studies) names.push_back(study.name);
  return names;
}

std::vector<Case> select_cases(Selection selection, const Kernels& kernels) {
  validate_values(selection.axes);
  const AxisValues& given = selection.axes;
  for (const std::string& name : given.kernels) kernel_among(kernels, name);
  validate(selection.peers);
  for (const std::string& name : given.methods)
    find_name(name, known_methods(selection.peers), "method");
  // The ablation adds one optimisation at a time, so it runs only some combinations of --products
  // and --fusion. If the user gives both flags, all their combinations run.
  const bool rungs_only =
      given.variants.at("products").empty() || given.variants.at("fusion").empty();
  std::vector<Case> cases;
  std::map<std::string, size_t> place_of;
  for (const Study& study : selection.studies) {
    for (const Sweep& sweep : study.sweeps) {
      const NameFilter claims("claims", sweep.claims.value_or(""));
      for (const Case& one : cases_of_sweep(sweep, selection, kernels)) {
        if (sweep.climbs_rungs && rungs_only && rung_of(one) < 0) continue;
        const auto [place, is_new] = place_of.emplace(name_of(one), cases.size());
        if (is_new) cases.push_back(one);
        Case& kept = cases[place->second];
        add_once(kept.suites, study.name);
        add_once(kept.studies, sweep.study);
        if (sweep.claims && claims.takes(place->first)) kept.settles_claim = true;
        kept.timing.repetitions = std::max(kept.timing.repetitions, one.timing.repetitions);
        kept.timing.min_seconds = std::max(kept.timing.min_seconds, one.timing.min_seconds);
      }
      if (static_cast<double>(cases.size()) > kMostCases) {
        throw InputError(
            fmt::format("{}: with this sweep there are more than {} cases, which is the limit",
                        sweep.place, kMostCases));
      }
    }
  }
  require_effect(given, selection.peers, cases);
  if (cases.empty()) throw InputError("no case is selected: name a suite, such as quick");
  keep_matching(cases, selection.filter);
  for (size_t index = 0; index < cases.size(); ++index) {
    cases[index].index = static_cast<int>(index);
  }
  return cases;
}

Shard parse_shard(const std::string& text) {
  const size_t slash = text.find('/');
  if (slash == std::string::npos) {
    throw InputError(fmt::format("--shard: '{}' is not I/N, such as 1/4", text));
  }
  const auto count = parse_whole("--shard", text.substr(slash + 1), 1, kMostShards);
  const auto index = parse_whole("--shard", text.substr(0, slash), 1, count);
  return {static_cast<int>(index), static_cast<int>(count)};
}

std::vector<Case> cases_of_shard(const std::vector<Case>& cases, Shard shard) {
  // The benchmarks are dealt out longest first, to jobs (shards) 1 to N and then N to 1. Unlike bin
  // packing by time, this stays balanced if the longest ones are skipped for lack of memory.
  std::vector<std::pair<double, size_t>> by_length;
  for (size_t place = 0; place < cases.size(); ++place) {
    by_length.emplace_back(-nominal_seconds(cases[place]), place);
  }
  std::sort(by_length.begin(), by_length.end());
  std::vector<int> owner(cases.size());
  for (size_t turn = 0; turn < cases.size(); ++turn) {
    const int seat = static_cast<int>(turn) % (2 * shard.count);
    owner[by_length[turn].second] = seat < shard.count ? seat + 1 : 2 * shard.count - seat;
  }
  std::vector<Case> own;
  for (size_t place = 0; place < cases.size(); ++place) {
    if (owner[place] == shard.index) own.push_back(cases[place]);
  }
  return own;
}

}  // namespace fastalign::bench
