#include "pipeline/matches/plan.hpp"

#include "kernels/data/sparse_plan.hpp"
#include "pipeline/matches/dense_plan.hpp"
#include "support/errors.hpp"
#include "support/memory_limit.hpp"

#include <algorithm>
#include <utility>

namespace fastalign {

Plan::Plan(Index rows, Index cols, const std::vector<double>& entries) {
  if (rows < 0 || cols < 0 || static_cast<Offset>(entries.size()) != Offset{rows} * cols) {
    throw InputError("a plan needs one entry for each row and column");
  }
  const DenseMatrix matrix("plan", rows, cols, Element::f64);
  for (Index i = 0; i < rows; ++i) matrix.write_row(i, entries.data() + Offset{i} * cols);
  *this = Plan(matrix);
}

Plan::Plan(const DenseMatrix& matrix, std::vector<Index> row_of, std::vector<Index> column_of,
           Network* network)
    : dense_(std::make_shared<const DensePlan>(matrix, std::move(row_of), std::move(column_of))),
      network_(network) {}

Plan::Plan(std::shared_ptr<const SparsePlan> sparse) : sparse_(std::move(sparse)) {}

Index Plan::rows() const { return sparse_ ? sparse_->excess.rows() : dense_->rows.nodes(); }

Index Plan::cols() const { return sparse_ ? sparse_->excess.cols() : dense_->columns.nodes(); }

bool Plan::holds(Index row) const { return sparse_ || dense_->rows.class_of[row] >= 0; }

Plan Plan::on_host() const {
  if (sparse_ || dense_->matrix.device() == Device::cpu) return *this;
  const DenseMatrix& matrix = dense_->matrix;
  if (has_own_memory(matrix.device())) {
    const std::size_t bytes =
        DenseMatrix::footprint(matrix.rows(), matrix.cols(), matrix.element());
    require_memory(static_cast<double>(bytes), "the plan's copy on the host");
  }
  Plan copy(matrix.for_host(), dense_->rows.class_of, dense_->columns.class_of, network_);
  copy.edges_ = edges_;
  return copy;
}

void Plan::read_row(Index row, std::vector<double>& values) const {
  values.resize(cols());
  if (sparse_) {
    for (Index j = 0; j < cols(); ++j) values[j] = sparse_->background(row, j) / rows();
    for (const RowEntry candidate : sparse_->excess.row(row)) {
      values[candidate.column] = sparse_->share(row, candidate) / rows();
    }
    return;
  }
  thread_local std::vector<double> entries;
  entries.resize(dense_->matrix.cols());
  dense_->matrix.read_row(dense_->rows.class_of[row], entries.data());
  const std::vector<Index>& column_of = dense_->columns.class_of;
  std::transform(column_of.begin(), column_of.end(), values.begin(),
                 [classes = entries.data()](Index j) { return classes[j]; });
}

double Plan::at(Index row, Index column) const {
  if (sparse_) return sparse_->share_at(row, column) / rows();
  return dense_->at(row, column);
}

}  // namespace fastalign
