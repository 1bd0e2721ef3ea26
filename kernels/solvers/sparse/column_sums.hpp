#pragma once

// The two classes in this file compute Sinkhorn's column sums when each worker thread has some of
// the rows. Both are bitwise reproducible. Each worker passes its entries to its Adder, and then
// finish() sets the scalings of that worker's columns.

#include "kernels/data/sparse_plan.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <utility>

namespace fastalign::sparse {

/// Sums columns by giving each worker its own copy of all the sums. This is the faster way for a
/// few workers, but the memory and the work of adding up the copies grow with their count.
class CopiedColumns {
 public:
  static constexpr int kMostWorkers = 4;

  /// A column's scaling and its sum are adjacent, so that accessing both costs one cache miss.
  struct Column {
    float scale = 0;
    float sum = 0;
  };

  struct Adder {
    Column* columns;

    void expect(Index j) const { prefetch(columns + j); }
    float scale(Index j) const { return columns[j].scale; }
    void add(Index j, float value) const { columns[j].sum += value; }
  };

  explicit CopiedColumns(const ShortRows& kernel) : cols_(kernel.cols()), copies_(thread_count()) {
    on_each_worker("sinkhorn_parts", [&](int worker) {
      copies_[worker] = Buffer<Column>("sinkhorn_columns", cols_);
    });
  }

  /// Does nothing, since this class does not depend on the sparsity pattern. It exists to match the
  /// interface of PostedColumns.
  void prepare(const ShortRows& /*kernel*/, int /*worker*/) {}

  Adder adder(int worker) { return {copies_[worker].data()}; }

  /// Adds up the workers' sums for this worker's columns, sets each column's scaling to scale_of(j,
  /// sum), and clears the sums.
  template <class ScaleOf>
  void finish(int worker, const ScaleOf& scale_of) {
    const Range own = share_of(cols_, worker);
    for (Index j = own.begin; j < own.end; ++j) {
      double sum = 0;
      for (const Buffer<Column>& copy : copies_) sum += copy[j].sum;
      const float scale = scale_of(j, sum);
      for (const Buffer<Column>& copy : copies_) copy[j] = {scale, 0};
    }
  }

 private:
  Index cols_;
  std::vector<Buffer<Column>> copies_;
};

/// Sums columns by giving each worker some columns to own. The other workers send it their terms
/// through buffers.
class PostedColumns {
 public:
  struct Adder {
    const float* scales;
    RowEntry** ends;
    std::uint32_t width;

    void expect(Index j) const { prefetch(scales + j); }
    float scale(Index j) const { return scales[j]; }
    void add(Index j, float value) const {
      *ends[static_cast<std::uint32_t>(j) / width]++ = {j, value};
    }
  };

  explicit PostedColumns(const ShortRows& kernel)
      : width_(kernel.cols() / thread_count() + 1),
        scales_("sinkhorn_columns", kernel.cols()),
        terms_(
            allocate_spread("sinkhorn_terms", sizeof(RowEntry) * kernel.rows() * kernel.width())),
        senders_(thread_count()) {}

  void prepare(const ShortRows& kernel, int worker) {
    const Range rows = share_of(kernel.rows(), worker);
    std::vector<Offset> counts(senders_.size());
    for (Index i = rows.begin; i < rows.end; ++i) {
      for (const RowEntry entry : kernel.row(i)) ++counts[entry.column / width_];
    }
    Sender& sender = senders_[worker];
    RowEntry* next =
        reinterpret_cast<RowEntry*>(terms_.get()) + Offset{rows.begin} * kernel.width();
    sender.begins.clear();
    for (const Offset count : counts) sender.begins.push_back(std::exchange(next, next + count));
    sender.sums.resize(width_);
  }

  /// Returns the object through which a worker adds to the column sums. Its buffers have room for
  /// each entry of that worker's rows once.
  Adder adder(int worker) {
    Sender& sender = senders_[worker];
    sender.ends = sender.begins;
    return {scales_.data(), sender.ends.data(), static_cast<std::uint32_t>(width_)};
  }

  template <class ScaleOf>
  void finish(int worker, const ScaleOf& scale_of) {
    const auto cols = static_cast<Offset>(scales_.size());
    const auto first = static_cast<Index>(std::min(Offset{worker} * width_, cols));
    double* const sums = senders_[worker].sums.data();
    for (const Sender& sender : senders_) prefetch(sender.begins[worker], 32);
    for (const Sender& sender : senders_) {
      for (const RowEntry* term = sender.begins[worker]; term != sender.ends[worker]; ++term) {
        sums[term->column - first] += term->value;
      }
    }
    for (Index j = first; j < std::min(Offset{first} + width_, cols); ++j) {
      scales_[j] = scale_of(j, std::exchange(sums[j - first], 0));
    }
  }

 private:
  struct Sender {
    std::vector<RowEntry*> begins;  ///< where this worker's buffer for each receiving worker begins
    std::vector<RowEntry*> ends;
    std::vector<double> sums;  ///< the sums of the columns that this worker owns
  };

  Index width_;
  Buffer<float> scales_;
  Block terms_;
  std::vector<Sender> senders_;
};

}  // namespace fastalign::sparse
