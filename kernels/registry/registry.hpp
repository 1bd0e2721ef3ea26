#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/configuration.hpp"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

/// The input on which a kernel is tested or timed: two symmetric adjacency matrices, in the
/// aligner's node order (see in_aligner_order). Each entry generates its own n1 × n2 dense
/// operands.
struct Workload {
  SparseMatrix graph1;
  SparseMatrix graph2;
  /// For entries with `takes_width`: how many dense columns (of a left product) or rows (of a
  /// right product) there are. Zero means the other graph's node count.
  Index width = 0;
  /// For entries with `takes_any_matrix`: graph1 is any matrix, whose values are left as they are.
  /// There is then no graph2, and the width defaults to the matrix's columns.
  bool is_any_matrix = false;
};

/// A kernel with its operands in place.
class KernelCase {
 public:
  KernelCase() = default;
  KernelCase(const KernelCase&) = delete;
  KernelCase& operator=(const KernelCase&) = delete;
  virtual ~KernelCase() = default;

  /// Runs the kernel, and is the part that is timed. Every call does the same work.
  virtual void run() = 0;

  /// Runs once from known operands and compares with the plain reference: every entry of a small
  /// result, a sample of rows of a large one. Returns what is wrong, or an empty string.
  virtual std::string check() = 0;
};

struct KernelEntry {
  std::string name;
  /// These say which settings select a variant of the kernel. Precision and device always do, and
  /// Tuning does wherever `is_tuned` returns true.
  bool varies_with_products = false;
  bool varies_with_fusion = false;
  bool takes_width = false;
  std::function<bool(const Configuration&)> is_tuned;
  /// Returns why the kernel cannot run in this configuration or on this machine, or an empty
  /// string.
  std::function<std::string(const Configuration&)> why_unavailable;
  std::function<Work(const Workload&, const Configuration&)> work;
  /// The workload must outlive the case.
  std::function<std::unique_ptr<KernelCase>(const Workload&, const Configuration&)> prepare;
  /// True for a kernel of the sparse plan, which varies with Configuration::candidates.
  bool takes_candidates = false;
  bool takes_any_matrix = false;
};

/// Lists every kernel. The tests, the benchmarks and the tuner all use this one list.
const std::vector<KernelEntry>& kernel_registry();

/// Throws an InputError for an unknown name.
const KernelEntry& find_kernel(std::string_view name);
const KernelEntry& kernel_among(const std::vector<KernelEntry>& kernels, std::string_view name);

}  // namespace fastalign
