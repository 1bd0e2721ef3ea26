#pragma once

// Reads NumPy's .npy format, versions 1 to 3. Nothing is ever unpickled.

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Limits the size of a .npy header. An array of plain numbers never needs a longer one.
inline constexpr size_t kMostNpyHeaderBytes = 10'000;

struct NpyHeader {
  std::string type;  ///< NumPy's type string, such as <f8
  std::vector<size_t> shape;
  bool by_column = false;
  size_t bytes = 0;  ///< the offset of the data in the file

  bool pickled() const { return type.size() > 1 && type[1] == 'O'; }
};

bool is_npy(std::string_view bytes);

/// Parses the header from the first bytes of a file. `name` identifies the file in errors.
NpyHeader parse_npy_header(const std::string& name, std::string_view bytes);

/// A matrix of booleans, integers or floats, of any width, byte order and layout. A vector is one
/// column.
class NpyArray {
 public:
  NpyArray(std::string name, std::string bytes);

  size_t rows() const { return header_.shape[0]; }
  size_t cols() const { return header_.shape.size() == 2 ? header_.shape[1] : 1; }
  double at(size_t row, size_t column) const;

  const std::string& name() const { return name_; }

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string name_;
  std::string bytes_;
  NpyHeader header_;
  size_t item_bytes_ = 0;
};

}  // namespace fastalign
