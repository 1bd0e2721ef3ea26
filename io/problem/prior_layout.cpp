#include "io/problem/prior_layout.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

constexpr size_t kBlastColumns = 12;
constexpr size_t kRowsToHeader = 10;

bool has_key_among(std::string_view cell, std::initializer_list<std::string_view> keys) {
  return std::find(keys.begin(), keys.end(), header_key(cell)) != keys.end();
}

std::string evalue_column_among(const Cells& names) {
  const auto found = std::find_if(names.begin(), names.end(), names_significance);
  return found == names.end() ? "" : std::to_string(found - names.begin() + 1);
}

/// Finds the two node columns (BLAST's query and subject) and the score column in a header,
/// numbered from 1. BLAST's bit score is preferred, then a score or similarity, then an E-value or
/// a distance. Returns an empty list if no column holds a score.
std::vector<std::string> columns_named(const Cells& names) {
  const auto first_that = [&](const auto& test, size_t otherwise) {
    const auto found = std::find_if(names.begin(), names.end(), test);
    return found == names.end() ? otherwise : static_cast<size_t>(found - names.begin());
  };
  const auto first_of = [&](std::initializer_list<std::string_view> keys, size_t otherwise) {
    return first_that([&](std::string_view cell) { return has_key_among(cell, keys); }, otherwise);
  };
  const size_t evalue =
      first_that(names_significance, first_that(names_distance_or_rank, names.size()));
  const size_t score = first_of({"bitscore", "bits"}, first_of({"score", "similarity"}, evalue));
  if (score == names.size()) return {};
  size_t start = is_unnamed(names[0]) ? 1 : 0;
  start += start == score ? 1 : 0;
  const auto [one, other] =
      find_node_columns(names).value_or(std::pair(start, start + (start + 1 == score ? 2 : 1)));
  const size_t query =
      first_of({"qseqid", "qacc", "qaccver", "query", "queryid", "queryacc", "queryaccver"}, one);
  const size_t subject = first_of({"sseqid", "sacc", "saccver", "subject", "subjectid",
                                   "subjectacc", "subjectaccver", "target"},
                                  other);
  if (score == query || score == subject || query == subject || subject >= names.size()) return {};
  return {std::to_string(query + 1), std::to_string(subject + 1), std::to_string(score + 1)};
}

/// Chooses the node and score columns from the "# Fields:" line that the sequence search tool BLAST
/// writes with -outfmt 7. Many other comment lines may precede that line.
bool take_blast_fields(const Text& text, PriorLayout& layout) {
  constexpr std::string_view kMarker = "# Fields:";
  const size_t at = text.content.find(kMarker);
  if (at == std::string::npos || (at > 0 && text.content[at - 1] != '\n')) return false;
  Records fields(std::string_view(text.content).substr(at + kMarker.size()), {',', false, false});
  Record names;
  TableOptions& options = layout.file.options;
  if (!fields.next(names)) return false;
  const std::vector<std::string> columns = columns_named(names.cells);
  if (columns.empty()) return false;
  options.columns = columns;
  options.header = false;
  options.comments = true;
  layout.evalue_column = evalue_column_among(names.cells);
  return true;
}

bool is_blast_row(const Cells& cells) {
  return cells.size() >= kBlastColumns &&
         std::all_of(cells.begin() + 2, cells.begin() + kBlastColumns, is_number) &&
         std::all_of(cells.begin() + 3, cells.begin() + 10, [](std::string_view cell) {
           return std::fmod(parse_number(cell).value_or(0.5), 1) == 0;
         });
}

/// Takes the columns from `row` if it is a header, and returns whether it is. `rest` reads the rows
/// after it. A title may hold the same words as a header, so the next row must have a number in the
/// score's column.
bool take_header_row(const Record& row, Records rest, PriorLayout& layout) {
  TableOptions& options = layout.file.options;
  if (options.header == false || std::any_of(row.cells.begin(), row.cells.end(), is_number))
    return false;
  const std::vector<std::string> columns = columns_named(row.cells);
  Record below;
  if (columns.empty() || !rest.next_data(below) || below.cells.size() != row.cells.size() ||
      !is_number(below.cell(std::stoul(columns[2]) - 1))) {
    return false;
  }
  layout.evalue_column = evalue_column_among(row.cells);
  options.columns = columns;
  options.header = true;
  // If the header begins with # or %, comment lines are turned off so that it is not skipped.
  if (row.comment) options.comments = false;
  return true;
}

PriorLayout detected_layout(const TableFile& file, Text& text) {
  PriorLayout layout{file};
  TableOptions& options = layout.file.options;
  if (take_blast_fields(text, layout)) {
    text.remarks.emplace_back("BLAST's table with comments");
    if (!options.delimiter && text.content.find('\t') != std::string::npos)
      options.delimiter = '\t';
    return layout;
  }
  for (const char delimiter : {'\t', ';', ',', kBlanks}) {
    if (options.delimiter.value_or(delimiter) != delimiter) continue;
    Records records(text.content, {delimiter, options.quotes, options.comments.value_or(true)});
    records.skip_to(options.skip_lines + 1);
    Record row;
    // This is the first line that resembles a row of BLAST output. Lines above the data are skipped
    // as a title only up to here, so that a malformed first row is reported.
    size_t first_hit = SIZE_MAX;
    for (size_t k = 0; k < kRowsToHeader && records.next(row); ++k) {
      if (!row.comment && row.cells.size() >= kBlastColumns &&
          std::any_of(row.cells.begin(), row.cells.end(), is_number)) {
        first_hit = std::min(first_hit, row.line);
      }
      if (!row.comment && is_blast_row(row.cells)) {
        text.remarks.emplace_back("BLAST's table");
        layout.evalue_column = "11";
        options.columns = {"1", "2", "12"};
        options.header = false;
      } else if (!take_header_row(row, records, layout)) {
        continue;
      }
      options.delimiter = delimiter;
      options.skip_lines = std::min(first_hit, row.line) - 1;
      return layout;
    }
  }
  return layout;
}

}  // namespace

bool names_distance_or_rank(std::string_view cell) {
  return names_distance(cell) || header_key(cell) == "rank";
}

PriorLayout prior_layout(const TableFile& file, Text& text) {
  PriorLayout layout = detected_layout(file, text);
  const std::vector<std::string>& stated = file.options.columns;
  if (stated.empty()) return layout;
  // The table reader finds the header by itself when columns are requested by name.
  if (!std::all_of(stated.begin(), stated.end(), is_number)) return {file};
  layout.file.options.columns = stated;
  return layout;
}

}  // namespace fastalign
