#include "io/detection/detection.hpp"

#include "io/edges/weights.hpp"
#include "io/tables/header_words.hpp"
#include "support/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>

namespace fastalign {
namespace {

constexpr size_t kSurveyedColumns = 16;
using ColumnSet = std::bitset<kSurveyedColumns>;

/// Statistics on the cells of one column.
struct ColumnProfile {
  size_t distinct = 0;
  size_t numbers = 0;
  size_t fractions = 0;
  size_t times = 0;
  size_t blanks = 0;
  size_t steps = 0;  ///< the number of cells that are one more than the cell above
  Offset last = -2;
  /// For each column of the table, the number of distinct values that it shares with this column.
  std::array<size_t, kSurveyedColumns> shared{};

  void add(std::string_view cell) {
    const Offset whole = parse_integer(cell).value_or(-2);
    numbers += is_number(cell) ? 1 : 0;
    fractions += is_fraction(cell) ? 1 : 0;
    times += is_unix_time(static_cast<double>(whole)) ? 1 : 0;
    blanks += cell.empty() ? 1 : 0;
    steps += whole > 0 && whole - 1 == last ? 1 : 0;
    last = whole;
  }
};

class Survey {
 public:
  explicit Survey(const TableLayout& layout) : header_(layout.header.cells) {
    Labels values;
    std::vector<ColumnSet> columns_of;
    for (const Record& row : layout.sample.rows) {
      const Cells& cells = row.cells;
      if (rows_++ == 0) width_ = std::max(cells.size(), header_.size());
      ragged_ = ragged_ || (header_.empty() && cells.size() != width_);
      for (size_t k = 0; k < width(); ++k) {
        const std::string_view cell = k < cells.size() ? cells[k] : "";
        profiles_.at(k).add(cell);
        const Index value = values.add(cell);
        columns_of.resize(values.size());
        columns_of[value].set(k);
      }
    }
    for (const ColumnSet& columns : columns_of) {
      for (size_t a = 0; a < width(); ++a) {
        if (!columns[a]) continue;
        ++profiles_.at(a).distinct;
        for (size_t b = 0; b < width(); ++b) profiles_.at(a).shared.at(b) += columns[b] ? 1 : 0;
      }
    }
  }

  ColumnSurvey result() const {
    ColumnSurvey survey;
    if (rows_ == 0 || width() < 3) return survey;
    const bool ends_in_number = width() > 3 && profiles_.at(width() - 1).numbers == rows_;
    survey.ends_in_nodes = ragged_ || (overlap(0, width() - 1) > 0 && !ends_in_number) ||
                           (width() == 3 && is_category(1) && !is_category(2));
    survey.ragged = ragged_;
    const std::vector<std::pair<size_t, size_t>> pairs = node_pairs();
    for (const auto& [a, b] : pairs) {
      // Rows of varying width may each hold a source node, an edge type and several target nodes.
      // The third column is then not suggested, since the targets after it would be lost.
      if (ragged_ && profiles_[1].numbers == 0 && b == 2) continue;
      std::vector<std::string> choice{std::to_string(a + 1), std::to_string(b + 1)};
      for (size_t k = 0; k < width() && choice.size() == 2; ++k) {
        if (k != a && k != b && may_weigh(k, a)) choice.push_back(std::to_string(k + 1));
      }
      survey.choices.push_back(choice);
    }
    survey.triples = width_ == 3 && !ragged_ && header_.empty() && profiles_[1].numbers == 0 &&
                     survey.choices == std::vector<std::vector<std::string>>{{"1", "3"}};
    return survey;
  }

 private:
  size_t width() const { return std::min(width_, kSurveyedColumns); }

  /// True if the column repeats a few values many times, as a column of edge types does.
  bool is_category(size_t k) const {
    return 3 * profiles_.at(k).distinct <= rows_ && profiles_.at(k).distinct <= 12;
  }
  bool is_counter(size_t k) const { return rows_ > 3 && profiles_.at(k).steps + 1 == rows_; }

  bool may_hold_nodes(size_t k) const {
    const ColumnProfile& column = profiles_.at(k);
    return column.blanks == 0 && (column.numbers < rows_ || column.fractions == 0) &&
           column.times < rows_;
  }

  bool may_weigh(size_t k, size_t nodes) const {
    const ColumnProfile& column = profiles_.at(k);
    return column.numbers == rows_ && column.times < rows_ && !is_counter(k) &&
           (overlap(k, nodes) < 0.8 || k + 1 == width_) && (column.fractions > 0 || k > 1) &&
           (k >= header_.size() || !names_other_number(header_[k]));
  }

  /// Returns the Jaccard similarity of the values in two columns. The result is reduced if either
  /// column merely holds row numbers.
  double overlap(size_t a, size_t b) const {
    const size_t both = profiles_.at(a).shared.at(b);
    const double share =
        static_cast<double>(both) /
        static_cast<double>(profiles_.at(a).distinct + profiles_.at(b).distinct - both);
    return is_counter(a) || is_counter(b) ? share / 4 : share;
  }

  /// Returns the pairs of columns that share the most values, or for a bipartite graph the only two
  /// columns that can hold nodes.
  std::vector<std::pair<size_t, size_t>> node_pairs() const {
    std::vector<std::pair<size_t, size_t>> pairs;
    std::vector<size_t> varied;
    std::vector<size_t> whole;
    for (size_t b = 0; b < width(); ++b) {
      if (!may_hold_nodes(b)) continue;
      if (!is_category(b) && !is_counter(b)) varied.push_back(b);
      if (profiles_.at(b).numbers == rows_) whole.push_back(b);
      for (size_t a = 0; a < b; ++a) {
        if (may_hold_nodes(a) && overlap(a, b) > 0) pairs.emplace_back(a, b);
      }
    }
    // Two columns with only a few distinct values, such as yes and no, can overlap fully without
    // holding nodes. So a pair of columns also scores by how many values it shares.
    const auto score = [&](auto pair) {
      return overlap(pair.first, pair.second) *
             std::sqrt(profiles_.at(pair.first).shared.at(pair.second));
    };
    std::stable_sort(pairs.begin(), pairs.end(),
                     [&](auto x, auto y) { return score(x) > score(y); });
    if (pairs.size() > 1) pairs.resize(score(pairs[1]) * 3 > score(pairs[0]) * 2 ? 2 : 1);
    // Columns of integers tend to share values even if they do not hold nodes, so overlap is weak
    // evidence. The first two integer columns are therefore favoured as the ends of the edges.
    if (whole.size() > 1 && header_.empty() && !(whole[1] == 1 && is_counter(0)) &&
        (pairs.empty() || profiles_.at(pairs[0].first).numbers == rows_)) {
      const std::pair usual{whole[0], whole[1]};
      const size_t seconds = profiles_.at(usual.second).distinct;
      if (usual == std::pair<size_t, size_t>{0, 1}) {
        const bool few = 3 * seconds <= profiles_[2].distinct;
        if (pairs.empty() || pairs[0] == usual || (!few && 2 * score(usual) >= score(pairs[0])))
          return {usual};
        return {usual, pairs[0]};
      }
      // A column of text that precedes the second integer column may hold nodes too, as the titles
      // do in rows of 'user title rating'.
      const size_t other = usual.first == 0 ? 1 : 0;
      if (usual.second > 2 || !may_hold_nodes(other) || is_category(other) ||
          profiles_.at(other).distinct < seconds)
        return {usual};
      return {usual, {0, 1}};
    }
    // If the second column holds words, a later column of integers more likely holds weights than
    // nodes.
    if (varied.size() == 2 && varied[1] > 1 && profiles_.at(varied[1]).numbers == rows_ &&
        profiles_[1].numbers == 0)
      varied.clear();
    if (varied.size() == 2 && (pairs.empty() || overlap(pairs[0].first, pairs[0].second) < 0.05))
      return {{varied[0], varied[1]}};
    return pairs;
  }

  Cells header_;
  std::array<ColumnProfile, kSurveyedColumns> profiles_{};
  size_t rows_ = 0;
  size_t width_ = 0;
  bool ragged_ = false;
};

}  // namespace

ColumnSurvey survey_columns(const TableLayout& layout) { return Survey(layout).result(); }

}  // namespace fastalign
