#include "io/problem/prior_file.hpp"

#include "io/containers/mat_file.hpp"
#include "io/edges/weights.hpp"
#include "io/problem/prior_layout.hpp"
#include "io/problem/prior_matrix.hpp"
#include "io/tables/header_words.hpp"
#include "io/tables/table.hpp"
#include "io/tables/workbook.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <tuple>

namespace fastalign {
namespace {

/// The sequence search tool BLAST reports any E-value (expected number of chance hits) below this
/// as 0.
constexpr double kSmallestEvalue = 1e-180;

/// True if the scores look like BLAST E-values, which are mostly tiny and span many orders of
/// magnitude.
bool look_like_evalues(const std::vector<SparseEntry>& prior) {
  std::vector<double> values;
  for (const SparseEntry& entry : prior) {
    if (entry.value > 0) values.push_back(entry.value);
  }
  if (values.empty()) return false;
  if (look_like_p_values(values.size(), [&](size_t k) { return values[k]; })) return true;
  const auto tenth = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 10);
  std::nth_element(values.begin(), tenth, values.end());
  return *tenth < 1e-10 || *tenth <= 1e-5 * std::min(1.0, *std::max_element(tenth, values.end()));
}

void keep_best_of_each_pair(std::vector<SparseEntry>& prior) {
  std::sort(prior.begin(), prior.end(), [](const SparseEntry& a, const SparseEntry& b) {
    return std::tie(a.row, a.column, b.value) < std::tie(b.row, b.column, a.value);
  });
  const auto is_repeat = [](const SparseEntry& a, const SparseEntry& b) {
    return a.row == b.row && a.column == b.column;
  };
  prior.erase(std::unique(prior.begin(), prior.end(), is_repeat), prior.end());
}

PriorKind kind_by_header(const Table& table, const std::string& name) {
  if (names_distance_or_rank(name)) {
    fail_at(
        table.file().path, 0,
        fmt::format("{} would be lower for a likelier pair, but a prior score is higher: convert "
                    "it, or pass {}",
                    shown(name), spelled("prior_kind", "score")));
  }
  return names_significance(name) ? PriorKind::evalue : PriorKind::detected;
}

/// Collects prior similarity scores of node pairs from a table. The table often comes from a
/// sequence search, so it may name nodes that the graphs lack, or give a pair in either order.
struct PriorRows {
  std::vector<SparseEntry> scores;
  std::vector<SparseEntry> turned;  ///< the scores if the two label columns are swapped
  size_t reversed = 0;
  size_t skipped = 0;
  std::string first_skipped;

  void add(const Table& table, const Labels& labels1, const Labels& labels2, double score) {
    const std::string_view one = table.label(0);
    const std::string_view other = table.label(1);
    std::optional<Index> i = labels1.find(one);
    std::optional<Index> j = labels2.find(other);
    const std::optional<Index> turned_i = labels1.find(other);
    const std::optional<Index> turned_j = labels2.find(one);
    if (turned_i && turned_j && score >= 0) turned.push_back({*turned_i, *turned_j, score});
    if (turned_i && turned_j && !i && !j) {
      i = turned_i;
      j = turned_j;
      ++reversed;
    }
    // A negative score is an error only if both nodes are in the graphs. The sequence search tool
    // DIAMOND writes the placeholder node * with the score -1 when it finds no match.
    if (i && j && score < 0) table.fail(fmt::format("score {} is negative", shown(table.value(0))));
    if (i && j) return scores.push_back({*i, *j, score});
    if (skipped++ > 0) return;
    first_skipped =
        fmt::format("line {} has {}, which graph {} lacks{}", table.line(), shown(i ? other : one),
                    i ? 2 : 1, i ? labels2.hint(other) : labels1.hint(one));
  }

  /// Swaps the two label columns if every row then names a node of each graph.
  void choose_order() {
    if (skipped == 0 || turned.size() < scores.size() + skipped) return;
    scores = std::move(turned);
    reversed = scores.size();
    skipped = 0;
  }
};

/// True if the first row is "n1 n2 m", the two node counts and the number m of rows that follow.
/// Throws an InputError if a score reaches m, since the first row could then be a score too.
bool begins_with_counts(const Text& text, const TableFile& file, const TableLayout& layout) {
  const std::vector<Record>& sample = layout.sample.rows;
  if (sample.size() < 3 || !layout.header.cells.empty() || file.options.header) return false;
  const Cells& first = sample[0].cells;
  const std::int64_t count = parse_integer(sample[0].cell(2)).value_or(0);
  if (count < 2 || first.size() != 3 || !parse_integer(first[0]) || !parse_integer(first[1]))
    return false;
  Records records(text.content, layout.sample.dialect);
  records.skip_to(sample[1].line);
  std::int64_t rows = 0;
  bool has_larger = false;
  for (Record row; records.next_data(row); ++rows)
    has_larger = has_larger || parse_number(row.cell(2)) >= static_cast<double>(count);
  if (rows != count || !has_larger) return rows == count;
  // The first row's third number equals the count of the other rows, but some score is at least as
  // large. That row could therefore hold either counts or an ordinary score.
  fail_at(text.path, sample[0].line,
          fmt::format("this line has two readings: pass {} if it gives the counts of nodes and "
                      "scores, or {} if it is a score",
                      file.advice("skip_lines", std::to_string(sample[0].line)),
                      file.advice("header", "no")));
}

/// Reads rows of 'label1 label2 [score]'. Unless the user set `kind`, the header decides whether
/// the values are scores or E-values. If `graphs` is null, the user gave the order of the label
/// columns, and they are never swapped.
PriorRows read_prior_rows(Text& text, const TableFile& file, PriorKind& kind, const Labels& labels1,
                          const Labels& labels2, const GraphPaths* graphs) {
  const TableLayout layout(text, file, TableKind::edges, [&](size_t side, std::string_view label) {
    return (side == 0 ? labels1 : labels2).find(label).has_value();
  });
  Table table(text, file, layout, [&] {
    return fmt::format(
        "for rows of 'label1 label2 score', see {} and {}; a matrix needs the nodes' names along "
        "its top and down its side",
        file.advice("columns", "LIST"), file.advice("skip_lines", "N"));
  });
  const std::vector<std::string> names = table.value_names();
  if (kind == PriorKind::detected && !names.empty()) kind = kind_by_header(table, names[0]);
  if (graphs != nullptr && names_graph2_first(table, *graphs)) table.swap_labels();
  const std::vector<Record>& sample = layout.sample.rows;
  const bool has_scores = table.header().size() > 2 ||
                          std::any_of(sample.begin(), sample.end(),
                                      [](const Record& row) { return row.cells.size() > 2; });
  if (!has_scores) text.remarks.emplace_back("every pair with the score 1");
  if (begins_with_counts(text, file, layout) && table.next())
    text.remarks.push_back(fmt::format("counts on line {}", table.line()));
  PriorRows rows;
  while (table.next()) {
    const std::string_view cell = table.value_count() > 0 ? table.value(0) : "";
    if (cell.empty() && has_scores) {
      table.fail(fmt::format("a prior needs a score after its two labels{}; see {}",
                             table.header_hint(), file.advice("columns", "1,2,3")));
    }
    rows.add(table, labels1, labels2, cell.empty() ? 1 : table.number(cell, "score"));
  }
  if (graphs != nullptr) rows.choose_order();
  return rows;
}

}  // namespace

PriorKind parse_prior_kind(const std::string& name) {
  if (name == "auto") return PriorKind::detected;
  if (name == "score") return PriorKind::score;
  if (name == "evalue") return PriorKind::evalue;
  throw InputError(
      fmt::format("{} is {}: choose from auto, score, evalue", spelled("prior_kind"), shown(name)));
}

void convert_prior(std::vector<SparseEntry>& prior, PriorKind kind, const std::string& source) {
  if (kind == PriorKind::detected && look_like_evalues(prior)) {
    fail_at(
        source, 0,
        fmt::format("the scores look like E-values, in which lower is better: pass {} to convert "
                    "them, or {} if higher is better",
                    spelled("prior_kind", "evalue"), spelled("prior_kind", "score")));
  }
  bool favours_some = false;
  for (SparseEntry& entry : prior) {
    if (kind == PriorKind::evalue) {
      entry.value = std::max(0.0, -std::log10(std::max(entry.value, kSmallestEvalue)));
    }
    favours_some = favours_some || entry.value > 0;
  }
  if (favours_some) return;
  fail_at(source, 0,
          kind == PriorKind::evalue ? "holds no E-value below 1" : "holds no score above 0");
}

std::vector<SparseEntry> read_prior(const TableFile& file, PriorKind kind, const Labels& labels1,
                                    const Labels& labels2, Notes& notes, const GraphPaths& graphs) {
  Text text = decode_table(file, read_bytes(file.path));
  require_short_lines(text);
  if (auto scores = read_prior_matrix(text, file, labels1, labels2)) {
    convert_prior(*scores, kind, file.path);
    keep_best_of_each_pair(*scores);
    text.remarks.push_back(counted(scores->size(), "prior score"));
    notes.push_back(text.note());
    return std::move(*scores);
  }
  PriorLayout layout = prior_layout(file, text);
  std::vector<std::string>& columns = layout.file.options.columns;
  if (kind == PriorKind::evalue && file.options.columns.empty() && !layout.evalue_column.empty())
    columns.at(2) = layout.evalue_column;
  if (kind == PriorKind::detected && columns.size() > 2 && columns[2] == layout.evalue_column)
    kind = PriorKind::evalue;
  PriorRows rows = read_prior_rows(text, layout.file, kind, labels1, labels2,
                                   file.options.columns.empty() ? &graphs : nullptr);
  std::vector<SparseEntry>& prior = rows.scores;
  const size_t used = prior.size();
  if (used == 0 && rows.skipped > 0) {
    fail_at(file.path, 0, "no line names a node of each graph: " + rows.first_skipped);
  }
  convert_prior(prior, kind, file.path);
  keep_best_of_each_pair(prior);

  std::vector<std::string>& remarks = text.remarks;
  remarks.push_back(counted(prior.size(), "prior score"));
  if (kind == PriorKind::evalue) remarks.emplace_back("E-values converted to -log10");
  if (used > prior.size()) remarks.push_back(counted(used - prior.size(), "repeat") + " merged");
  if (rows.reversed > 0) remarks.push_back(counted(rows.reversed, "line") + " with graph 2 first");
  if (rows.skipped > 0) {
    remarks.push_back(
        fmt::format("{} skipped ({})", counted(rows.skipped, "line"), rows.first_skipped));
  }
  notes.push_back(text.note());
  if (rows.skipped > used) {
    notes.push_back(fmt::format("warning: most lines of {} name nodes that the graphs lack",
                                input_name(file.path)));
  }
  return std::move(prior);
}

std::vector<SparseEntry> read_bundle_prior(const std::string& path, PriorKind kind,
                                           const Problem& problem, Notes& notes) {
  constexpr std::string_view kIgnored = "H ignored as a prior";
  if (notes.empty() || !ends_with(notes.back(), kIgnored)) {
    fail_at(path, 0, "has no prior: only FINAL's .mat bundles do, as the H beside their gndtruth");
  }
  if (std::error_code error;
      !std::filesystem::is_regular_file(path, error) || ends_with(lower_case(path), ".gz")) {
    fail_at(path, 0, "the prior of a bundle cannot be read through gzip or a pipe");
  }
  const MatFile file(path);
  const MatVariable* h = file.find("H");
  if (h == nullptr || h->cols != static_cast<size_t>(problem.graph1.nodes()) ||
      h->rows != static_cast<size_t>(problem.graph2.nodes())) {
    file.fail("H must be n2 x n1");
  }
  std::vector<SparseEntry> prior;
  file.for_each_nonzero(*h, [&](const SparseEntry& entry) {
    if (entry.value < 0 || !std::isfinite(entry.value)) {
      file.fail(fmt::format("H({}, {}) is {}, but prior scores are finite and not negative",
                            entry.row + 1, entry.column + 1, entry.value));
    }
    if (prior.size() == prior.capacity()) require_memory_for_edges(path, prior.size());
    prior.push_back({entry.column, entry.row, entry.value});
  });
  // In the datasets of FINAL, a baseline in the paper, the matrix H holds similarities. Its small
  // values must not be mistaken for BLAST E-values, for which smaller is better.
  convert_prior(prior, kind == PriorKind::detected ? PriorKind::score : kind, path);
  std::string& note = notes.back();
  note.replace(note.size() - kIgnored.size(), kIgnored.size(),
               counted(prior.size(), "prior score") + " from H");
  return prior;
}

}  // namespace fastalign
