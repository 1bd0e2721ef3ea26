#pragma once

// The entries of the kernel registry share these helpers.

#include "kernels/operations/availability.hpp"
#include "kernels/registry/reference.hpp"
#include "kernels/registry/registry.hpp"
#include "kernels/runtime/device.hpp"

#include <algorithm>

namespace fastalign::registry {

enum Axes : unsigned { kNoAxes = 0, kProducts = 1, kFusion = 2, kWidth = 4, kTuning = 8 };

/// Wraps a kernel's test and benchmark class, `Case`, so that run() waits for the device to finish.
/// The kernel can then be timed on the host.
template <class Case>
class Fenced final : public KernelCase {
 public:
  Fenced(const Workload& workload, const Configuration& configuration)
      : case_(workload, configuration), device_(configuration.device) {
    synchronize(device_);
  }

  void run() override {
    case_.run();
    synchronize(device_);
  }
  std::string check() override { return case_.check(); }

 private:
  Case case_;
  Device device_;
};

/// Builds the registry entry for a kernel. `Case` must have a constructor and a static work() that
/// both take a workload and a configuration. `axes` has a flag for each setting that affects it.
template <class Case>
KernelEntry entry_for(const char* name, unsigned axes) {
  return {name,
          (axes & kProducts) != 0,
          (axes & kFusion) != 0,
          (axes & kWidth) != 0,
          [axes](const Configuration& configuration) {
            return (axes & kTuning) != 0 && configuration.products == Products::blocked;
          },
          why_unsupported,
          Case::work,
          [](const Workload& workload, const Configuration& configuration) {
            return std::make_unique<Fenced<Case>>(workload, configuration);
          }};
}

/// Returns a pseudo-random number in [0, 1) that depends only on the arguments.
double noise(Index i, Index j, int salt);

/// Fills the matrix with values from `least` to `most`. The padding gets NaN, so that a kernel that
/// lets it into a result fails.
void fill_with_noise(const DenseMatrix& matrix, double least, double most, int salt);

/// Fills the matrix with NaN, so that a kernel that leaves an entry unwritten fails.
void spoil(const DenseMatrix& matrix);

/// Returns every row of a small matrix. For a large one, it returns the first, the last and a
/// sample in between.
std::vector<Index> rows_to_check(Index rows);

struct Tolerance {
  double relative = 0;
  double absolute = 0;
};

/// Returns the relative error allowed in a short sum of positive terms, stored as `element`.
double rounding_of(Element element);

/// Compares the given rows, and returns a message that names the first entry out of tolerance, or
/// an empty string.
std::string compare_rows(const std::vector<Index>& rows,
                         const std::function<reference::Row(Index)>& actual,
                         const std::function<reference::Row(Index)>& expected, Tolerance tolerance);

std::string compare_matrix(const DenseMatrix& actual,
                           const std::function<reference::Row(Index)>& expected,
                           Tolerance tolerance);

/// Returns the width that the workload requests for the dense operand, or `otherwise` if it has
/// none.
inline Index width_of(const Workload& workload, Index otherwise) {
  return workload.width > 0 ? workload.width : otherwise;
}

/// Returns the count of anchors for a workload. As in the paper, it is a fifth of the nodes.
inline Index sources_in(const Workload& workload) {
  return std::max(1, std::min(workload.graph1.rows, workload.graph2.rows) / 5);
}

inline double bytes_in(Index rows, Index cols, Element element) {
  return static_cast<double>(DenseMatrix::footprint(rows, cols, element));
}

}  // namespace fastalign::registry
