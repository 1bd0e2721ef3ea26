#include <fastalign/kernels/library/hnsw.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/base/optional_parts.hpp>
#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/matrices/dense_matrix.hpp>

#ifdef FASTALIGN_HAS_HNSWLIB
// Its own vector code is fixed at build time, and its prefetches read past the end of a list.
#define NO_MANUAL_VECTORIZATION
#include <hnswlib/hnswlib.h>
#endif

namespace fastalign::library {

#ifdef FASTALIGN_HAS_HNSWLIB
namespace {

constexpr std::size_t kNeighbours = 16;

class DotSpace final : public hnswlib::SpaceInterface<float> {
 public:
  explicit DotSpace(Index width) : width_(width) {}

  std::size_t get_data_size() override { return sizeof(float) * round_up(width_, kLanes); }
  hnswlib::DISTFUNC<float> get_dist_func() override { return distance; }
  void* get_dist_func_param() override { return this; }

 private:
  static float distance(const void* a, const void* b, const void* parameter) {
    const auto& space = *static_cast<const DotSpace*>(parameter);
    return -space.loops_.dot(static_cast<const float*>(a), static_cast<const float*>(b),
                             space.width_);
  }

  const cpu::PlainRows<float>& loops_ = cpu::PlainRows<float>::best();
  Index width_;
};

}  // namespace

class HnswIndex::Parts {
 public:
  Parts(Index width, Index most_rows)
      : space_(width), index_(&space_, most_rows, kNeighbours, kBeam) {
    index_.setEf(kBeam);
  }

  hnswlib::HierarchicalNSW<float>& index() { return index_; }

 private:
  DotSpace space_;
  hnswlib::HierarchicalNSW<float> index_;
};

HnswIndex::HnswIndex(Index width, Index most_rows)
    : parts_(std::make_unique<Parts>(width, most_rows)) {}

void HnswIndex::add(const float* row, Index label) { parts_->index().addPoint(row, label); }

std::vector<RowEntry> HnswIndex::nearest(const float* row, Index count) const {
  std::vector<RowEntry> found;
  for (auto queue = parts_->index().searchKnn(row, count); !queue.empty(); queue.pop()) {
    found.push_back({static_cast<Index>(queue.top().second), -queue.top().first});
  }
  return found;
}
#else
class HnswIndex::Parts {};

HnswIndex::HnswIndex(Index, Index) { throw InputError(why_left_out("hnswlib")); }

// No index exists to call these on.
void HnswIndex::add(const float*, Index) {}
std::vector<RowEntry> HnswIndex::nearest(const float*, Index) const { return {}; }
#endif

HnswIndex::~HnswIndex() = default;

double HnswIndex::footprint(Index width, Index rows) {
  // A row's links, lock and label, and each index's table of locks.
  constexpr double kBytesPerRow = 300;
  constexpr double kFixedBytes = 12e6;
  return (4.0 * round_up(width, kLanes) + kBytesPerRow) * rows + kFixedBytes;
}

}  // namespace fastalign::library
