#pragma once

#include "experiments/bench/cases/case.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::bench {

/// The values of each axis, as the command line spells them.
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
  std::vector<std::string> kernels;
  std::vector<std::string> widths;  ///< a count, or full
  /// By the names of kernel_axes(). In a study, one that is absent has its default.
  std::map<std::string, std::vector<std::string>> variants;
  /// By the names of model_parameters(), and `preset`.
  std::map<std::string, std::vector<std::string>> parameters;
  std::vector<std::string> threads;
  std::vector<std::string> ranks;
};

/// The other aligners that a study runs, unless --method names some.
enum class PeerCases {
  none,
  supplied,
  all,  ///< those not supplied are listed as skipped, and our own cases are named as a method too
  unanchored,  ///< those supplied, beside our defaults as a method, but for the paper's baselines
};

/// An entry of a study's `sweeps`. Its cases are every combination of its axes.
struct Sweep {
  std::string study;  ///< which decides the figures that its cases are drawn in
  std::string place;  ///< such as "damping.json: sweeps[0]", for messages
  AxisValues axes;
  Timing timing;
  int seeds = 1;  ///< of each problem that depends on the seed
  PeerCases peers = PeerCases::none;
  bool times_kernels = false;     ///< in place of whole alignments
  bool climbs_rungs = false;      ///< leaves out the variants that are not in kRungs
  bool takes_seeds = false;       ///< whether --seeds applies
  bool takes_one_size = false;    ///< the middle one of --sizes
  bool keeps_its_model = false;   ///< exact or sparse: it takes only those values of --candidates
  bool grows_with_ranks = false;  ///< so it takes no dataset
  std::optional<std::string> claims;  ///< a filter for the names of the cases that settle a claim
};

/// A study file, or one of the built-in suites, which are such files too.
struct Study {
  std::string name;
  std::vector<Sweep> sweeps;                 ///< those of the studies that it includes come first
  std::map<std::string, std::string> texts;  ///< its JSON and theirs, by name
  std::vector<std::string> files;            ///< that were read for it
};

/// The JSON of the files in experiments/studies/, by their stems. The build embeds them.
const std::map<std::string, std::string_view>& built_in_studies();

/// A built-in suite by its name, or a file by its path. `with_peers` says whether any other aligner
/// was supplied. Throws an InputError that names the key of a mistake.
Study load_study(const std::string& name_or_path, bool with_peers);

/// A step of the ablation. All but the last are the paper's.
struct Rung {
  std::string_view label;
  Products products;
  bool fusion;
  bool classes;
};

inline constexpr std::array<Rung, 5> kRungs{{{"dense", Products::dense, false, false},
                                             {"+ sparsity", Products::library, false, false},
                                             {"+ fusion", Products::library, true, false},
                                             {"+ custom SpMM", Products::blocked, true, false},
                                             {"+ classes (ours)", Products::blocked, true, true}}};

/// The case's place in kRungs, or -1.
int rung_of(const Case& benchmark);

}  // namespace fastalign::bench
