#include "io/detection/detection.hpp"

#include "support/arguments.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

namespace fastalign {
namespace {

/// The count and range of a column's distinct values. A value that is not an integer counts as -1.
struct Values {
  size_t count = 0;
  Offset least = INT64_MAX;
  Offset most = -1;

  void add(Offset number) {
    ++count;
    least = std::min(least, number);
    most = std::max(most, std::min<Offset>(number, INT64_MAX / 8));
  }
  bool are_words() const { return most < 0; }
  /// True if the values count from 0 or 1 without a gap.
  bool are_numbered() const {
    return least >= 0 && least <= 1 && most - least + 1 == static_cast<Offset>(count);
  }
};

/// Statistics on the first or second column of an edge table, including its overlap with the third
/// column.
struct LabelColumn : Values {
  std::vector<size_t> uses;  ///< how often each label occurs in this column
  size_t thirds = 0;         ///< how many distinct values of column 3 also occur in this column
  size_t clashes = 0;        ///< the number of rows in which this column equals the third
};

/// Compares the integers in the third column with the labels in the first two.
class ThirdColumn {
 public:
  explicit ThirdColumn(const EdgeRows& rows)
      : list_(rows.list), lines_(list_.edges.size()), weighted_(rows.weighted) {
    std::unordered_map<Offset, Index> thirds;
    first_.uses.resize(list_.labels.size());
    second_.uses.resize(list_.labels.size());
    for (const auto& [from, to, weight] : list_.edges) {
      ++first_.uses[from];
      ++second_.uses[to];
      loops_ += from == to ? 1 : 0;
      // A row without a third number has the weight 1.
      const bool given = weighted_ == lines_ || weight != 1;
      const auto [third, is_new] = thirds.try_emplace(static_cast<Offset>(weight), -1);
      if (is_new) third->second = list_.labels.find(std::to_string(third->first)).value_or(-1);
      first_.clashes += given && third->second == from ? 1 : 0;
      second_.clashes += given && third->second == to ? 1 : 0;
    }
    for (Index node = 0; node < list_.labels.size(); ++node) {
      const Offset number = parse_integer(list_.labels[node]).value_or(-1);
      if (first_.uses[node] > 0) first_.add(number);
      if (second_.uses[node] > 0) second_.add(number);
    }
    for (const auto& [value, node] : thirds) {
      third_.add(value);
      if (node < 0) continue;
      ++nodes_;
      first_.thirds += first_.uses[node] > 0 ? 1 : 0;
      second_.thirds += second_.uses[node] > 0 ? 1 : 0;
    }
  }

  /// Rates how likely the rows are to be knowledge-graph triples, 'head relation tail'. In those,
  /// the second column has a few often repeated edge types, and the first and third hold nodes.
  Likeness as_tails() const {
    if (weighted_ < lines_ || first_.are_words()) return Likeness::none;
    const size_t relations = second_.count;
    const bool listed = second_.are_words() || second_.are_numbered();
    const bool shared = 3 * first_.thirds > third_.count && 4 * third_.count >= first_.count;
    const bool dense = third_.most > first_.most && leaves_no_gaps(first_);
    const bool few = third_.count >= 4 * relations || (listed && 2 * third_.count > 3 * relations);
    const bool shaped = lines_ >= kLeastTellingRows && few && (shared || dense) &&
                        lines_ >= (first_.count < lines_ ? 3 : 4) * relations;
    if (shaped || (third_.count > 2 * relations && 2 * nodes_ > third_.count)) {
      // Rows of 'source edge-type target' often repeat their first two cells, whereas rows of
      // 'source target weight' give each pair of nodes once.
      const bool repeats = has_repeated_pair();
      const bool chance_would_repeat = pairs_of_a_head() >= 3 * relations;
      const bool fits_anyway =
          listed && !chance_would_repeat && lines_ >= 2 * kLeastTellingRows && goes_with(first_);
      if (shaped && (repeats || fits_anyway)) return Likeness::certain;
      return repeats || listed || !chance_would_repeat ? Likeness::possible : Likeness::none;
    }
    if (!goes_with(first_) || relations > kMostKinds) return Likeness::none;
    const bool odd_as_edges = second_.are_words() || loops_ > 0 || has_repeated_pair();
    const bool lower = second_.least < first_.least && second_.most < third_.most;
    return odd_as_edges || (lower && relations < third_.count) ? Likeness::possible
                                                               : Likeness::none;
  }

  /// True if the rows are certainly knowledge-graph triples, 'head relation tail': there are many
  /// rows but few relations, some (head, relation) pairs repeat, and most tails are also heads.
  bool are_surely_tails() const {
    constexpr size_t kLeastRows = 200;
    return lines_ >= kLeastRows && as_tails() == Likeness::certain && has_repeated_pair() &&
           2 * first_.thirds > third_.count && third_.count >= 4 * second_.count;
  }

  /// Rates whether the edges are in the second and third columns, while the first numbers the rows
  /// or gives each edge's type.
  Likeness as_partners_of_second() const {
    const bool numbers_rows = first_.are_numbered() && first_.count == lines_ &&
                              (loops_ > 0 || first_.most > std::max(second_.most, third_.most) + 1);
    const bool kinds = first_.are_words() && first_.count <= kMostKinds && !second_.are_words();
    return weighted_ == lines_ && (numbers_rows || kinds) && goes_with(second_) ? Likeness::possible
                                                                                : Likeness::none;
  }

  /// Rates whether the rows are an adjacency list. Each node then has one line, and the third
  /// column's values are spread over the nodes.
  Likeness as_neighbours() const {
    const auto all = static_cast<size_t>(list_.labels.size());
    const Offset last = std::max(first_.most, second_.most);
    const bool ragged = weighted_ < lines_;
    const bool are_nodes = ragged ? third_.most <= last + static_cast<Offset>(third_.count - nodes_)
                                  : first_.count == all && nodes_ == third_.count;
    if (first_.count < lines_ || first_.clashes + second_.clashes > 0 || !are_nodes || last < 0 ||
        3 * third_.count <= weighted_) {
      return Likeness::none;
    }
    const bool spread = 2 * third_.most >= static_cast<Offset>(all);
    // This decides between an adjacency list and a weighted edge list. Edge lists rarely have
    // weights in only some rows, so a third number in only some rows marks an adjacency list. If
    // every row has one, those numbers must cover all nodes, which a weighted ring's would not.
    if (spread && (ragged ? weighted_ > 2 : lines_ >= kLeastTellingRows && third_.count == all))
      return Likeness::certain;
    return spread || ragged ? Likeness::possible : Likeness::none;
  }

 private:
  static constexpr size_t kMostKinds = 12;

  /// True if `column` and the third column together cover nearly every integer up to their maximum.
  bool leaves_no_gaps(const LabelColumn& column) const {
    const auto both = static_cast<Offset>(column.count + third_.count - column.thirds);
    return column.least >= 0 && both + both / 8 >= std::max(third_.most, column.most);
  }

  /// True if the third column could hold the other ends of edges that start in `column`.
  bool goes_with(const LabelColumn& column) const {
    return column.clashes == 0 && third_.count > 1 && 3 * third_.most > 2 * column.most &&
           leaves_no_gaps(column);
  }

  /// Counts the pairs of rows that have the same first label.
  size_t pairs_of_a_head() const {
    size_t pairs = 0;
    for (const size_t uses : first_.uses) pairs += uses > 1 ? uses * (uses - 1) / 2 : 0;
    return pairs;
  }

  bool has_repeated_pair() const {
    std::vector<std::pair<Index, Index>> pairs;
    pairs.reserve(lines_);
    for (const Edge& edge : list_.edges) pairs.emplace_back(edge.from, edge.to);
    std::sort(pairs.begin(), pairs.end());
    return std::adjacent_find(pairs.begin(), pairs.end()) != pairs.end();
  }

  const EdgeList& list_;
  size_t lines_;
  size_t weighted_;
  LabelColumn first_;
  LabelColumn second_;
  Values third_;
  size_t nodes_ = 0;  ///< how many distinct values of column 3 also occur in column 1 or 2
  size_t loops_ = 0;
};

}  // namespace

ThirdColumnHolds settle_third_column(EdgeRows& rows, const TableFile& file) {
  EdgeList& list = rows.list;
  const auto is_whole = [](const Edge& edge) { return is_count(edge.weight); };
  if (rows.has_header || rows.weighted == 0 || list.edges.size() < kLeastCheckedRows ||
      !file.options.columns.empty() || file.options.format ||
      !std::all_of(list.edges.begin(), list.edges.end(), is_whole))
    return ThirdColumnHolds::weights;
  const ThirdColumn third(rows);
  if (third.are_surely_tails()) return ThirdColumnHolds::tails;
  std::vector<std::string> others;
  Likeness most = Likeness::none;
  for (const auto& [likeness, advice] :
       {std::pair(third.as_tails(), spelled("edges", "typed") + " for 'head relation tail', or " +
                                        file.advice("columns", "1,3") + " to ignore its relations"),
        std::pair(third.as_partners_of_second(),
                  file.advice("columns", "2,3") + " to ignore the first column"),
        std::pair(third.as_neighbours(),
                  file.advice("format", "adjlist") + " for an adjacency list")}) {
    if (likeness != Likeness::none) others.push_back(advice);
    most = std::max(most, likeness);
  }
  if (most == Likeness::none) return ThirdColumnHolds::weights;
  list.advice = fmt::format("pass {}", fmt::join(others, ", or "));
  const std::string all = fmt::format("{}, or {} for 'source target weight'", list.advice,
                                      file.advice("columns", "1,2,3"));
  if (most == Likeness::certain)
    fail_at(file.path, 0, "the third column may hold nodes or weights: " + all);
  list.ambiguities.push_back("the weights look like nodes: " + all);
  return ThirdColumnHolds::weights;
}

}  // namespace fastalign
