#include "io/containers/mat_hdf5.hpp"

#include "io/containers/mat_types.hpp"
#include "support/optional_parts.hpp"
#include "support/text/input.hpp"

#ifdef FASTALIGN_HAS_MATIO
#include <hdf5.h>
#endif

#include <algorithm>
#include <array>

namespace fastalign {

#ifdef FASTALIGN_HAS_MATIO
namespace {

/// Owns an HDF5 object and closes it. A negative id means that the object could not be opened.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id) : id_(id) {}
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;
  ~Hdf5Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

hid_t open_hdf5_file(const std::string& path) {
  // HDF5's own error output is off, since we report failures ourselves. File locking is off, since
  // some parallel file systems have no locks.
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
  H5Pset_file_locking(access, false, true);
#endif
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
  if (file < 0) fail_at(path, 0, "cannot be read as a .mat file");
  return file;
}

/// Opens a member of an HDF5 group. Returns -1 for a symbolic link or for externally stored data,
/// since either could lead to other files.
hid_t open_member(hid_t group, const std::string& name) {
  H5L_info_t link{};
  if (H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT) < 0 || link.type != H5L_TYPE_HARD)
    return -1;
  const hid_t member = H5Oopen(group, name.c_str(), H5P_DEFAULT);
  if (H5Iget_type(member) != H5I_DATASET) return member;
  const Hdf5Id storage(H5Dget_create_plist(member));
  if (H5Pget_external_count(storage) == 0 && H5Pget_layout(storage) != H5D_VIRTUAL) return member;
  H5Oclose(member);
  return -1;
}

/// Reads an attribute that is a single value of at most `bytes`.
bool read_attribute(hid_t object, const char* name, hid_t type, void* value, size_t bytes) {
  const Hdf5Id attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Hdf5Id own_type(H5Aget_type(attribute));
  if (type < 0) type = own_type;
  return H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute))) == 1 &&
         H5Tis_variable_str(type) == 0 && H5Tget_size(type) <= bytes &&
         H5Aread(attribute, type, value) >= 0;
}

bool holds_real_numbers(hid_t array) {
  const H5T_class_t kind = H5Tget_class(Hdf5Id(H5Dget_type(array)));
  return kind == H5T_INTEGER || kind == H5T_FLOAT;
}

size_t length_of(hid_t array) {
  return std::max<hssize_t>(H5Sget_simple_extent_npoints(Hdf5Id(H5Dget_space(array))), 0);
}

MatVariable describe_member(hid_t member, const std::string& name) {
  std::uint64_t rows = 0;
  if (read_attribute(member, "MATLAB_sparse", H5T_NATIVE_UINT64, &rows, sizeof rows)) {
    const Hdf5Id values(open_member(member, "data"));
    const size_t starts = length_of(Hdf5Id(open_member(member, "jc")));
    return {name, rows, std::max<size_t>(starts, 1) - 1, values < 0 || holds_real_numbers(values),
            true};
  }
  if (H5Aexists(member, "MATLAB_empty") > 0) return {name, 0, 0, true};
  const Hdf5Id space(H5Dget_space(member));
  if (H5Sget_simple_extent_ndims(space) != 2) return {name, 1, 1};
  std::array<hsize_t, 2> shape{};
  H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  // MATLAB stores text and objects as numbers too, so only the variable's HDF5 attributes tell
  // whether it is a numeric matrix.
  std::array<char, 32> kind{};
  read_attribute(member, "MATLAB_class", -1, kind.data(), kind.size() - 1);
  const bool is_numeric =
      std::string_view(kind.data()) != "char" && H5Aexists(member, "MATLAB_object_decode") <= 0;
  return {name, shape[1], shape[0], is_numeric && holds_real_numbers(member)};
}

class Hdf5File final : public Mat73File {
 public:
  explicit Hdf5File(const std::string& path) : path_(path), file_(open_hdf5_file(path)) {}

  std::vector<MatVariable> variables() override {
    std::vector<std::string> names;
    const auto add_name = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                             void* list) {
      if (name[0] != '#') static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    H5Literate(file_, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_name, &names);
    std::vector<MatVariable> all;
    all.reserve(names.size());
    for (const std::string& name : names)
      all.push_back(describe_member(Hdf5Id(open_member(file_, name)), name));
    return all;
  }

  bool read_sparse(const std::string& name,
                   const std::function<bool(const MatSparse&)>& visit) override {
    const Hdf5Id group(open_member(file_, name));
    std::vector<std::uint32_t> rows;
    std::vector<std::uint32_t> starts;
    std::vector<double> values;
    size_t bytes = 0;
    const auto read = [&](const char* part, hid_t type, auto& numbers) {
      const Hdf5Id array(open_member(group, part));
      const size_t length = std::min(length_of(array), kMostTextBytes);
      require_unpacked_size(path_, bytes += length * sizeof numbers[0]);
      numbers.resize(length);
      return length == 0 ||
             H5Dread(array, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()) >= 0;
    };
    return read("jc", H5T_NATIVE_UINT32, starts) && read("ir", H5T_NATIVE_UINT32, rows) &&
           read("data", H5T_NATIVE_DOUBLE, values) &&
           visit({rows.data(), rows.size(), starts.data(), starts.size(), mat::kDouble,
                  values.data(), values.size()});
  }

  bool stream(const std::string& name, const SlabVisitor& visit) override {
    constexpr size_t kSlabEntries = size_t{1} << 20U;
    const Hdf5Id array(open_member(file_, name));
    const MatVariable variable = describe_member(array, name);
    if (variable.empty()) return true;
    const Hdf5Id space(H5Dget_space(array));
    const size_t step = std::max<size_t>(kSlabEntries / variable.rows, 1);
    std::vector<double> slab(variable.rows * std::min(step, variable.cols));
    for (size_t first = 0; first < variable.cols; first += step) {
      const std::array<hsize_t, 2> start{first, 0};
      const std::array<hsize_t, 2> count{std::min(step, variable.cols - first), variable.rows};
      H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
      const Hdf5Id room(H5Screate_simple(2, count.data(), nullptr));
      if (H5Dread(array, H5T_NATIVE_DOUBLE, room, space, H5P_DEFAULT, slab.data()) < 0)
        return false;
      visit(mat::kDouble, slab.data(), count[0] * count[1]);
    }
    return true;
  }

 private:
  std::string path_;
  Hdf5Id file_;
};

}  // namespace

std::shared_ptr<Mat73File> open_mat73(const std::string& path) {
  return std::make_shared<Hdf5File>(path);
}
#else
std::shared_ptr<Mat73File> open_mat73(const std::string& path) {
  fail_at(path, 0, why_left_out("matio") + ". This build reads a file that is saved with -v7");
}
#endif

}  // namespace fastalign
