#include "experiments/bench/cases/selection.hpp"

#include "experiments/bench/cases/name_filter.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace fastalign::bench {
namespace {

using Values = std::vector<std::string>;

Study overridden(Study study, const AxisValues& given, const Selection& selection) {
  AxisValues& axes = study.axes;
  const bool has_problems =
      !given.datasets.empty() || !given.sizes.empty() || !given.own.name.empty();
  if (has_problems) {
    axes.datasets = given.datasets;
    axes.sizes = given.sizes;
    // One problem shows how threads and ranks scale, and the largest would take too long on one.
    if (study.takes_one_size && !axes.sizes.empty()) {
      axes.sizes = {axes.sizes[(axes.sizes.size() - 1) / 2]};
    }
    if (study.grows_with_ranks) {
      axes.datasets.clear();
    } else {
      axes.own = given.own;
    }
  }
  for (const auto axis :
       {&AxisValues::graphs, &AxisValues::degrees, &AxisValues::kernels, &AxisValues::widths,
        &AxisValues::schedules, &AxisValues::ranks, &AxisValues::threads}) {
    if (!(given.*axis).empty()) axes.*axis = given.*axis;
  }
  const Values own_model = axes.variants["candidates"];
  for (const Axis& axis : kernel_axes()) {
    Values& values = axes.variants[axis.name];
    if (const Values& asked = given.variants.at(axis.name); !asked.empty()) values = asked;
    if (values.empty()) values = {axis.text_of({})};
  }
  if (const Values& asked = given.variants.at("candidates");
      study.keeps_its_model && (!asked.empty() || has_problems)) {
    // Each model scales over sizes of its own. Others are for the exact one, unless K is given too.
    Values& kept = axes.variants["candidates"] = {};
    for (const std::string& value : asked.empty() ? Values{"all"} : asked) {
      if ((value == "all") == (own_model.front() == "all")) kept.push_back(value);
    }
  }
  if (study.takes_seeds) study.seeds = selection.seeds.value_or(study.seeds);
  study.timing = {selection.repetitions.value_or(study.timing.repetitions),
                  selection.min_seconds.value_or(study.timing.min_seconds), selection.iterations,
                  selection.warm_up_seconds};
  return study;
}

std::vector<ProblemSource> problems_of(const Study& study, std::uint64_t first_seed) {
  std::vector<ProblemSource> problems;
  const auto add = [&](ProblemSource source) {
    const bool seeded = depends_on_seed(source);
    for (int draw = 0; draw < (seeded ? study.seeds : 1); ++draw) {
      if (seeded) source.seed = first_seed + draw;
      problems.push_back(source);
    }
  };
  for (const std::string& dataset : study.axes.datasets) add({dataset, "", 0, 0, 0});
  if (const OwnProblem& own = study.axes.own; !own.name.empty()) {
    problems.push_back({"", "", 0, 0, own.drew_anchors ? first_seed : 0, own});
  }
  for (const std::string& graph : study.axes.graphs) {
    for (const std::string& degree : study.axes.degrees) {
      for (const std::string& size : study.axes.sizes) {
        add({"", graph, std::stoi(size), parse_amount("--degree", degree), 0});
      }
    }
  }
  return problems;
}

/// Replaces each case by one for each value.
template <class List, class Set>
void vary(std::vector<Case>& cases, const List& values, Set set) {
  std::vector<Case> varied;
  for (const Case& benchmark : cases) {
    for (const auto& value : values) set(varied.emplace_back(benchmark), value);
  }
  cases = std::move(varied);
}

/// Clears the axes that make no difference to the case. Those that then coincide run once.
void clear_idle_axes(Case& benchmark, const Kernels& kernels) {
  Variant& variant = benchmark.variant;
  if (benchmark.is_alignment()) {
    if (variant.products != Products::blocked || variant.candidates > 0) variant.block_width = 0;
    // So a baseline keeps its name, whether or not it is told to do without classes.
    Variant usual = variant;
    usual.classes = Classes::automatic;
    if (uses_classes(usual) == uses_classes(variant)) variant = usual;
    return;
  }
  benchmark.leave_out("classes");
  const KernelEntry& entry = kernel_among(kernels, benchmark.kernel);
  if (!entry.varies_with_products) benchmark.leave_out("products");
  if (!entry.varies_with_fusion) benchmark.leave_out("fusion");
  benchmark.ranks = 1;
  if (!entry.takes_width) benchmark.width = 0;
  if (variant.candidates == 0) variant.candidates = kUsualCandidates;
  if (!entry.takes_candidates) benchmark.leave_out("candidates");
  if (!entry.is_tuned(configuration_of(benchmark))) benchmark.leave_out("block_width");
}

std::vector<Case> cases_of(const Study& study, std::uint64_t seed, const Kernels& kernels) {
  const AxisValues& axes = study.axes;
  std::vector<Case> cases(1);
  cases.front().timing = study.timing;
  vary(cases, problems_of(study, seed),
       [](Case& one, const ProblemSource& source) { one.problem = source; });
  if (study.times_kernels) {
    Values all;
    for (const KernelEntry& entry : kernels) all.push_back(entry.name);
    vary(cases, axes.kernels.empty() ? all : axes.kernels,
         [](Case& one, const std::string& name) { one.kernel = name; });
    vary(cases, axes.widths, [](Case& one, const std::string& width) {
      one.width = width == "full" ? 0 : std::stoi(width);
    });
  }
  const auto vary_along = [&](const Axis& axis) {
    vary(cases, axes.variants.at(axis.name),
         [&](Case& one, const std::string& text) { axis.set(one.variant, text); });
  };
  for (const char* name : kCommonAxes) vary_along(kernel_axis(name));
  vary(cases, axes.ranks, [&](Case& one, const std::string& count) {
    one.ranks = std::stoi(count);
    if (!study.grows_with_ranks) return;
    // Each rank keeps as many node pairs as the one had.
    const double size = std::round(one.problem.size * std::sqrt(one.ranks));
    one.problem.size =
        static_cast<Index>(std::min<double>(size, std::numeric_limits<Index>::max()));
  });
  vary(cases, axes.threads,
       [](Case& one, const std::string& count) { one.threads = std::stoi(count); });
  for (const Axis* axis : our_own_axes()) vary_along(*axis);
  if (!axes.schedules.empty() && !study.times_kernels) {
    vary(cases, axes.schedules, [](Case& one, const std::string& name) {
      one.schedule = name == "auto" ? Schedule::automatic : Schedule::fixed;
    });
  }
  for (Case& benchmark : cases) clear_idle_axes(benchmark, kernels);
  return cases;
}

/// Our cases of a study, with each method's in their place where the study takes peers.
std::vector<Case> with_methods(std::vector<Case> ours, const Study& study,
                               const Selection& selection) {
  if (study.peers == PeerCases::none) return ours;
  const Values& given = selection.axes.methods;
  const bool lists_all = study.peers == PeerCases::all;
  const bool is_unanchored = study.peers == PeerCases::unanchored;
  std::vector<Case> cases;
  for (const Case& own : ours) {
    for (const std::string& method : given.empty() ? known_methods(selection.peers) : given) {
      if (given.empty() && !lists_all && !is_supplied(selection.peers, method)) continue;
      if (given.empty() && is_unanchored && is_baseline(method)) continue;
      if (own.variant.candidates > 0 && method != kOurMethod) continue;
      Case one = own;
      if (method != kOurMethod || lists_all || is_unanchored) one.method = method;
      if (one.is_peer()) {
        for (const Axis* axis : our_own_axes()) one.leave_out(axis->name);
        one.ranks = 1;
        one.schedule = Schedule::fixed;
        // They take minutes to hours, over which noise averages out.
        one.timing.repetitions = selection.repetitions.value_or(1);
        one.peer = call_for(selection.peers, method, one.problem.dataset);
      }
      cases.push_back(one);
      if (one.method == kOurMethod && one.variant.candidates == 0 && !is_unanchored)
        cases.emplace_back(one).preset = "parrot";
    }
  }
  return cases;
}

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

/// A flag that changes nothing is a mistake, and would pass for a measurement of what it names.
void require_effect(const AxisValues& given, const PeerSupply& peers,
                    const std::vector<Case>& cases) {
  const auto require = [&](const Values& values, const char* flag, const char* need, auto applies) {
    if (values.empty() || std::any_of(cases.begin(), cases.end(), applies)) return;
    throw InputError(fmt::format("{} applies to none of the cases: it needs {}", flag, need));
  };
  const auto is_kernel = [](const Case& one) { return !one.is_alignment(); };
  const auto is_generated = [](const Case& one) { return one.problem.is_generated(); };
  const auto takes_peers = [](const Case& one) {
    return one.is_in("peers") || one.is_in("scaling");
  };
  require(given.methods, "--method", "the peers or scaling suite", takes_peers);
  require(Values(peers.has_peers() ? 1 : 0), "a peer", "the peers or scaling suite", takes_peers);
  require(given.kernels, "--kernel", "the kernels suite", is_kernel);
  require(given.widths, "--width", "the kernels suite", is_kernel);
  require(given.ranks, "--ranks", "an alignment", std::mem_fn(&Case::is_alignment));
  require(given.schedules, "--schedule", "an alignment", std::mem_fn(&Case::is_alignment));
  require(given.graphs, "--graph", "--sizes", is_generated);
  require(given.degrees, "--degree", "--sizes", is_generated);
}

}  // namespace

std::vector<Case> select_cases(const Selection& selection, const Kernels& kernels) {
  const AxisValues given = validated(selection.axes, kernels);
  validate(selection.peers);
  for (const std::string& name : given.methods)
    find_name(name, known_methods(selection.peers), "method");
  // One of the two picks among the ablation's rungs; both spell out the variants.
  const bool rungs_only =
      given.variants.at("products").empty() || given.variants.at("fusion").empty();
  std::vector<Case> cases;
  std::map<std::string, size_t> place_of;
  for (const std::string& suite : selection.suites) {
    for (const Study& study : studies_of(suite, selection.peers.has_peers())) {
      const std::vector<Case> ours =
          cases_of(overridden(study, given, selection), selection.seed, kernels);
      for (const Case& one : with_methods(ours, study, selection)) {
        if (study.climbs_rungs && rungs_only && rung_of(one) < 0) continue;
        const auto [place, is_new] = place_of.emplace(name_of(one), cases.size());
        if (is_new) cases.push_back(one);
        Case& kept = cases[place->second];
        add_once(kept.suites, suite);
        add_once(kept.studies, study.name);
        kept.timing.repetitions = std::max(kept.timing.repetitions, one.timing.repetitions);
        kept.timing.min_seconds = std::max(kept.timing.min_seconds, one.timing.min_seconds);
      }
    }
  }
  if (cases.empty()) throw InputError("no case is selected: name a suite, such as quick");
  require_effect(given, selection.peers, cases);
  keep_matching(cases, selection.filter);
  for (size_t index = 0; index < cases.size(); ++index) {
    cases[index].index = static_cast<int>(index);
  }
  return cases;
}

Shard parse_shard(const std::string& text) {
  constexpr int kMostShards = 1000000;
  const size_t slash = text.find('/');
  if (slash == std::string::npos) {
    throw InputError(fmt::format("--shard: '{}' is not I/N, such as 1/4", text));
  }
  const auto count = parse_whole("--shard", text.substr(slash + 1), 1, kMostShards);
  const auto index = parse_whole("--shard", text.substr(0, slash), 1, count);
  return {static_cast<int>(index), static_cast<int>(count)};
}

std::vector<Case> cases_of_shard(const std::vector<Case>& cases, Shard shard) {
  // Dealt from the longest down, back and forth. Unlike packing by time, that stays balanced when
  // the longest turn out too large for memory.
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
