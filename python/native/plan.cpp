#include "python/native/binding.hpp"

#include "kernels/data/elements.hpp"
#include "kernels/data/sparse_plan.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/memory_limit.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace fastalign::python {
namespace {

/// Copies the plan with a row and a column for every node. Indistinguishable nodes share these in
/// `plan`, so the copy may need more memory than align() did.
template <class Real>
std::shared_ptr<void> contiguous_copy(const Plan& plan) {
  const size_t bytes = sizeof(Real) * plan.rows() * plan.cols();
  require_memory(static_cast<double>(bytes), "the whole plan as an array");
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  std::shared_ptr<void> copy(start, [bytes](void* mapped) { munmap(mapped, bytes); });
  madvise(start, bytes, MADV_HUGEPAGE);
  std::vector<std::vector<double>> rows(thread_count());
  for_each_row("plan_to_numpy", plan.rows(), [&](Index row, int worker) {
    plan.read_row(row, rows[worker]);
    std::copy(rows[worker].begin(), rows[worker].end(),
              static_cast<Real*>(start) + Offset{row} * plan.cols());
  });
  return copy;
}

template <class Real>
nb::object dense_array(const Plan& plan) {
  using Shared = std::shared_ptr<void>;
  const Shared copy = without_gil([&] { return contiguous_copy<Real>(plan.on_host()); });
  const nb::capsule owner(new Shared(copy),
                          [](void* held) noexcept { delete static_cast<Shared*>(held); });
  return nb::cast(nb::ndarray<nb::numpy, Real>(
      copy.get(), {static_cast<size_t>(plan.rows()), static_cast<size_t>(plan.cols())}, owner));
}

/// Returns the sparse plan's column indices and values, row after row. All rows are equally long.
nb::object candidate_arrays(const SparsePlan& plan) {
  const Index rows = plan.excess.rows();
  std::vector<Index> columns;
  std::vector<float> entries;
  {
    const nb::gil_scoped_release release;
    columns.reserve(Offset{rows} * plan.excess.width());
    entries.reserve(columns.capacity());
    for (Index i = 0; i < rows; ++i) {
      for (const RowEntry entry : plan.excess.row(i)) {
        columns.push_back(entry.column);
        entries.push_back(static_cast<float>(plan.share(i, entry) / rows));
      }
    }
  }
  const size_t count = columns.size();
  return nb::make_tuple(to_array(std::move(columns), {count}),
                        to_array(std::move(entries), {count}));
}

}  // namespace

void require_room_for_copy(Index rows, Index cols, Precision precision) {
  const auto bytes = static_cast<double>(bytes_of(real_element(precision)));
  require_memory(bytes * rows * cols, "the whole plan as an array");
}

nb::object copy_of(const Plan& plan, Precision precision) {
  if (plan.sparse() != nullptr) return candidate_arrays(*plan.sparse());
  return with_real(precision, [&](auto real) { return dense_array<decltype(real)>(plan); });
}

}  // namespace fastalign::python
