#include "io/tables/table.hpp"

#include "io/tables/header_words.hpp"
#include "support/arguments.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

constexpr size_t kMostListedColumns = 4;

/// Returns the delimiter that a first line such as Excel's "sep=;" declares.
std::optional<char> declared_delimiter(std::string_view text) {
  if (starts_with(text, "\"")) text.remove_prefix(1);
  const std::string_view line = text.substr(0, text.find('\n'));
  if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  if (line.find_first_not_of(std::string{line[4], '"', ' '}, 5) != std::string_view::npos) {
    return std::nullopt;
  }
  return line[4];
}

std::string column_list(const Cells& names, const std::vector<size_t>& columns) {
  std::vector<std::string> list;
  for (const size_t k : columns) {
    if (list.size() == kMostListedColumns) {
      list.push_back(fmt::format("and {} more", columns.size() - kMostListedColumns));
      break;
    }
    const bool named = k < names.size() && !names[k].empty();
    list.push_back(named ? shown(names[k]) : fmt::format("column {}", k + 1));
  }
  return fmt::format("{}", fmt::join(list, " "));
}

TableSample sample_of(const Text& text, const TableSource& source) {
  const TableOptions& options = source.file.options;
  if (options.format.value_or(Format::table) != Format::table) {
    fail_at(source.file.path, 0,
            spelled("format") + " names a format that this kind of file cannot have");
  }
  require_short_lines(text);
  Dialect dialect{kBlanks, options.quotes, options.comments.value_or(true)};
  const std::optional<char> stated =
      options.delimiter ? options.delimiter : declared_delimiter(text.content);
  dialect.delimiter = text.is_sheet ? '\t' : stated ? *stated : detect_delimiter(source, dialect);
  return {source, dialect};
}

}  // namespace

TableLayout::TableLayout(const Text& text, const TableFile& file, TableKind table_kind,
                         KnownLabel known_label)
    : kind(table_kind),
      known(std::move(known_label)),
      skipped_lines(
          std::max<size_t>(file.options.skip_lines, declared_delimiter(text.content) ? 1 : 0)),
      sample(sample_of(text, {file, kind, text.content, skipped_lines + 1, known})),
      header(take_header({file, kind, text.content, skipped_lines + 1, known}, sample)) {}

Table::Table(Text& text, const TableFile& file, TableKind kind, const KnownLabel& known)
    : Table(text, file, TableLayout(text, file, kind, known)) {}

Table::Table(Text& text, TableFile file, const TableLayout& layout, ShapeAdvice advice)
    : text_(text),
      file_(std::move(file)),
      kind_(layout.kind),
      advice_(std::move(advice)),
      dialect_(layout.sample.dialect),
      records_(text.content, dialect_),
      decimals_(file_) {
  const auto& [kind, known, skipped, sample, header] = layout;
  columns_ =
      choose_columns({file_, kind, text.content, skipped + 1, known, advice_}, header, sample.rows);
  header_.assign(header.cells.begin(), header.cells.end());
  sample_width_ = sample.rows.empty() ? 0 : sample.rows[0].cells.size();
  has_one_column_ = std::all_of(sample.rows.begin(), sample.rows.end(), [](const Record& row) {
    return row.cells.size() == 1 && split_at_any(row.text, " \t,;|").size() == 1;
  });
  numeric_labels_ = all_in_column(sample.rows, columns_.labels[0], is_number);
  describe(header, dialect_.delimiter);
  records_.skip_to(std::max(skipped, header.line) + 1);
}

void Table::describe(const TableHeader& header, char delimiter) {
  std::vector<std::string>& remarks = text_.remarks;
  if (!text_.is_sheet) remarks.push_back(delimiter_words(delimiter));
  if (header.title_rows > 0)
    remarks.push_back(counted(header.title_rows, "title line") + " skipped");
  if (!has_header()) {
    remarks.emplace_back("no header");
    return;
  }
  remarks.push_back(fmt::format("header on line {}", header.line));
  remarks.push_back("labels from " + column_list(header.cells, columns_.labels));
  if (kind_ == TableKind::edges && value_count() > 0) {
    remarks.push_back("weights from " + column_list(header.cells, columns_.values));
  }
  std::vector<bool> used(header_.size());
  for (const auto* columns : {&columns_.labels, &columns_.values}) {
    for (const size_t k : *columns) {
      if (k < used.size()) used[k] = true;
    }
  }
  std::vector<size_t> ignored;
  for (size_t k = 0; k < used.size(); ++k) {
    if (!used[k]) ignored.push_back(k);
  }
  if (!ignored.empty()) remarks.push_back("ignored " + column_list(header.cells, ignored));
}

bool Table::next() {
  while (records_.next(row_)) {
    if (row_.comment) {
      check_comment();
      ++comments_;
      continue;
    }
    // Concatenated files repeat their header.
    if (!file_.options.header &&
        std::equal(header_.begin(), header_.end(), row_.cells.begin(), row_.cells.end()) &&
        has_header()) {
      continue;
    }
    ++rows_;
    cut_trailing_comment();
    check_row();
    return true;
  }
  finish();
  return false;
}

/// Throws an InputError if a comment could be data, as "#rust #golang" is in a network of hashtags.
void Table::check_comment() const {
  if (file_.options.comments || numeric_labels_) return;
  const std::string_view after_marker = trimmed(row_.text).substr(1);
  const bool attached =
      starts_with(after_marker, row_.cell(0)) && !header_key(row_.cell(0)).empty();
  const bool shaped = fits(row_, kind_) || (has_header() && row_.cells.size() == sample_width_);
  const bool prose = kind_ == TableKind::nodes && after_marker.find(' ') != std::string_view::npos;
  if (attached && shaped && !prose && !has_header_words(row_, kind_)) {
    fail(fmt::format("{} may be a comment or data: pass {} or {}", shown(row_.text),
                     file_.advice("comments", "yes"), file_.advice("comments", "no")));
  }
}

void Table::cut_trailing_comment() {
  if (!dialect_.comments || row_.text.find('#') == std::string_view::npos) return;
  Cells& cells = row_.cells;
  if (dialect_.delimiter == kBlanks) {
    if (row_.text.find("\"#\"") == std::string_view::npos) {
      cells.erase(std::find(cells.begin(), cells.end(), "#"), cells.end());
    }
    return;
  }
  if (cells.size() > label_count(kind_) && starts_with(cells.back(), "# ")) cells.pop_back();
  const size_t marker = cells.empty() ? std::string_view::npos : cells.back().find(" # ");
  if (marker == std::string_view::npos || row_.last_quoted) return;
  const bool in_label =
      std::count(columns_.labels.begin(), columns_.labels.end(), cells.size() - 1) > 0;
  if (in_label && !file_.options.comments) {
    fail(fmt::format("{} may be a label, or end in a comment: pass {} or {}", shown(cells.back()),
                     file_.advice("comments", "no"), file_.advice("comments", "yes")));
  }
  cells.back() = trimmed(cells.back().substr(0, marker));
}

void Table::check_row() const {
  if (row_.bad_quote) {
    fail("a quote is not closed, or text follows it: if quotes are part of the labels, pass " +
         file_.advice("quotes", "no"));
  }
  const size_t width = row_.cells.size();
  const auto lacks = [&](size_t column) { return row_.cell(column).empty(); };
  if (std::any_of(columns_.labels.begin(), columns_.labels.end(), lacks)) {
    if (kind_ == TableKind::pairs && has_one_column_) {
      fail(
          "the file has one column, but a pair needs two labels: one of graph 1 and one of graph "
          "2, even if they are the same");
    }
    const std::string hint =
        rows_ == 1 && !has_header()
            ? ": if it is a title, pass " + file_.advice("skip_lines", std::to_string(row_.line))
            : "";
    fail_on_shape(fmt::format("a label is missing from {} ({})", shown(row_.text),
                              delimiter_words(dialect_.delimiter)),
                  hint);
  }
  if (kind_ == TableKind::attributes && file_.options.columns.empty() &&
      (width > columns_.width ||
       (value_count() > 0 && !short_rows_ && width <= columns_.values.back()))) {
    fail(fmt::format("attributes of unequal width: {} here, but {} expected",
                     counted(width - 1, "value"), columns_.width - 1));
  }
  if (width > columns_.width) {
    fail_on_shape(fmt::format("{} in {}, but at most {} expected", counted(width, "column"),
                              shown(row_.text), columns_.width),
                  fmt::format(": see {} and {}", file_.advice("columns", "LIST"),
                              file_.advice("delimiter", "NAME")));
  }
}

double Table::number(std::string_view cell, std::string_view what) {
  const std::optional<double> value = decimals_.parse(cell, row_.line);
  if (!value) {
    fail_on_shape(fmt::format("{} {} is not a number", what, shown(cell)), header_hint());
  }
  if (!std::isfinite(*value)) fail(fmt::format("{} {} is not finite", what, shown(cell)));
  return *value;
}

void Table::finish() {
  decimals_.finish(text_, dialect_.delimiter);
  if (comments_ > 0) text_.remarks.push_back(counted(comments_, "comment line"));
}

std::vector<std::string> Table::value_names() const {
  std::vector<std::string> names;
  for (const size_t k : columns_.values) {
    if (k < header_.size()) names.push_back(header_[k]);
  }
  return names;
}

std::string Table::header_hint() const {
  if (rows_ != 1 || has_header()) return {};
  return " (if this line is a header, pass " + file_.advice("header", "yes") + ")";
}

void Table::fail_on_shape(const std::string& cause, const std::string& hint) const {
  const std::string advice = advice_ ? advice_() : "";
  fail(cause + (advice.empty() ? hint : ": " + advice));
}

void Table::fail(std::string_view cause) const { fail_at(file_.path, row_.line, cause); }

}  // namespace fastalign
