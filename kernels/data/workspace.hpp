#pragma once

#include "kernels/data/dense_matrix.hpp"

#include <map>
#include <string>
#include <utility>

namespace fastalign {

/// Scratch memory that kernels share by name, so that each page is faulted in once for a whole
/// alignment. A fresh page costs as much as a dozen passes over it.
class Workspace {
 public:
  /// Returns the scratch block with this name, of at least `bytes`. It keeps its previous contents
  /// unless it had to grow.
  const Block& block(const std::string& name, std::size_t bytes, Device device = Device::cpu) {
    Held& held = blocks_[{name, device}];
    if (!held.block || held.bytes < bytes) {
      held = {};
      held = {allocate_on(device, name, bytes), bytes};
    }
    return held.block;
  }

  DenseMatrix matrix(const std::string& name, Index rows, Index cols, Element element,
                     Device device = Device::cpu) {
    const std::size_t bytes = DenseMatrix::footprint(rows, cols, element);
    return {block(name, bytes, device), rows, cols, element, 1, device};
  }

  void release() { blocks_.clear(); }

 private:
  struct Held {
    Block block;
    std::size_t bytes = 0;
  };
  std::map<std::pair<std::string, Device>, Held> blocks_;
};

}  // namespace fastalign
