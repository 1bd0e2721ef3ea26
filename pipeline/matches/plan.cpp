#include "pipeline/matches/plan.hpp"

#include "kernels/data/dense_matrix.hpp"
#include "kernels/data/sparse_plan.hpp"
#include "support/errors.hpp"

#include <algorithm>
#include <utility>

namespace fastalign {
namespace {

Index mapped(const std::vector<Index>& map, Index index) {
  return map.empty() ? index : map[index];
}

}  // namespace

Plan::Plan(Index rows, Index cols, const std::vector<double>& entries) {
  if (rows < 0 || cols < 0 || static_cast<Offset>(entries.size()) != Offset{rows} * cols) {
    throw InputError("a plan needs one entry for each row and column");
  }
  matrix_ = std::make_shared<const DenseMatrix>("plan", rows, cols, Element::f64);
  for (Index i = 0; i < rows; ++i) matrix_->write_row(i, entries.data() + Offset{i} * cols);
}

Plan::Plan(std::shared_ptr<const DenseMatrix> matrix, std::vector<Index> row_of,
           std::vector<Index> column_of, Network* network)
    : matrix_(std::move(matrix)),
      row_of_(std::move(row_of)),
      column_of_(std::move(column_of)),
      network_(network) {}

Plan::Plan(std::shared_ptr<const SparsePlan> sparse) : sparse_(std::move(sparse)) {}

Index Plan::rows() const {
  if (sparse_) return sparse_->excess.rows();
  return row_of_.empty() ? matrix_->rows() : static_cast<Index>(row_of_.size());
}

Index Plan::cols() const {
  if (sparse_) return sparse_->excess.cols();
  return column_of_.empty() ? matrix_->cols() : static_cast<Index>(column_of_.size());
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
  const Index stored = mapped(row_of_, row);
  if (column_of_.empty()) return matrix_->read_row(stored, values.data());
  thread_local std::vector<double> entries;
  entries.resize(matrix_->cols());
  matrix_->read_row(stored, entries.data());
  std::transform(column_of_.begin(), column_of_.end(), values.begin(),
                 [classes = entries.data()](Index j) { return classes[j]; });
}

double Plan::at(Index row, Index column) const {
  if (sparse_) return sparse_->share_at(row, column) / rows();
  return matrix_->at(mapped(row_of_, row), mapped(column_of_, column));
}

}  // namespace fastalign
