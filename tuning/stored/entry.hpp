#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/align.hpp"
#include "tuning/machine/machine.hpp"

#include <string>

namespace fastalign {

/// Returns a hash of the kernels' source, computed by the build. A tuning that was stored with
/// another hash is stale.
int kernel_version();

/// Holds the fields that must match exactly for a stored tuning to apply. The device and precision
/// are strings, not enums, because a tuning file may name some that this build does not know.
struct TuningKey {
  Machine machine;  ///< the machine, whose core count and memory size are not compared
  int kernel_version = 0;
  std::string device;
  std::string precision;
  int threads = 0;
};

/// Returns the device's name, and for a GPU its model too.
std::string device_key(Device device);

TuningKey tuning_key(const Machine& machine, const Configuration& configuration, int threads);

bool same_machine(const Machine& a, const Machine& b);
bool operator==(const TuningKey& a, const TuningKey& b);

/// The properties of a problem on which the best tuning depends.
struct ProblemShape {
  Index nodes1 = 0;
  Index nodes2 = 0;
  double degree1 = 0;
  double degree2 = 0;
};

ProblemShape shape_of(const ProblemSize& size);

/// Returns true if two problems are so alike in size and degree that one stored tuning serves both.
bool same_class(const ProblemShape& a, const ProblemShape& b);

/// Returns the ratio by which the problems' node counts differ, for whichever graph differs more.
double size_factor(const ProblemShape& a, const ProblemShape& b);

/// Returns the distance between two problems on a log2 scale. Doubling both node counts gives 1,
/// and doubling the degree about a half.
double distance(const ProblemShape& a, const ProblemShape& b);

struct TuningEntry {
  TuningKey key;
  ProblemShape problem;
  Tuning tuning;
  double speedup = 1;    ///< the speed-up over the guessed tuning
  bool complete = true;  ///< false if the time limit cut the search for this tuning short
  std::string date;
  bool busy = false;  ///< whether the machine had other work during the search

  /// Rates how reliable this tuning result is: a quiet machine counts most, and then a search that
  /// ran to completion. A stored result is replaced only by one that rates at least as high.
  int rank() const { return (complete ? 1 : 0) + (busy ? 0 : 2); }
};

/// Formats a tuning, as in "block_width 32, strip_height 16".
std::string describe(const Tuning& tuning);
/// Formats a problem's shape, as in "4000 x 4000 nodes of degree 11.0 and 8.5".
std::string describe(const ProblemShape& problem);
/// Formats a key's device, precision and threads, as in "cpu, f32, 2 threads".
std::string describe_setting(const TuningKey& key);

}  // namespace fastalign
