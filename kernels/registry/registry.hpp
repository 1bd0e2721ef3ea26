#pragma once

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/operations/work.hpp"
#include "kernels/runtime/configuration.hpp"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace fastalign {

/// What a kernel is tried on: two symmetric adjacency matrices, in the order that the aligner
/// gives them (see in_aligner_order), and dense operands of n1 × n2 that the entry makes up.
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

  /// What is timed. It may be called again and again, and does the same work each time.
  virtual void run() = 0;

  /// Runs once from known operands and compares with the plain reference: every entry of a small
  /// result, a sample of rows of a large one. Returns what is wrong, or an empty string.
  virtual std::string check() = 0;
};

struct KernelEntry {
  std::string name;
  /// The axes that choose among its variants. Precision and device always do, and Tuning does
  /// wherever `is_tuned` says so.
  bool varies_with_products = false;
  bool varies_with_fusion = false;
  bool takes_width = false;
  std::function<bool(const Configuration&)> is_tuned;
  /// Why it cannot run in this configuration or on this machine, or an empty string.
  std::function<std::string(const Configuration&)> why_unavailable;
  std::function<Work(const Workload&, const Configuration&)> work;
  /// The workload must outlive the case.
  std::function<std::unique_ptr<KernelCase>(const Workload&, const Configuration&)> prepare;
  /// A kernel of the sparse plan, which varies with Configuration::candidates.
  bool takes_candidates = false;
  bool takes_any_matrix = false;
};

/// Every kernel. Tests, benchmarks and the tuner all walk this one list.
const std::vector<KernelEntry>& kernel_registry();

/// Throws an InputError for an unknown name.
const KernelEntry& find_kernel(std::string_view name);
const KernelEntry& kernel_among(const std::vector<KernelEntry>& kernels, std::string_view name);

}  // namespace fastalign
