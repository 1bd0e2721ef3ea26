#include "io/tables/table_layout.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr size_t kMostTitleRows = 10;

enum class Verdict { data, header, unclear };

/// A row that may be the header, and the sampled rows below it.
class Candidate {
 public:
  Candidate(const TableSource& source, const TableSample& sample, size_t index)
      : source_(source),
        dialect_(sample.dialect),
        row_(sample.rows[index]),
        labels_(label_count(source.kind)),
        below_wide_row_(index > 0 && sample.rows[index - 1].cells.size() >= row_.cells.size()) {
    std::copy_if(sample.rows.begin() + static_cast<std::ptrdiff_t>(index) + 1, sample.rows.end(),
                 std::back_inserter(below_),
                 [&](const Record& row) { return row.cells != row_.cells; });
  }

  Verdict judge() const {
    if (row_.cells.size() < labels_ || row_.bad_quote) return Verdict::data;
    const bool words = has_header_words(row_, source_.kind);
    if (heads_row_numbers()) return Verdict::header;
    if (has_text_above_values() && (words || !is_known())) {
      return words || !recurs() ? Verdict::header : Verdict::unclear;
    }
    if (is_known()) return Verdict::data;
    if (counts_columns() || heads_categories()) return Verdict::header;
    if (row_.cells.size() > labels_ && fits(row_, source_.kind)) {
      return source_.kind == TableKind::attributes && names_node(row_.cells[0]) && !has_siblings()
                 ? Verdict::header
                 : Verdict::data;
    }
    if (has_text_above_numeric_labels() && !recurs()) return Verdict::header;
    if (source_.kind == TableKind::edges) return judge_words_of_edge(words);
    const bool all_named = std::all_of(row_.cells.begin(), row_.cells.end(), names_node);
    return (words || all_named) && !has_siblings() ? Verdict::header : Verdict::data;
  }

  /// True if the row's labels are known nodes, or occur again in a later row.
  bool is_about_nodes() const { return is_known() || recurs(); }

  /// True if the row is a known node followed by categorical attributes. Such a row has no numbers,
  /// but must not be skipped as a title.
  bool is_row_of_words() const {
    return source_.kind == TableKind::attributes && is_known() && !below_.empty() &&
           below_[0].cells.size() == row_.cells.size() && source_.known(0, below_[0].cells[0]);
  }

 private:
  /// Decides whether a row of words, such as "gene1 gene2", is an edge list's header or an edge. No
  /// node is known yet, so the only evidence is the rest of the file.
  Verdict judge_words_of_edge(bool words) const {
    if (words && row_.cells.size() > 2) return Verdict::header;
    const std::string stem = shared_stem(row_.cells[0], row_.cells[1]);
    const int named = (names_node(row_.cells[0]) ? 1 : 0) + (names_node(row_.cells[1]) ? 1 : 0);
    if ((!words && named == 0 && stem.size() < 4) || has_siblings()) return Verdict::data;
    if (recurs()) return words && stem.empty() ? Verdict::unclear : Verdict::data;
    if (words || named == 2) return Verdict::header;
    return below_.empty() ? Verdict::data : Verdict::unclear;
  }

  bool is_known() const {
    return source_.known &&
           (source_.known(0, row_.cell(0)) || (labels_ == 2 && source_.known(1, row_.cell(1))));
  }

  bool recurs() const {
    Records records(source_.text, dialect_);
    records.skip_to(row_.line + 1);
    for (Record other; labels_ == 2 && records.next(other);) {
      if (other.comment || other.cells == row_.cells) continue;
      for (const std::string_view label : {other.cell(0), other.cell(1)}) {
        if (!label.empty() && (label == row_.cell(0) || label == row_.cell(1))) return true;
      }
    }
    return false;
  }

  /// True if later rows have labels of the same pattern as this row's, as when node3 follows node1
  /// and node2. The row is then probably data, not a header.
  bool has_siblings() const {
    const auto family = [](std::string_view label) {
      std::string key = header_key(label);
      const size_t digits = key.size() - (key.find_last_not_of("0123456789") + 1);
      key.resize(key.size() - std::min(key.size(), std::max<size_t>(digits, 1)));
      return key;
    };
    const std::string own = family(row_.cell(0));
    const bool differs = labels_ == 2 && family(row_.cell(1)) != own;
    return !own.empty() && !(differs && source_.known) &&
           std::any_of(below_.begin(), below_.end(),
                       [&](const Record& row) { return family(row.cell(0)) == own; });
  }

  /// True if the row looks like a header from pandas or R, which leave the cell above their row
  /// numbers unnamed.
  bool heads_row_numbers() const {
    const Cells& cells = row_.cells;
    return cells.size() > labels_ && is_unnamed(cells[0]) && !is_number(cells.back());
  }

  /// True if the row holds the column numbers that pandas writes as a default header: either "0,1"
  /// above rows of text, or ",0,1" with an empty cell above the row numbers.
  bool counts_columns() const {
    const size_t first = is_unnamed(row_.cells[0]) ? 1 : 0;
    for (size_t k = first; k < row_.cells.size(); ++k) {
      if (row_.cells[k] != std::to_string(k - first)) return false;
    }
    const auto is_text = [](std::string_view cell) { return !is_number(cell); };
    return first == 1 || (labels_ == 2 && all_in_column(below_, 0, is_text) &&
                          all_in_column(below_, 1, is_text) && !recurs());
  }

  /// True if the row is the header of a table of categorical attributes. Such a header names no
  /// node, and none of its words recurs in the column under it.
  bool heads_categories() const {
    const Cells& cells = row_.cells;
    if (source_.kind != TableKind::attributes || !source_.known || below_wide_row_ ||
        below_.empty())
      return false;
    const auto is_node = [&](std::string_view cell) { return source_.known(0, cell); };
    // The R language writes no header cell above the row names, so the rows below such a header are
    // one cell wider than it.
    const bool shifted = below_[0].cells.size() == cells.size() + 1 && is_node(below_[0].cells[0]);
    if (below_[0].cells.size() > cells.size() && !shifted) return false;
    const bool numbered = cells == Cells{"0", "1"} && !is_number(below_[0].cell(1));
    bool has_nodes = false;
    for (size_t k = 0; k < cells.size(); ++k) {
      if (is_node(cells[k]) || (is_number(cells[k]) && !numbered)) return false;
      for (const Record& row : below_) {
        if (row.cell(shifted ? k + 1 : k) == cells[k]) return false;
        has_nodes = has_nodes || is_node(row.cell(k));
      }
    }
    return has_nodes;
  }

  bool has_text_above_values() const {
    const Cells& cells = row_.cells;
    // NA counts as a value, so that "1 2 NA" is an edge with a bad weight rather than a header.
    const auto is_value = [](std::string_view cell) {
      return is_number(cell) || marks_missing_value(cell);
    };
    if (cells.size() <= labels_ || std::any_of(cells.begin(), cells.end(), is_value)) return false;
    // The R language's write.table() puts no header cell above its row numbers, so each column's
    // values are then one cell to the right of its name.
    const bool shifted = labels_ == 2 && !below_.empty() && starts_with(below_[0].text, "\"1\"") &&
                         below_[0].cells.size() == cells.size() + 1;
    for (size_t k = labels_; k < cells.size(); ++k) {
      const auto numeric = [&](const Record& row) {
        return is_number(row.cell(shifted ? k + 1 : k));
      };
      if (!starts_with(cells[k], "{") && std::any_of(below_.begin(), below_.end(), numeric)) {
        return true;
      }
    }
    return false;
  }

  bool has_text_above_numeric_labels() const {
    if (std::any_of(row_.cells.begin(), row_.cells.end(), is_number)) return false;
    // An edge list has numeric labels in both columns or neither. A table of pairs may have them in
    // just one, since its columns refer to different graphs.
    const bool first = all_in_column(below_, 0, is_number);
    const bool last = all_in_column(below_, labels_ - 1, is_number);
    return source_.kind == TableKind::pairs ? first || last : first && last;
  }

  const TableSource& source_;
  Dialect dialect_;
  const Record& row_;
  size_t labels_;
  bool below_wide_row_;
  std::vector<Record> below_;
};

[[noreturn]] void fail_unclear(const TableSource& source, const Record& row) {
  fail_at(source.file.path, row.line,
          fmt::format("{} may be a header or data: pass {} or {}", shown(row.text),
                      source.file.advice("header", "yes"), source.file.advice("header", "no")));
}

/// Returns the index of the header among the rows. Only a title may stand above it.
std::optional<size_t> find_header(const TableSource& source, const TableSample& sample) {
  const std::vector<Record>& rows = sample.rows;
  std::optional<size_t> found;
  bool unclear = false;
  for (size_t index = 0; index < std::min(rows.size(), kMostTitleRows + 1); ++index) {
    const Record& row = rows[index];
    const bool words = has_header_words(row, source.kind);
    const bool below_data = index > 0 && fits(rows[index - 1], source.kind);
    if (found && (!words || row.cells == rows[*found].cells)) break;
    const Candidate candidate(source, sample, index);
    const Verdict verdict = words || !below_data ? candidate.judge() : Verdict::data;
    unclear = unclear || (verdict == Verdict::unclear && index == 0);
    if (verdict == Verdict::header) {
      found = index;
      // A title such as "Gene list" can pass for a header. The search therefore goes on unless this
      // row has typical header words and several cells.
      if (words && row.cells.size() > 1) break;
    } else if (found || candidate.is_row_of_words() ||
               (fits(row, source.kind) && (index > 1 || candidate.is_about_nodes()))) {
      break;
    }
  }
  if (unclear && !found) fail_unclear(source, rows[0]);
  return found;
}

/// Throws an InputError if a header stands below rows that look like edges. Either those rows are a
/// title that resembles data, or several files were concatenated.
void refuse_header_among_data(const TableSource& source, const TableSample& sample,
                              std::optional<size_t> found) {
  const std::vector<Record>& rows = sample.rows;
  const size_t end = found ? *found : std::min(rows.size(), kMostTitleRows + 1);
  for (size_t index = 0; index < end && source.kind == TableKind::edges; ++index) {
    const Record& row = rows[index];
    const bool misplaced = found ? fits(row, source.kind) && is_number(row.cells[0])
                                 : has_header_words(row, source.kind) &&
                                       shared_stem(row.cell(0), row.cell(1)).empty() &&
                                       Candidate(source, sample, index).judge() == Verdict::header;
    if (!misplaced) continue;
    const Record& header = found ? rows[*found] : row;
    fail_at(
        source.file.path, header.line,
        fmt::format("{} looks like a header, but the rows above it look like data: pass {} or {}",
                    shown(header.text),
                    source.file.advice("skip_lines", std::to_string(header.line - 1)),
                    source.file.advice("header", "no")));
  }
}

/// True if the header is one cell short because R's write.table() puts no cell above its row names.
/// Except in attribute tables, the row names must count from 1, and there must be quotes or a last
/// column of text. Otherwise the rows may be edges whose weight column has no name.
bool lacks_cell_for_row_names(TableKind kind, const TableSample& sample, size_t header_width) {
  const std::vector<Record>& rows = sample.rows;
  bool counting = true;
  for (size_t k = 0; k < rows.size(); ++k) {
    if (rows[k].cells.size() != header_width + 1) return false;
    counting = counting && rows[k].cells[0] == std::to_string(k + 1);
  }
  if (rows.empty() || kind == TableKind::attributes) return !rows.empty();
  const bool quoted = sample.dialect.delimiter == kBlanks && starts_with(rows[0].text, "\"");
  return counting && (quoted || !is_number(rows[0].cells.back()));
}

/// True if the options ask for columns by name, and the row has all of those names.
bool has_stated_names(const TableSource& source, const Record& row) {
  bool named = false;
  for (const std::string& name : source.file.options.columns) {
    if (parse_integer(name)) continue;
    const auto is_it = [&](std::string_view cell) { return lower_case(cell) == lower_case(name); };
    if (std::none_of(row.cells.begin(), row.cells.end(), is_it)) return false;
    named = true;
  }
  return named;
}

/// True if an attribute table's first row is not data. It may give the counts of nodes and
/// dimensions, as in a word2vec embedding file, or be a short title above the real header.
bool begins_with_counts_or_title(const TableSource& source, const std::vector<Record>& rows) {
  if (source.kind != TableKind::attributes || rows.size() < 3) return false;
  const Cells& first = rows[0].cells;
  const size_t width = rows[1].cells.size();
  if (rows[2].cells.size() != width || width < 3) return false;
  if (first.size() == 2 && parse_integer(first[0]) && first[1] == std::to_string(width - 1))
    return true;
  const bool heads_the_rest = std::none_of(rows[1].cells.begin(), rows[1].cells.end(), is_number) &&
                              is_number(rows[2].cells.back());
  return first.size() > 1 && first.size() < width && heads_the_rest &&
         !(source.known && source.known(0, first[0]));
}

TableHeader header_below_title(const TableSource& source, TableSample& sample) {
  std::vector<Record>& rows = sample.rows;
  const std::optional<bool> stated = source.file.options.header;
  // The STRING protein database, among others, writes the header as a comment.
  const Record& comment = sample.last_comment;
  const bool commented = comment.cells.size() == rows[0].cells.size() && comment.cells.size() > 1 &&
                         has_header_words(comment, source.kind) &&
                         (label_count(source.kind) == 2 || names_node(comment.cells[0]));
  std::optional<size_t> index;
  for (size_t k = 0; !index && k < std::min(rows.size(), kMostTitleRows + 1); ++k) {
    if (has_stated_names(source, rows[k])) index = k;
  }
  if (!index && has_stated_names(source, comment)) return {comment.cells, comment.line, 0};
  if (!index && !stated) {
    index = find_header(source, sample);
    refuse_header_among_data(source, sample, index);
  } else if (!index && !commented) {
    index = 0;
  }
  if (!index) return commented ? TableHeader{comment.cells, comment.line, 0} : TableHeader{};

  TableHeader header{rows[*index].cells, rows[*index].line, *index};
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(*index) + 1);
  if (lacks_cell_for_row_names(source.kind, sample, header.cells.size())) {
    header.cells.insert(header.cells.begin(), std::string_view());
  }
  return header;
}

}  // namespace

TableHeader take_header(const TableSource& source, TableSample& sample) {
  std::vector<Record>& rows = sample.rows;
  const std::optional<bool> stated = source.file.options.header;
  if (rows.empty() || stated == false) return {};
  if (!stated && begins_with_counts_or_title(source, rows)) {
    const size_t line = rows[0].line;
    rows.erase(rows.begin());
    TableHeader header = header_below_title(source, sample);
    return {std::move(header.cells), std::max(header.line, line), header.title_rows + 1};
  }
  return header_below_title(source, sample);
}

}  // namespace fastalign
