#include "io/containers/mat_hdf5.hpp"

#include "support/optional_parts.hpp"
#include "support/text/input.hpp"

#ifdef FASTALIGN_HAS_MATIO
#include <hdf5.h>
#include <matio.h>
#endif

#include <algorithm>
#include <array>

namespace fastalign {

#ifdef FASTALIGN_HAS_MATIO
namespace {

int type_of_class(matio_classes kind) {
  constexpr std::array<matio_types, 10> kTypes{
      MAT_T_DOUBLE, MAT_T_SINGLE, MAT_T_INT8,   MAT_T_UINT8, MAT_T_INT16,
      MAT_T_UINT16, MAT_T_INT32,  MAT_T_UINT32, MAT_T_INT64, MAT_T_UINT64};
  return kTypes.at(kind - MAT_C_DOUBLE);
}

class MatioFile final : public Mat73File {
 public:
  explicit MatioFile(const std::string& path) : path_(path) {
    // Failures are reported by the caller, once. The message is const in some versions of matio.
    Mat_LogInitFunc("fastalign", [](int, auto*) {});
    file_.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
    if (!file_) fail_at(path, 0, "cannot be read as a .mat file");
  }

  std::vector<MatVariable> variables() override {
    std::vector<MatVariable> all;
    while (const Variable info{Mat_VarReadNextInfo(file_.get()), Mat_VarFree}) {
      if (info->name == nullptr || info->dims == nullptr || info->rank < 2) continue;
      const bool numeric = info->class_type >= MAT_C_SPARSE && info->class_type <= MAT_C_UINT64;
      all.push_back({info->name, info->dims[0], info->dims[1],
                     numeric && info->rank == 2 && info->isComplex == 0,
                     info->class_type == MAT_C_SPARSE});
    }
    return all;
  }

  bool read_sparse(const std::string& name,
                   const std::function<bool(const MatSparse&)>& visit) override {
    const Variable info = find(name);
    if (!info) return false;
    require_unpacked_size(path_, sparse_bytes_in_hdf5(path_, name));
    if (Mat_VarReadDataAll(file_.get(), info.get()) != 0 || info->data == nullptr) return false;
    const auto& sparse = *static_cast<const mat_sparse_t*>(info->data);
    return visit(
        {sparse.ir, sparse.nir, sparse.jc, sparse.njc, info->data_type, sparse.data, sparse.ndata});
  }

  bool stream(const std::string& name, const SlabVisitor& visit) override {
    constexpr size_t kSlabEntries = size_t{1} << 20U;
    const Variable info = find(name);
    if (!info) return false;
    const size_t rows = info->dims[0];
    const size_t step = std::max<size_t>(kSlabEntries / rows, 1);
    std::vector<double> slab(rows * std::min(step, info->dims[1]));
    for (size_t first = 0; first < info->dims[1]; first += step) {
      const size_t cols = std::min(step, info->dims[1] - first);
      std::array<int, 2> start{0, static_cast<int>(first)};
      std::array<int, 2> stride{1, 1};
      std::array<int, 2> edge{static_cast<int>(rows), static_cast<int>(cols)};
      if (Mat_VarReadData(file_.get(), info.get(), slab.data(), start.data(), stride.data(),
                          edge.data()) != 0) {
        return false;
      }
      visit(type_of_class(info->class_type), slab.data(), rows * cols);
    }
    return true;
  }

 private:
  using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

  Variable find(const std::string& name) {
    return {Mat_VarReadInfo(file_.get(), name.c_str()), Mat_VarFree};
  }

  std::string path_;
  std::unique_ptr<mat_t, int (*)(mat_t*)> file_{nullptr, Mat_Close};
};

}  // namespace

std::shared_ptr<Mat73File> open_mat73(const std::string& path) {
  return std::make_shared<MatioFile>(path);
}

size_t sparse_bytes_in_hdf5(const std::string& path, const std::string& variable) {
  double bytes = 0;
  // What cannot be opened counts for nothing, and matio goes on to find it damaged.
  H5E_BEGIN_TRY {
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    for (const char* part : {"/ir", "/jc", "/data"}) {
      const hid_t array = H5Dopen2(file, (variable + part).c_str(), H5P_DEFAULT);
      if (array < 0) continue;
      const hid_t space = H5Dget_space(array);
      const hid_t type = H5Dget_type(array);
      bytes += static_cast<double>(static_cast<hsize_t>(H5Sget_simple_extent_npoints(space))) *
               static_cast<double>(H5Tget_size(type));
      H5Tclose(type);
      H5Sclose(space);
      H5Dclose(array);
    }
    H5Fclose(file);
  }
  H5E_END_TRY
  return static_cast<size_t>(std::min(bytes, 1e18));
}
#else
std::shared_ptr<Mat73File> open_mat73(const std::string& path) {
  fail_at(path, 0, why_left_out("matio") + ". This build reads a file that is saved with -v7");
}

size_t sparse_bytes_in_hdf5(const std::string& path, const std::string& /*variable*/) {
  fail_at(path, 0, why_left_out("matio"));
}
#endif

}  // namespace fastalign
