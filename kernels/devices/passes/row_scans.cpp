// These kernels scan the rows of a transport plan, for example for their largest entries. Every
// device, even the CPU, runs the same Kokkos team kernels.

#include "kernels/devices/portable/kokkos/denormals.hpp"
#include "kernels/devices/portable/kokkos/run_pass.hpp"
#include "kernels/operations/plan_scans.hpp"
#include "kernels/runtime/parts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fastalign {
namespace portable {
namespace {

/// To find a row's largest entries, its columns are divided into this many groups, and the smallest
/// of the groups' maxima is the threshold. At least 15 entries exceed that threshold, barring ties.
/// In about one row out of 250, more than kLongestList do.
constexpr Index kColumnGroups = 16;
constexpr Index kLongestList = 128;

struct Lists {
  Array counts;
  Array columns;
  Array values;
  Array floors;
  Array sums;
};

struct ListLargest {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& matrix, const Array& column_sizes, const Lists& lists) {
    using Real = RealOf<Plan>;
    using Reals = PackOf<Plan, Target>;
    const MatrixView<Plan, Target> plan(matrix);
    const VectorView<double, Target> sizes(column_sizes);
    const auto counts = view_of<Index, Target>(lists.counts);
    const auto columns = view_of<Index, Target>(lists.columns);
    const auto values = view_of<double, Target>(lists.values);
    const auto floors = view_of<double, Target>(lists.floors);
    const auto row_sums = view_of<double, Target>(lists.sums);
    const Index cols = matrix.cols();
    const Index last = matrix.rows() - 1;
    const Real lowest = std::numeric_limits<Real>::lowest();
    Target::launch(
        "largest_entries", matrix.rows(), KOKKOS_LAMBDA(const Team<Target>& team) {
          keeping_denormals([&] {
            const Index i = team.league_rank();
            Reals maxima = Reals::all(lowest);
            auto sums = PackOf<double, Target>::all(0);
            share(team, Reals::covering(cols), [&](Index p) {
              const Reals row = plan.load(i, p);
              const Reals for_sums = row.within(cols, p);
              const Reals for_maxima = row.within(cols, p, lowest);
              const auto weights = sizes.load(p);
              Reals::each([&](int q) { sums[q] += weights[q] * for_sums[q]; });
              Reals::each([&](int q) { maxima[q] = larger(for_maxima[q], maxima[q]); });
            });
            const double sum = team_sum(team, sums.sum());
            const int spread = smaller<int>(kColumnGroups / Target::kPack, team.team_size());
            Real floor = -lowest;
            for (int part = 0; part < spread; ++part) {
              unrolled<Target::kPack>([&](int q) {
                const Real own = team.team_rank() % spread == part ? maxima[q] : lowest;
                floor = smaller(team_join<Kokkos::Max<Real>>(team, own), floor);
              });
            }
            if (team.team_rank() == 0) {
              row_sums(i) = sum;
              floors(i) = floor == lowest ? -HUGE_VAL : floor;
            }
            share(team, Reals::covering(cols), [&](Index p) {
              plan.prefetch(smaller(i + 1, last), p);
              const Reals row = plan.load(i, p).within(cols, p, lowest);
              int above = 0;
              for (int q = 0; q < Target::kPack; ++q) above += row[q] > floor ? 1 : 0;
              if (above == 0) return;
              Index place = Kokkos::atomic_fetch_add(&counts(i), above);
              unrolled<Target::kPack>([&](int q) {
                if (!(row[q] > floor) || place >= kLongestList) return;
                columns(i * kLongestList + place) = p * Target::kPack + q;
                values(i * kLongestList + place++) = row[q];
              });
            });
          });
        });
  }
};

struct PlaceInRows {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& matrix, const Coo& given, const Array& column_sizes,
                        const Array& placings) {
    using Real = RealOf<Plan>;
    using Counts = Pack<Index, Target::kPack>;
    const MatrixView<Plan, Target> plan(matrix);
    const auto rows = view_of<const Index, Target>(given.rows);
    const auto values = view_of<const double, Target>(given.values);
    const VectorView<Real, Target> sizes(column_sizes);
    const auto out = view_of<Placing, Target>(placings);
    const Index packs = Counts::covering(matrix.cols());
    Target::launch(
        "place_in_rows", given.rows.size, KOKKOS_LAMBDA(const Team<Target>& team) {
          keeping_denormals([&] {
            const Index k = team.league_rank();
            const Index i = rows(k);
            const auto value = static_cast<Real>(values(k));
            Counts above = Counts::all(0);
            Counts tied = Counts::all(0);
            share(team, packs, [&](Index p) {
              const auto row = plan.load(i, p);
              const auto weights = sizes.load(p);  // The weights are zero in the padding.
              Counts::each([&](int q) {
                const auto weight = static_cast<Index>(weights[q]);
                above[q] += row[q] > value ? weight : 0;
                tied[q] += row[q] == value ? weight : 0;
              });
            });
            const auto all_above = static_cast<Index>(team_sum(team, above.sum()));
            const auto all_tied = static_cast<Index>(team_sum(team, tied.sum()));
            if (team.team_rank() == 0) out(k) = {all_above, all_tied};
          });
        });
  }
};

struct ReadEntries {
  template <class Plan, class Target>
  static void on_device(const DenseMatrix& matrix, const Coo& places) {
    const MatrixView<Plan, Target> plan(matrix);
    const auto rows = view_of<const Index, Target>(places.rows);
    const auto columns = view_of<const Index, Target>(places.columns);
    const auto values = view_of<double, Target>(places.values);
    for_each_entry<Target>(
        "read_entries", places.rows.size, KOKKOS_LAMBDA(Offset k) {
          keeping_denormals([&] { values(k) = plan.at(rows(k), columns(k)); });
        });
  }
};

/// Downloads each row's list of largest entries and appends it to `largest`, sorted by column,
/// since the device's threads wrote them in any order.
void append_lists(const Lists& lists, LargestEntries& largest) {
  const std::vector<Index> counts = download<Index>(lists.counts);
  const Array columns = for_host(lists.columns, sizeof(Index));
  const Array values = for_host(lists.values, sizeof(double));
  const std::vector<double> floors = download<double>(lists.floors);
  const std::vector<double> sums = download<double>(lists.sums);
  largest.row_sums.insert(largest.row_sums.end(), sums.begin(), sums.end());
  SparseMatrix& entries = largest.entries;
  const std::size_t first_row = largest.floors.size();
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const bool fits = counts[i] <= kLongestList;
    largest.floors.push_back(fits ? floors[i] : HUGE_VAL);
    entries.offsets.push_back(entries.offsets.back() + (fits ? counts[i] : 0));
  }
  entries.columns.resize(entries.offsets.back());
  entries.values.resize(entries.offsets.back());
  Parts(columns.size)
      .split("sort_lists", counts.size(), [&](std::size_t begin, std::size_t end, int) {
        std::vector<std::pair<Index, double>> row;
        for (std::size_t i = begin; i < end; ++i) {
          Offset at = entries.offsets[first_row + i];
          row.resize(entries.offsets[first_row + i + 1] - at);
          for (std::size_t k = 0; k < row.size(); ++k) {
            row[k] = {static_cast<const Index*>(columns.data())[i * kLongestList + k],
                      static_cast<const double*>(values.data())[i * kLongestList + k]};
          }
          std::sort(row.begin(), row.end());
          for (const auto& [column, value] : row) {
            entries.columns[at] = column;
            entries.values[at++] = value;
          }
        }
      });
}

}  // namespace
}  // namespace portable

LargestEntries largest_entries(const DenseMatrix& plan, const std::vector<double>& column_sizes) {
  using portable::make_array;
  constexpr Index kRowsAtOnce = 4096;
  const Device device = plan.device();
  const portable::Array sizes =
      portable::upload_reals(device, "column_sizes", column_sizes, Element::f64);
  LargestEntries largest{{plan.rows(), plan.cols(), {0}, {}, {}}, {}, {}};
  for (Index first = 0; first < plan.rows(); first += kRowsAtOnce) {
    const Index rows = std::min(kRowsAtOnce, plan.rows() - first);
    const Offset room = Offset{rows} * portable::kLongestList;
    const portable::Lists lists{portable::upload(device, "list_counts", std::vector<Index>(rows)),
                                make_array(device, "list_columns", room, sizeof(Index)),
                                make_array(device, "list_values", room, sizeof(double)),
                                make_array(device, "list_floors", rows, sizeof(double)),
                                make_array(device, "row_sums", rows, sizeof(double))};
    portable::run_on_device<portable::ListLargest, portable::Stores::plans>(
        plan, plan.slab(first, rows), sizes, lists);
    portable::append_lists(lists, largest);
  }
  return largest;
}

std::vector<double> entries_at(const DenseMatrix& plan, const std::vector<SparseEntry>& places) {
  const portable::Coo given(plan.device(), places);
  portable::run_on_device<portable::ReadEntries, portable::Stores::plans>(plan, plan, given);
  return portable::download<double>(given.values);
}

std::vector<Placing> placings_in_rows(const DenseMatrix& plan,
                                      const std::vector<SparseEntry>& values,
                                      const std::vector<double>& column_sizes) {
  const Device device = plan.device();
  const portable::Coo given(device, values);
  const Element real = plan.element() == Element::f64 ? Element::f64 : Element::f32;
  const portable::Array sizes = portable::upload_reals(device, "column_sizes", column_sizes, real);
  const portable::Array placings =
      portable::make_array(device, "placings", given.rows.size, sizeof(Placing));
  portable::run_on_device<portable::PlaceInRows, portable::Stores::plans>(plan, plan, given, sizes,
                                                                          placings);
  return portable::download<Placing>(placings);
}

}  // namespace fastalign
