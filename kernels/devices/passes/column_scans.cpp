// These kernels reduce the columns of a transport plan. Every device, even the CPU, runs the same
// Kokkos team kernels. The rows are cut into a fixed number of ranges, whose results the host
// combines in order.

#include "kernels/devices/portable/kokkos/denormals.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/plan_scans.hpp"

#include <algorithm>

namespace fastalign {
namespace portable {
namespace {

Index row_ranges(const DenseMatrix& plan) { return std::clamp(plan.rows() / 64, 1, 32); }

/// Calls body(range, k, first, end, starts) for each k in [0, count) and each batch of rows [first,
/// end). `range` numbers the block of rows that holds the batch, and `starts` is true for that
/// block's first batch. Batches are short, so that a CPU still reads memory along the rows.
template <class Target, class Body>
void down_columns(const char* label, const DenseMatrix& plan, Index count, const Body& body) {
  constexpr Index kInTeam = GpuShape::kThreads;
  constexpr Index kBatch = 16;
  const Offset rows = plan.rows();
  const Index ranges = row_ranges(plan);
  const Index blocks = (count + kInTeam - 1) / kInTeam;
  Target::launch(
      label, Offset{ranges} * blocks, KOKKOS_LAMBDA(const Team<Target>& team) {
        keeping_denormals([&] {
          const Index range = team.league_rank() / blocks;
          const Index base = team.league_rank() % blocks * kInTeam;
          const auto begin = static_cast<Index>(rows * range / ranges);
          const auto end = static_cast<Index>(rows * (range + 1) / ranges);
          for (Index first = begin; first < end; first += kBatch) {
            share(team, smaller(count - base, Index{kInTeam}), [&](Index k) {
              body(range, base + k, first, smaller(first + kBatch, end), first == begin);
            });
          }
        });
      });
}

struct SumColumns {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& matrix, const Array& row_sizes,
                        const DenseMatrix& sums) {
    using Sums = PackOf<double, Target>;
    const MatrixView<Plan, Target> plan(matrix);
    const MatrixView<double, Target> parts(sums);
    const auto sizes = view_of<const double, Target>(row_sizes);
    down_columns<Target>(
        "sum_columns", matrix, Sums::covering(matrix.cols()),
        KOKKOS_LAMBDA(Index range, Index p, Index first, Index end, bool starts) {
          Sums part = starts ? Sums::all(0) : parts.load(range, p);
          for (Index i = first; i < end; ++i) {
            const auto row = plan.load(i, p);
            const double size = sizes(i);
            Sums::each([&](int q) { part[q] += size * row[q]; });
          }
          parts.store(range, p, part);
        });
  }
};

struct PlaceInColumns {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& matrix, const Coo& given, const Array& row_sizes,
                        const Array& placings) {
    const MatrixView<Plan, Target> plan(matrix);
    const auto columns = view_of<const Index, Target>(given.columns);
    const auto values = view_of<const double, Target>(given.values);
    const auto sizes = view_of<const Index, Target>(row_sizes);
    const auto parts = view_of<Placing, Target>(placings);
    const Offset count = given.columns.size;
    down_columns<Target>(
        "place_in_columns", matrix, static_cast<Index>(count),
        KOKKOS_LAMBDA(Index range, Index k, Index first, Index end, bool starts) {
          Placing& part = parts(range * count + k);
          Index above = starts ? 0 : part.above;
          Index tied = starts ? 0 : part.tied;
          const Index j = columns(k);
          const auto value = static_cast<RealOf<Plan>>(values(k));
          for (Index i = first; i < end; ++i) {
            const auto entry = plan.at(i, j);
            // `value` is the score of a true match, which is being ranked within its column. Few
            // entries reach it, so this branch is cheaper than branch-free counting.
            if (entry >= value) (entry > value ? above : tied) += sizes(i);
          }
          part.above = above;
          part.tied = tied;
        });
  }
};

}  // namespace
}  // namespace portable

std::vector<double> column_sums(const DenseMatrix& plan, const std::vector<double>& row_sizes) {
  std::vector<double> sums(plan.cols());
  if (plan.rows() == 0) return sums;
  const DenseMatrix parts("column_parts", portable::row_ranges(plan), plan.cols(), Element::f64, 1,
                          plan.device());
  portable::run_on_device<portable::SumColumns, portable::Stores::plans>(
      plan, plan, portable::upload(plan.device(), "row_sizes", row_sizes), parts);
  const DenseMatrix on_host = parts.on(Device::cpu);
  for (Index range = 0; range < parts.rows(); ++range) {
    std::transform(sums.begin(), sums.end(), on_host.row<double>(range), sums.begin(),
                   std::plus<>());
  }
  return sums;
}

std::vector<Placing> placings_in_columns(const DenseMatrix& plan,
                                         const std::vector<SparseEntry>& values,
                                         const std::vector<double>& row_sizes) {
  std::vector<Placing> placings(values.size());
  if (plan.rows() == 0) return placings;
  const Device device = plan.device();
  const portable::Coo given(device, values);
  const portable::Array sizes =
      portable::upload(device, "row_sizes", std::vector<Index>(row_sizes.begin(), row_sizes.end()));
  const portable::Array parts = portable::make_array(
      device, "placings", portable::row_ranges(plan) * given.rows.size, sizeof(Placing));
  portable::run_on_device<portable::PlaceInColumns, portable::Stores::plans>(plan, plan, given,
                                                                             sizes, parts);
  const std::vector<Placing> on_host = portable::download<Placing>(parts);
  for (std::size_t k = 0; k < on_host.size(); ++k) {
    placings[k % values.size()].above += on_host[k].above;
    placings[k % values.size()].tied += on_host[k].tied;
  }
  return placings;
}

}  // namespace fastalign
