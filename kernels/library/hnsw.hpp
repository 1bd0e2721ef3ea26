#pragma once

#include <fastalign/kernels/matrices/sparse_plan.hpp>

#include <memory>
#include <vector>

namespace fastalign::library {

/// hnswlib's approximate search for the largest dot products. A row is one of a DenseMatrix of
/// f32, with its padding. Several threads may search at once.
class HnswIndex {
 public:
  /// How many rows a search keeps in view.
  static constexpr Index kBeam = 64;

  HnswIndex(Index width, Index most_rows);
  ~HnswIndex();

  static double footprint(Index width, Index rows);

  void add(const float* row, Index label);
  /// Labels and products, in no order.
  std::vector<RowEntry> nearest(const float* row, Index count) const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fastalign::library
