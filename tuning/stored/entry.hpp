#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/align.hpp"
#include "tuning/machine/machine.hpp"

#include <string>

namespace fastalign {

/// A hash of the kernels' source, which the build computes. An entry of another version is stale.
int kernel_version();

/// What must match exactly for a stored tuning to apply. Device and precision are names, because a
/// file may hold some that this build lacks.
struct TuningKey {
  Machine machine;  ///< its cores and memory are no part of the key
  int kernel_version = 0;
  std::string device;
  std::string precision;
  int threads = 0;
};

/// The device's name, and for a GPU its model too.
std::string device_key(Device device);

TuningKey tuning_key(const Machine& machine, const Configuration& configuration, int threads);

bool same_machine(const Machine& a, const Machine& b);
bool operator==(const TuningKey& a, const TuningKey& b);

/// What the best tuning depends on in a problem.
struct ProblemShape {
  Index nodes1 = 0;
  Index nodes2 = 0;
  double degree1 = 0;
  double degree2 = 0;
};

ProblemShape shape_of(const ProblemSize& size);

/// Whether two problems are so alike that one entry serves for both.
bool same_class(const ProblemShape& a, const ProblemShape& b);

/// The larger of the factors by which the two graphs' node counts differ.
double size_factor(const ProblemShape& a, const ProblemShape& b);

/// Counts doublings: of the node counts in full, and of the degrees by half.
double distance(const ProblemShape& a, const ProblemShape& b);

struct TuningEntry {
  TuningKey key;
  ProblemShape problem;
  Tuning tuning;
  double speedup = 1;    ///< over the guess
  bool complete = true;  ///< false if the budget cut its search short
  std::string date;
  bool busy = false;  ///< whether the machine had other work during its search

  /// A stored entry gives way only to one that ranks at least as high.
  int rank() const { return (complete ? 1 : 0) + (busy ? 0 : 2); }
};

/// Such as "block_width 32, strip_height 16".
std::string describe(const Tuning& tuning);
/// Such as "4000 x 4000 nodes of degree 11.0 and 8.5".
std::string describe(const ProblemShape& problem);
/// Such as "cpu, f32, 2 threads".
std::string describe_setting(const TuningKey& key);

}  // namespace fastalign
