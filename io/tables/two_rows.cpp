#include "io/tables/two_rows.hpp"

#include <algorithm>

namespace fastalign {

void transpose_two_rows(Text& text, const TableOptions& options, size_t least,
                        const KnownLabel& is_label) {
  if (!options.columns.empty() || options.header == true) return;
  for (const char delimiter : {'\t', ';', ',', kBlanks}) {
    Records records(text.content, {options.delimiter.value_or(delimiter), options.quotes,
                                   options.comments.value_or(true)});
    records.skip_to(options.skip_lines + 1);
    Record first;
    Record second;
    if (Record third;
        !records.next_data(first) || !records.next_data(second) || records.next_data(third))
      return;
    const auto holds_labels = [&](size_t side, const Record& row) {
      return std::all_of(row.cells.begin(), row.cells.end(), [&](std::string_view cell) {
        return is_label(side, cell) && cell.find_first_of("\t\n\"") == std::string_view::npos;
      });
    };
    if (first.cells.size() < least || second.cells.size() != first.cells.size() ||
        !holds_labels(0, first) || !holds_labels(1, second)) {
      continue;
    }
    std::string rows(options.skip_lines, '\n');
    for (size_t k = 0; k < first.cells.size(); ++k)
      rows.append(first.cells[k]).append("\t").append(second.cells[k]).append("\n");
    text.content = std::move(rows);
    text.is_sheet = true;
    text.remarks.emplace_back("two rows taken as two columns");
    return;
  }
}

}  // namespace fastalign
