#include "experiments/bench/cases/sweep_cases.hpp"

#include "support/errors.hpp"
#include "support/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace fastalign::bench {
namespace {

using Values = std::vector<std::string>;

Sweep overridden(Sweep sweep, const AxisValues& given, const Selection& selection) {
  AxisValues& axes = sweep.axes;
  const bool has_problems = !given.datasets.empty() || !given.sizes.empty() ||
                            !given.own.name.empty() || !given.matrices.empty();
  if (has_problems) {
    axes.datasets = given.datasets;
    axes.sizes = given.sizes;
    if (sweep.times_kernels) axes.matrices = given.matrices;
    // One size is enough for thread and rank scaling, and the largest would take too long serially.
    if (sweep.takes_one_size && !axes.sizes.empty()) {
      axes.sizes = {axes.sizes[(axes.sizes.size() - 1) / 2]};
    }
    if (sweep.grows_with_ranks) {
      axes.datasets.clear();
    } else {
      axes.own = given.own;
    }
  }
  for (const auto axis :
       {&AxisValues::graphs, &AxisValues::degrees, &AxisValues::kernels, &AxisValues::widths,
        &AxisValues::reorders, &AxisValues::methods, &AxisValues::ranks, &AxisValues::threads}) {
    if (!(given.*axis).empty()) axes.*axis = given.*axis;
  }
  if (!given.anchor_ratios.empty() && !sweep.times_kernels)
    axes.anchor_ratios = given.anchor_ratios;
  for (const auto& [name, asked] : given.parameters) {
    if (!asked.empty()) axes.parameters[name] = asked;
  }
  const Values own_model = axes.variants["candidates"];
  for (const Axis& axis : kernel_axes()) {
    Values& values = axes.variants[axis.name];
    if (const Values& asked = given.variants.at(axis.name); !asked.empty()) values = asked;
    if (values.empty()) values = {axis.text_of({})};
  }
  if (const Values& asked = given.variants.at("candidates");
      sweep.keeps_its_model && (!asked.empty() || has_problems)) {
    // The exact algorithm (--candidates all) and its sparse approximation are swept separately,
    // over different sizes. Sizes that the user gives apply only to the exact algorithm, unless
    // --candidates is given too.
    Values& kept = axes.variants["candidates"] = {};
    for (const std::string& value : asked.empty() ? Values{"all"} : asked) {
      if ((value == "all") == (own_model.front() == "all")) kept.push_back(value);
    }
  }
  if (sweep.takes_seeds) sweep.seeds = selection.seeds.value_or(sweep.seeds);
  sweep.timing = {selection.repetitions.value_or(sweep.timing.repetitions),
                  selection.min_seconds.value_or(sweep.timing.min_seconds), selection.iterations,
                  selection.warm_up_seconds};
  return sweep;
}

std::vector<ProblemSource> problems_of(const Sweep& sweep, std::uint64_t first_seed) {
  std::vector<ProblemSource> problems;
  const auto add_seeds = [&](ProblemSource source) {
    const bool seeded = depends_on_seed(source);
    if (!seeded) return problems.push_back(source);
    for (const std::string& seed :
         sweep.axes.seeds.empty() ? Values{std::to_string(first_seed)} : sweep.axes.seeds) {
      for (int draw = 0; draw < sweep.seeds; ++draw) {
        source.seed = std::stoull(seed) + draw;
        problems.push_back(source);
      }
    }
  };
  const auto add = [&](ProblemSource source) {
    if (sweep.axes.anchor_ratios.empty()) return add_seeds(source);
    for (const std::string& ratio : sweep.axes.anchor_ratios) {
      source.anchor_ratio = parse_amount("--anchor-ratio", ratio);
      add_seeds(source);
    }
  };
  for (const OwnProblem& matrix : sweep.axes.matrices) add({"", "", 0, 0, 0, matrix});
  for (const std::string& dataset : sweep.axes.datasets) add({dataset, "", 0, 0, 0});
  if (const OwnProblem& own = sweep.axes.own; !own.name.empty()) {
    if (sweep.axes.anchor_ratios.empty()) {
      problems.push_back({"", "", 0, 0, own.drew_anchors ? first_seed : 0, own});
    } else {
      add({"", "", 0, 0, 0, own});
    }
  }
  for (const std::string& graph : sweep.axes.graphs) {
    for (const std::string& degree : sweep.axes.degrees) {
      for (const std::string& size : sweep.axes.sizes) {
        add({"", graph, std::stoi(size), parse_amount("--degree", degree), 0});
      }
    }
  }
  return problems;
}

/// Replaces each case by one copy for each value.
template <class List, class Set>
void vary(std::vector<Case>& cases, const List& values, Set set) {
  std::vector<Case> varied;
  for (const Case& benchmark : cases) {
    for (const auto& value : values) set(varied.emplace_back(benchmark), value);
  }
  cases = std::move(varied);
}

/// Resets the settings that have no effect on the case, so that cases that differ only in those run
/// once.
void clear_idle_axes(Case& benchmark, const Kernels& kernels) {
  Variant& variant = benchmark.variant;
  if (benchmark.is_alignment()) {
    if (variant.products != Products::blocked || variant.candidates > 0)
      variant = Variant{static_cast<Configuration>(variant)};
    // `classes` says whether indistinguishable nodes are merged. A value that acts like the default
    // is reset to the default, so that it does not change the benchmark's name.
    Variant usual = variant;
    usual.classes = Classes::automatic;
    if (uses_classes(usual) == uses_classes(variant)) variant = usual;
    // Compression stores some dense matrices in 16 bits. An explicit "off" stays in the benchmark's
    // name only if the default would have turned compression on.
    if (variant.compression != Compression::off) return;
    variant.compression = Compression::automatic;
    if (is_compressed(benchmark)) variant.compression = Compression::off;
    return;
  }
  benchmark.leave_out("classes");
  const KernelEntry& entry = kernel_among(kernels, benchmark.kernel);
  if (!entry.varies_with_products) benchmark.leave_out("products");
  if (!entry.varies_with_fusion) benchmark.leave_out("fusion");
  // A kernel that is timed alone uses 16-bit storage (compression) only on request, so "off" is
  // left out of the benchmark's name.
  if (variant.compression == Compression::off ||
      !(entry.varies_with_fusion || entry.is_tuned(configuration_of(benchmark))))
    benchmark.leave_out("compression");
  benchmark.ranks = 1;
  if (!entry.takes_width) benchmark.width = 0;
  if (variant.candidates == 0) variant.candidates = kUsualCandidates;
  if (!entry.takes_candidates) benchmark.leave_out("candidates");
  if (entry.is_tuned(configuration_of(benchmark))) return;
  for (const TuningParameter& parameter : tuning_parameters())
    benchmark.leave_out(std::string(parameter.name));
}

/// Sets a model parameter from its text. The values "default" for the preset and "auto" for most
/// other parameters are not stored, so that they stay out of the benchmark's name.
void set_parameter(Case& benchmark, const std::string& name, const std::string& text) {
  if (name == "preset") {
    benchmark.preset = text == "default" ? "" : text;
  } else if (name == "schedule") {
    benchmark.schedule = text == "auto" ? Schedule::automatic : Schedule::fixed;
  } else if (text != "auto") {
    benchmark.parameters[name] = text;
  }
}

std::vector<Case> cases_of(const Sweep& sweep, std::uint64_t seed, const Kernels& kernels) {
  const AxisValues& axes = sweep.axes;
  std::vector<Case> cases(1);
  cases.front().timing = sweep.timing;
  vary(cases, problems_of(sweep, seed),
       [](Case& one, const ProblemSource& source) { one.problem = source; });
  if (sweep.times_kernels) {
    Values all;
    for (const KernelEntry& entry : kernels) all.push_back(entry.name);
    vary(cases, axes.kernels.empty() ? all : axes.kernels,
         [](Case& one, const std::string& name) { one.kernel = name; });
    vary(cases, axes.widths, [](Case& one, const std::string& width) {
      one.width = width == "full" ? 0 : std::stoi(width);
    });
    vary(cases, axes.reorders.empty() ? Values{""} : axes.reorders,
         [](Case& one, const std::string& word) {
           one.reorders = word.empty() ? !one.problem.own.is_matrix : word == "on";
         });
    const auto needs_graphs = [&](const Case& one) {
      return one.problem.own.is_matrix && !kernel_among(kernels, one.kernel).takes_any_matrix;
    };
    cases.erase(std::remove_if(cases.begin(), cases.end(), needs_graphs), cases.end());
  }
  const auto vary_along = [&](const Axis& axis) {
    vary(cases, axes.variants.at(axis.name),
         [&](Case& one, const std::string& text) { axis.set(one.variant, text); });
  };
  for (const char* name : kCommonAxes) vary_along(kernel_axis(name));
  vary(cases, axes.ranks, [&](Case& one, const std::string& count) {
    one.ranks = std::stoi(count);
    if (!sweep.grows_with_ranks) return;
    // In weak scaling, each rank gets as many node pairs as the single rank had.
    const double size = std::round(one.problem.size * std::sqrt(one.ranks));
    one.problem.size =
        static_cast<Index>(std::min<double>(size, std::numeric_limits<Index>::max()));
  });
  vary(cases, axes.threads,
       [](Case& one, const std::string& count) { one.threads = std::stoi(count); });
  for (const Axis* axis : our_own_axes()) vary_along(*axis);
  for (const auto& entry : axes.parameters) {
    if (entry.second.empty() || sweep.times_kernels) continue;
    vary(cases, entry.second,
         [&](Case& one, const std::string& text) { set_parameter(one, entry.first, text); });
  }
  for (Case& benchmark : cases) {
    clear_idle_axes(benchmark, kernels);
    if (!benchmark.parameters.empty()) parameters_of(benchmark, {});
  }
  return cases;
}

/// Returns FastAlign's cases unchanged, or a copy of each for every aligner if the sweep compares
/// aligners.
std::vector<Case> with_methods(std::vector<Case> ours, const Sweep& sweep,
                               const Selection& selection) {
  if (sweep.peers == PeerCases::none) return ours;
  const Values& given = sweep.axes.methods;
  const bool lists_all = sweep.peers == PeerCases::all;
  const bool is_unanchored = sweep.peers == PeerCases::unanchored;
  std::vector<Case> cases;
  for (const Case& own : ours) {
    for (const std::string& method : given.empty() ? known_methods(selection.peers) : given) {
      if (selection.axes.methods.empty() && !lists_all && !is_supplied(selection.peers, method))
        continue;
      if (given.empty() && is_unanchored && is_baseline(method)) continue;
      if (own.variant.candidates > 0 && method != kOurMethod) continue;
      Case one = own;
      if (method != kOurMethod || lists_all || is_unanchored) one.method = method;
      if (one.is_peer()) {
        for (const Axis* axis : our_own_axes()) one.leave_out(axis->name);
        one.ranks = 1;
        one.schedule = Schedule::fixed;
        one.preset.clear();
        one.parameters.clear();
        // Other aligners run once by default: they take minutes to hours, over which noise averages
        // out.
        one.timing.repetitions = selection.repetitions.value_or(1);
        one.peer = call_for(selection.peers, method, one.problem.dataset);
      }
      cases.push_back(one);
      if (one.method == kOurMethod && one.variant.candidates == 0 && !is_unanchored &&
          sweep.axes.parameters.at("preset").empty())
        cases.emplace_back(one).preset = "parrot";
    }
  }
  return cases;
}

/// Returns an upper bound on the number of a sweep's cases, without generating them.
double count_of(const Sweep& sweep, const Kernels& kernels) {
  const AxisValues& axes = sweep.axes;
  const auto size = [](const auto& values) { return static_cast<double>(values.size()); };
  const auto factor = [&](const Values& values) { return std::max(size(values), 1.0); };
  double count = 1 + size(axes.datasets) + size(axes.matrices) +
                 size(axes.graphs) * size(axes.degrees) * size(axes.sizes);
  if (axes.own.name.empty()) count -= 1;
  count *= sweep.seeds * factor(axes.seeds) * factor(axes.ranks) * factor(axes.threads) *
           factor(axes.methods) * factor(axes.anchor_ratios);
  if (sweep.times_kernels) {
    count *= (axes.kernels.empty() ? size(kernels) : size(axes.kernels)) * factor(axes.widths) *
             factor(axes.reorders);
  }
  for (const auto* table : {&axes.variants, &axes.parameters}) {
    for (const auto& [name, values] : *table) count *= factor(values);
  }
  return count;
}

}  // namespace

std::vector<Case> cases_of_sweep(const Sweep& sweep, const Selection& selection,
                                 const Kernels& kernels) {
  const Sweep asked = overridden(sweep, selection.axes, selection);
  try {
    if (const double count = count_of(asked, kernels); count > kMostCases) {
      throw InputError(
          fmt::format("its lists make {:.0f} cases, and the limit is {}", count, kMostCases));
    }
    for (const std::string& name : asked.axes.kernels) kernel_among(kernels, name);
    for (const std::string& name : asked.axes.methods)
      find_name(name, known_methods(selection.peers), "method");
    return with_methods(cases_of(asked, selection.seed, kernels), asked, selection);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", sweep.place, error.what()));
  }
}

}  // namespace fastalign::bench
