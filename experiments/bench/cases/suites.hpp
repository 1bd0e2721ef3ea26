#pragma once

#include "experiments/bench/cases/case.hpp"

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::bench {

/// The values of each axis, as the command line spells them.
struct AxisValues {
  std::vector<std::string> methods;
  std::vector<std::string> datasets;
  OwnProblem own;
  std::vector<std::string> graphs;
  std::vector<std::string> sizes;
  std::vector<std::string> degrees;
  std::vector<std::string> kernels;
  std::vector<std::string> widths;  ///< a count, or full
  /// By the names of kernel_axes(). In a study, one that is absent has its default.
  std::map<std::string, std::vector<std::string>> variants;
  std::vector<std::string> schedules{};  ///< If there are none, the schedule is fixed.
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

/// The cases behind one kind of figure: every combination of its axes.
struct Study {
  std::string name;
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
};

/// `with_peers` adds their study to the paper's. Throws an InputError that lists the suites.
std::vector<Study> studies_of(std::string_view suite, bool with_peers = false);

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
