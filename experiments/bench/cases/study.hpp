#pragma once

#include "experiments/bench/cases/case.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::bench {

/// Holds the values to benchmark for each setting (axis), as the command line spells them.
struct AxisValues {
  std::vector<std::string> methods;
  std::vector<std::string> datasets;
  OwnProblem own;
  std::vector<OwnProblem> matrices;
  std::vector<std::string> reorders;
  std::vector<std::string> seeds;
  std::vector<std::string> graphs;
  std::vector<std::string> sizes;
  std::vector<std::string> degrees;
  std::vector<std::string> anchor_ratios;
  std::vector<std::string> kernels;
  std::vector<std::string> widths;  ///< column counts of the dense operand, or "full"
  /// Maps the name of each kernel setting, such as "precision", to the values to benchmark. A
  /// setting without values runs at its default.
  std::map<std::string, std::vector<std::string>> variants;
  /// Maps the name of each model parameter, such as "alpha" or "preset", to the values to
  /// benchmark.
  std::map<std::string, std::vector<std::string>> parameters;
  std::vector<std::string> threads;
  std::vector<std::string> ranks;
};

/// Says which other aligners (peers) a study runs, unless --method names some.
enum class PeerCases {
  none,
  supplied,
  /// Compares FastAlign with every other aligner, and reports those that the user did not supply as
  /// skipped.
  all,
  /// Compares FastAlign, at its defaults, with the aligners that the user supplied, except the
  /// paper's six baselines. It is meant for problems without anchors.
  unanchored,
};

/// Describes one parameter sweep of a benchmark suite, which runs every combination of the values
/// that it lists for its settings.
struct Sweep {
  std::string study;  ///< the experiment's name, such as "ablation", by which plots find results
  std::string place;  ///< where the sweep is defined, such as "damping.json: sweeps[0]"
  AxisValues axes;
  Timing timing;
  int seeds = 1;  ///< the number of seeds for each problem that depends on the seed
  PeerCases peers = PeerCases::none;
  bool times_kernels = false;   ///< true to time kernels instead of whole alignments
  bool climbs_rungs = false;    ///< true to run only the steps of the ablation
  bool takes_seeds = false;     ///< whether the flag --seeds overrides `seeds`
  bool takes_one_size = false;  ///< true to use only the middle value of --sizes
  /// If true, --candidates cannot switch this sweep between the exact algorithm and its sparse
  /// approximation. Values of that flag that would do so are dropped.
  bool keeps_its_model = false;
  bool grows_with_ranks = false;  ///< true for weak scaling, which cannot use datasets
  /// This filter matches the names of the cases that test a claim of the paper.
  std::optional<std::string> claims;
};

/// Holds a study, which is a benchmark suite that a JSON file defines. The built-in suites are such
/// files too.
struct Study {
  std::string name;
  std::vector<Sweep> sweeps;                 ///< its own sweeps and, first, those it includes
  std::map<std::string, std::string> texts;  ///< the JSON of this and included studies, by name
  std::vector<std::string> files;            ///< the files that were read to load it
};

/// Returns the JSON text of the files in experiments/studies/, by their stems. The build embeds
/// them.
const std::map<std::string, std::string_view>& built_in_studies();

/// Loads a built-in suite by name, or a study file by path. `with_peers` says whether any other
/// aligner was supplied. Throws an InputError that names the offending key.
Study load_study(const std::string& name_or_path, bool with_peers);

/// Describes one step of the ablation, which adds one optimisation to the step before. All but the
/// last two steps are from the paper.
struct Rung {
  std::string_view label;
  Products products;
  bool fusion;
  bool classes;
  bool compression = false;
};

inline constexpr std::array<Rung, 6> kRungs{
    {{"dense", Products::dense, false, false},
     {"+ sparsity", Products::library, false, false},
     {"+ fusion", Products::library, true, false},
     {"+ custom SpMM", Products::blocked, true, false},
     {"+ classes (ours)", Products::blocked, true, true},
     {"+ compression (ours)", Products::blocked, true, true, true}}};

/// Returns the step of the ablation that the case measures, as an index into kRungs, or -1 if it is
/// none of them.
int rung_of(const Case& benchmark);

}  // namespace fastalign::bench
