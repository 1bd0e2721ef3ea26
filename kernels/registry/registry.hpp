#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/configuration.hpp"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

/// The input on which a kernel is tested or timed: two symmetric adjacency matrices, renumbered for
/// locality by in_aligner_order(). Each kernel generates its own dense operands.
struct Workload {
  SparseMatrix graph1;
  SparseMatrix graph2;
  /// For kernels with `takes_width`, this is the dense operand's count of columns in the product
  /// A X, or its count of rows in X Bᵀ. Zero selects the size that it has in an alignment, which
  /// is the node count of the other graph.
  Index width = 0;
  /// If true, graph1 is an arbitrary sparse matrix whose values are used as they are. There is then
  /// no graph2, and the width defaults to its count of columns. Only kernels with
  /// `takes_any_matrix` accept this.
  bool is_any_matrix = false;
};

/// A kernel together with its allocated operands, ready to be timed or checked.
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
  /// These flags say which settings affect the kernel, and so give variants to test and time. The
  /// precision and the device always do. The tuning parameters do if `is_tuned` returns true.
  bool varies_with_products = false;
  bool varies_with_fusion = false;
  bool takes_width = false;
  std::function<bool(const Configuration&)> is_tuned;
  /// Returns why the kernel cannot run in this configuration or on this machine, or an empty
  /// string.
  std::function<std::string(const Configuration&)> why_unavailable;
  std::function<Work(const Workload&, const Configuration&)> work;
  /// Allocates the kernel's operands. The workload must outlive the returned object.
  std::function<std::unique_ptr<KernelCase>(const Workload&, const Configuration&)> prepare;
  /// True for a kernel of the approximate solver that keeps only a few entries in each row of the
  /// plan. Such a kernel varies with that count, Configuration::candidates.
  bool takes_candidates = false;
  bool takes_any_matrix = false;
};

/// Lists every kernel. The tests, the benchmarks and the tuner all use this one list.
const std::vector<KernelEntry>& kernel_registry();

/// Throws an InputError for an unknown name.
const KernelEntry& find_kernel(std::string_view name);
const KernelEntry& kernel_among(const std::vector<KernelEntry>& kernels, std::string_view name);

}  // namespace fastalign
