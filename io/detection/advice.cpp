#include "io/detection/detection.hpp"

#include "support/text/numbers.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {
namespace {

bool is_plausible(const EdgeList& list) {
  return !list.edges.empty() && why_nodes_are_implausible(list).empty() &&
         3 * count_self_loops(list) <= list.edges.size();
}

/// If a table begins with a title or with counts of nodes and edges, returns the number of the last
/// line to skip. Returns nothing if two words of the first row recur in later rows, since that row
/// is then data.
std::optional<size_t> end_of_title(const TableLayout& layout) {
  const std::vector<Record>& rows = layout.sample.rows;
  if (rows.size() < 2 || !layout.header.cells.empty()) return std::nullopt;
  const auto body =
      rows.begin() +
      (rows.size() > 2 && rows[0].cells.size() == 1 && rows[1].cells.size() == 1 ? 2 : 1);
  const auto recurs = [&](std::string_view word) {
    return std::any_of(body, rows.end(), [&](const Record& row) {
      return std::count(row.cells.begin(), row.cells.end(), word) > 0;
    });
  };
  const Cells words = split_at_any(rows[0].text, " \t,;|");
  const auto is_edge = [](const Record& row) { return fits(row, TableKind::edges); };
  const auto is_triple = [](const Record& row) { return row.cells.size() == 3; };
  const bool mends_it = std::all_of(body, rows.end(), is_edge)
                            ? !is_edge(rows[0])
                            : std::all_of(body, rows.end(), is_triple) && !is_triple(rows[0]);
  const bool heads_words = rows[0].cells.size() == body->cells.size() &&
                           std::none_of(body->cells.begin(), body->cells.end(), is_number);
  if (!mends_it || heads_words || std::count_if(words.begin(), words.end(), recurs) > 1)
    return std::nullopt;
  return (body - 1)->line;
}

}  // namespace

EdgeList edges_in_columns(const TableLayout& layout, size_t from, size_t to) {
  EdgeList list;
  for (const Record& row : layout.sample.rows) {
    if (row.cell(from).empty() || row.cell(to).empty()) return {};
    list.edges.push_back({list.labels.add(row.cell(from)), list.labels.add(row.cell(to))});
  }
  return list;
}

std::string advice_on_shape(const Text& text, const TableFile& file, const TableLayout& layout) {
  if (!file.options.columns.empty()) return {};
  std::vector<std::string> flags;
  const std::optional<size_t> title = end_of_title(layout);
  if (title)
    flags.push_back(file.advice("skip_lines", std::to_string(*title)) +
                    " to skip a title or counts");
  const ColumnSurvey survey = survey_columns(layout);
  const Likeness neighbours = adjacency_list_likeness(text, file);
  for (const std::vector<std::string>& columns : survey.choices) {
    // Columns are not suggested for a likely adjacency list, since reading only two would lose most
    // of its edges.
    if (title || (survey.ragged && neighbours != Likeness::none)) break;
    if (!is_plausible(
            edges_in_columns(layout, std::stoul(columns[0]) - 1, std::stoul(columns[1]) - 1)))
      continue;
    flags.push_back(
        file.advice("columns", fmt::format("{}", fmt::join(columns, ","))) +
        (columns.size() == 2 ? " for the two nodes" : " for the two nodes and the weight"));
  }
  const bool has_other_pair = !survey.choices.empty() && survey.choices[0][1] == "2";
  if (survey.ends_in_nodes && !has_other_pair &&
      sif_likeness(text, file.options) != Likeness::none) {
    flags.push_back(file.advice("format", "sif") + " for 'source relation target...'");
  }
  if (neighbours != Likeness::none)
    flags.push_back(file.advice("format", "adjlist") + " for an adjacency list");
  if (matrix_likeness(text, file) == Likeness::certain) {
    flags.push_back(file.advice("format", "matrix") + " for an adjacency matrix");
  }
  if (!flags.empty()) return fmt::format("pass {}", fmt::join(flags, ", or "));
  return fmt::format("mend the file, or see {} and {}", file.advice("columns", "LIST"),
                     file.advice("delimiter", "NAME"));
}

}  // namespace fastalign
