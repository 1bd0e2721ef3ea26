#include "kernels/data/dense_matrix.hpp"

#include "kernels/runtime/runtime.hpp"

#include <cmath>
#include <cstring>
#include <utility>

namespace fastalign {
namespace {

double decode(double entry, double /*unit*/) { return entry; }
double decode(Fixed16 entry, double unit) { return entry.count * unit; }
double decode(Bf16 entry, double /*unit*/) {
  const std::uint32_t bits = std::uint32_t{entry.bits} << 16U;
  float value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

void encode(double value, double /*unit*/, double& entry) { entry = value; }
void encode(double value, double /*unit*/, float& entry) { entry = static_cast<float>(value); }
void encode(double value, double unit, Fixed16& entry) {
  entry.count =
      static_cast<std::uint16_t>(std::lrint(std::clamp(value / unit, 0.0, Fixed16::kLargest)));
}
void encode(double value, double /*unit*/, Bf16& entry) {
  const auto single = static_cast<float>(value);
  std::uint32_t bits = 0;
  std::memcpy(&bits, &single, sizeof bits);
  entry.bits = static_cast<std::uint16_t>((bits + 0x8000U) >> 16U);
}

/// Stages consecutive entries of one row of a device's matrix in a buffer on the host.
class Staged {
 public:
  Staged(const DenseMatrix& matrix, Index i, Index j, Index count)
      : device_(matrix.device()),
        place_(matrix.address(i, j)),
        bytes_(count * bytes_of(matrix.element())),
        host_(Block(Block(), bytes_.data()), 1, count, matrix.element(), matrix.unit()) {}

  const DenseMatrix& downloaded() {
    copy_to_host(device_, bytes_.data(), place_, bytes_.size());
    return host_;
  }

  void upload(const double* entries) {
    host_.write_row(0, entries);
    copy_to_device(device_, place_, bytes_.data(), bytes_.size());
  }

 private:
  Device device_;
  std::byte* place_;
  std::vector<std::byte> bytes_;
  DenseMatrix host_;
};

}  // namespace

DenseMatrix::DenseMatrix(const std::string& label, Index rows, Index cols, Element element,
                         double unit, Device device)
    : DenseMatrix(allocate_on(device, label, footprint(rows, cols, element)), rows, cols, element,
                  unit, device) {}

DenseMatrix::DenseMatrix(Block storage, Index rows, Index cols, Element element, double unit,
                         Device device)
    : storage_(std::move(storage)),
      rows_(rows),
      cols_(cols),
      stride_(stride_for(cols)),
      element_(element),
      unit_(element == Element::fixed16 ? unit : 1),
      device_(device) {}

Offset DenseMatrix::stride_for(Index cols) {
  if (cols <= kLanes) return kLanes;
  // The stride makes every row begin on a cache line, even with 16-bit entries. It avoids multiples
  // of 512, which would map a whole column to a few cache sets.
  const Offset stride = round_up(Offset{cols}, 2 * kLanes);
  return stride % 512 == 0 ? stride + Offset{2} * kLanes : stride;
}

std::size_t DenseMatrix::footprint(Index rows, Index cols, Element element) {
  return round_up(Offset{rows}, kLanes) * stride_for(cols) * bytes_of(element);
}

DenseMatrix DenseMatrix::slab(Index first, Index count) const {
  return {Block(storage_, address(first)), count, cols_, element_, unit_, device_};
}

DenseMatrix DenseMatrix::on(Device device) const {
  if (device == device_) return *this;
  if (device != Device::cpu && device_ != Device::cpu) return on(Device::cpu).on(device);
  DenseMatrix copy("copy", rows_, cols_, element_, unit_, device);
  const std::size_t bytes = rows_ * stride_ * bytes_of(element_);
  if (device == Device::cpu) {
    copy_to_host(device_, copy.address(0), address(0), bytes);
  } else {
    copy_to_device(device, copy.address(0), address(0), bytes);
  }
  return copy;
}

DenseMatrix DenseMatrix::for_host() const {
  if (has_own_memory(device_)) return on(Device::cpu);
  return {storage_, rows_, cols_, element_, unit_, Device::cpu};
}

double DenseMatrix::at(Index i, Index j) const {
  if (device_ != Device::cpu) return Staged(*this, i, j, 1).downloaded().at(0, 0);
  double value = 0;
  with_element(element_, [&](auto type) { value = decode(row<decltype(type)>(i)[j], unit_); });
  return value;
}

void DenseMatrix::set(Index i, Index j, double value) const {
  if (device_ != Device::cpu) return Staged(*this, i, j, 1).upload(&value);
  with_element(element_, [&](auto type) { encode(value, unit_, row<decltype(type)>(i)[j]); });
}

void DenseMatrix::read_row(Index i, double* entries) const {
  if (device_ != Device::cpu) return Staged(*this, i, 0, cols_).downloaded().read_row(0, entries);
  with_element(element_, [&](auto type) {
    std::transform(row<decltype(type)>(i), row<decltype(type)>(i) + cols_, entries,
                   [unit = unit_](auto entry) { return decode(entry, unit); });
  });
}

void DenseMatrix::write_row(Index i, const double* entries) const {
  if (device_ != Device::cpu) return Staged(*this, i, 0, cols_).upload(entries);
  with_element(element_, [&](auto type) {
    auto* target = row<decltype(type)>(i);
    for (Index j = 0; j < cols_; ++j) encode(entries[j], unit_, target[j]);
  });
}

}  // namespace fastalign
