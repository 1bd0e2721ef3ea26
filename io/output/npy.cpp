#include "io/output/npy.hpp"

#include "kernels/runtime/ranks.hpp"

#include <fmt/format.h>

namespace fastalign {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are copied as they are stored");

constexpr std::string_view kMagicOfVersion1{"\x93NUMPY\x01\x00", 8};
constexpr size_t kPreambleBytes = kMagicOfVersion1.size() + 2;
constexpr size_t kAlignment = 64;

/// Rank 0 writes all rows, and receives those of other ranks one at a time.
template <class Real>
void write_rows(AtomicFile& file, const Plan& plan) {
  std::vector<double> holders(plan.rows());
  for (Index row = 0; row < plan.rows(); ++row)
    holders[row] = plan.holds(row) ? this_rank(plan.network()) : 0;
  sum_over_ranks(plan.network(), holders.data(), holders.size());
  std::vector<double> values;
  std::vector<Real> stored(plan.cols());
  const size_t bytes = stored.size() * sizeof(Real);
  for (Index row = 0; row < plan.rows(); ++row) {
    if (plan.holds(row)) {
      plan.read_row(row, values);
      std::copy(values.begin(), values.end(), stored.begin());
      if (this_rank(plan.network()) > 0)
        Exchange(plan.network(), {{0, stored.data(), bytes}}, {}).wait();
    } else if (this_rank(plan.network()) == 0) {
      Exchange(plan.network(), {}, {{static_cast<int>(holders[row]), stored.data(), bytes}}).wait();
    }
    if (this_rank(plan.network()) == 0)
      file.write({reinterpret_cast<const char*>(stored.data()), bytes});
  }
}

}  // namespace

void write_npy(AtomicFile& file, const Plan& plan, Precision precision) {
  const bool wide = precision == Precision::f64;
  std::string header = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                                   wide ? "<f8" : "<f4", plan.rows(), plan.cols());
  header.append(kAlignment - 1 - (kPreambleBytes + header.size()) % kAlignment, ' ') += '\n';
  const auto length = static_cast<std::uint16_t>(header.size());
  file.write(kMagicOfVersion1);
  file.write({reinterpret_cast<const char*>(&length), sizeof length});
  file.write(header);
  if (wide) {
    write_rows<double>(file, plan);
  } else {
    write_rows<float>(file, plan);
  }
}

}  // namespace fastalign
