#include "scratch_folder.hpp"

#include "io/containers/mat_file.hpp"

#include <gtest/gtest.h>
#include <matio.h>

#include <array>
#include <tuple>

namespace fastalign {
namespace {

// SciPy cannot write .mat version 7.3, so it is tested here. test_mat_bundles.py tests the others.
TEST(MatFile, ReadsVersion73InSlabs) {
  const ScratchFolder folder;
  const std::string path = folder.path("b.mat");
  std::array<size_t, 2> shape{1100, 1000};
  std::vector<std::int16_t> values(shape[0] * shape[1]);
  values[3 + 2 * shape[0]] = -7;
  values.back() = 9;
  mat_t* out = Mat_CreateVer(path.c_str(), nullptr, MAT_FT_MAT73);
  if (out == nullptr) GTEST_SKIP() << "matio was built without HDF5";
  matvar_t* variable =
      Mat_VarCreate("H", MAT_C_INT16, MAT_T_INT16, 2, shape.data(), values.data(), 0);
  Mat_VarWrite(out, variable, MAT_COMPRESSION_ZLIB);
  Mat_VarFree(variable);
  Mat_Close(out);

  const MatFile file(path);
  using Entries = std::vector<std::tuple<Index, Index, double>>;
  Entries found;
  file.for_each_nonzero(file.variables().at(0), [&](const SparseEntry& entry) {
    found.emplace_back(entry.row, entry.column, entry.value);
  });
  EXPECT_EQ(found, (Entries{{3, 2, -7}, {1099, 999, 9}}));
}

}  // namespace
}  // namespace fastalign
