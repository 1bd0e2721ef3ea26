#include "io/output/sparse_plan_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace fastalign {

void write_mtx(AtomicFile& file, const SparsePlan& plan) {
  const ShortRows& excess = plan.excess;
  Offset count = 0;
  for (Index i = 0; i < excess.rows(); ++i) count += excess.length(i);
  file.write("%%MatrixMarket matrix coordinate real general\n");
  file.write(
      fmt::format("% FastAlign's approximate plan, at the {} candidates of each row\n{} {} {}\n",
                  excess.width(), excess.rows(), excess.cols(), count));
  std::vector<RowEntry> row;
  std::string lines;
  for (Index i = 0; i < excess.rows(); ++i) {
    row.assign(excess.row(i).begin(), excess.row(i).end());
    std::sort(row.begin(), row.end(), [](RowEntry a, RowEntry b) { return a.column < b.column; });
    lines.clear();
    for (const RowEntry entry : row) {
      fmt::format_to(std::back_inserter(lines), "{} {} {:.9g}\n", i + 1, entry.column + 1,
                     plan.share(i, entry) / excess.rows());
    }
    file.write(lines);
  }
}

}  // namespace fastalign
