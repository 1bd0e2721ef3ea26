#include <fastalign/pipeline/io/readings/readings.hpp>

#include <fastalign/pipeline/io/formats/graph_formats.hpp>
#include <fastalign/pipeline/io/tables/records.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/io/text/numbers.hpp>

#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <set>

namespace fastalign {
namespace {

/// Flags that have been tried on the file, with what they gave.
class Trials {
 public:
  Trials(Text& text, const TableFile& file) : text_(text), file_(file) {}

  /// Keeps the flag if the file, with its options changed so, gives a plausible graph.
  bool run(const std::string& flag, std::string_view meaning,
           const std::function<void(TableOptions&)>& change) {
    TableFile changed = file_;
    changed.options.format = Format::table;
    // Negative weights have advice of their own, once the layout is right.
    if (!takes_negative(changed.options.weights)) changed.options.weights = Weights::absolute;
    change(changed.options);
    const Format format = changed.options.format.value_or(Format::table);
    const auto read = format == Format::table
                          ? read_edge_table
                          : graph_formats().at(static_cast<size_t>(format)).read;
    const size_t remarks = text_.remarks.size();
    const std::optional<EdgeList> list = attempt(text_, [&] { return read(text_, changed); });
    const bool unheaded = std::count(text_.remarks.begin(), text_.remarks.end(), "no header") > 0;
    text_.remarks.resize(remarks);
    if (!list || list->edges.empty() || !doubt_about_nodes(*list).empty()) return false;
    const auto count = [&](const auto& test) -> size_t {
      return std::count_if(list->edges.begin(), list->edges.end(), test);
    };
    if (3 * count([](const Edge& edge) { return edge.from == edge.to; }) > list->edges.size())
      return false;
    std::string outcome = counted(list->labels.size(), "node");
    if (unheaded && !changed.options.header && first_edge_stands_alone(*list))
      outcome += "; add " + file_.advice("header", "yes") + " if the first row is one";
    if (changed.options.columns.empty() &&
        count([](const Edge& edge) { return edge.weight == 0; }) > 0)
      outcome += "; add " + file_.advice("weights", "none") + " to keep the edges of weight 0";
    kept_.push_back(fmt::format("{} {} ({})", flag, meaning, outcome));
    return true;
  }

  bool run(Format format, std::string_view meaning) {
    const std::string name(graph_formats().at(static_cast<size_t>(format)).name);
    return run(file_.advice("format", name), meaning,
               [format](TableOptions& options) { options.format = format; });
  }

  std::string advice() const {
    return kept_.empty() ? "" : fmt::format("pass {}", fmt::join(kept_, ", or "));
  }

 private:
  Text& text_;
  const TableFile& file_;
  std::vector<std::string> kept_;
};

std::optional<EdgeList> read_triples(Text& text, const TableFile& file) {
  TableFile triples = file;
  triples.options.columns = {"1", "3"};
  const size_t remarks = text.remarks.size();
  text.remarks.emplace_back("triples of head, relation and tail");
  std::optional<EdgeList> list = attempt(text, [&] { return read_edge_table(text, triples); });
  if (list && doubt_about_nodes(*list).empty()) {
    text.remarks.emplace_back(kDirectionsIgnored);
    return list;
  }
  text.remarks.resize(remarks);
  return std::nullopt;
}

std::set<std::string_view> words_of(std::string_view line) {
  const Cells words = split_at_any(line, " \t,;|");
  return {words.begin(), words.end()};
}

/// The lines up to which a title, or the counts of nodes and of edges, may run. A row that shares
/// words with those below it is data.
std::vector<size_t> possible_title_ends(const Text& text, const TableOptions& options) {
  Records records(text.head(), {kWholeLine, false, options.comments.value_or(true)});
  records.skip_to(options.skip_lines + 1);
  Record row;
  if (!records.next_data(row)) return {};
  std::vector<size_t> ends{row.line};
  std::set<std::string_view> own = words_of(row.text);
  const size_t count = own.size();
  for (size_t k = 0; records.next_data(row); ++k) {
    const std::set<std::string_view> words = words_of(row.text);
    if (k == 0 && count > 1 && words.size() == count &&
        std::none_of(words.begin(), words.end(), is_number))
      return {};
    if (k == 0 && count == 1 && words.size() == 1) ends.push_back(row.line);
    for (const std::string_view word : words) own.erase(word);
  }
  return count - own.size() < 2 ? ends : std::vector<size_t>();
}

/// Whether the first rows are all that keeps the rest from being edges or triples.
bool try_without_title(Text& text, const TableFile& file, Trials& trials) {
  for (const size_t line : possible_title_ends(text, file.options)) {
    TableFile below = file;
    below.options.skip_lines = line;
    if (survey_columns(text, below).triples) below.options.columns = {"1", "3"};
    if (trials.run(file.advice("skip_lines", std::to_string(line)), "to skip a title or counts",
                   [&](TableOptions& options) {
                     options.skip_lines = line;
                     options.columns = below.options.columns;
                   })) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<EdgeList> read_otherwise(Text& text, const TableFile& file, std::string& advice) {
  const bool free = !file.options.format;
  const Likeness neighbours = adjacency_list_likeness(text, file);
  if (free && neighbours == Likeness::certain) return read_adjacency_list(text, file);
  const ColumnSurvey survey = survey_columns(text, file);
  if (free && survey.triples) {
    if (std::optional<EdgeList> list = read_triples(text, file)) return list;
  }

  Trials trials(text, file);
  const bool is_titled = try_without_title(text, file, trials);
  for (const std::vector<std::string>& columns : survey.choices) {
    // Two columns of an adjacency list would lose most of its edges.
    if (is_titled || (survey.ragged && neighbours != Likeness::none)) break;
    trials.run(file.advice("columns", fmt::format("{}", fmt::join(columns, ","))),
               columns.size() == 2 ? "for the two nodes" : "for the two nodes and the weight",
               [&](TableOptions& options) { options.columns = columns; });
  }
  const bool has_other_pair = !survey.choices.empty() && survey.choices[0][1] == "2";
  if (survey.ends_in_nodes && !has_other_pair &&
      sif_likeness(text, file.options) != Likeness::none) {
    trials.run(Format::sif, "for 'source relation target...'");
  }
  if (neighbours != Likeness::none) trials.run(Format::adjacency_list, "for an adjacency list");
  if (matrix_likeness(text, file) != Likeness::none)
    trials.run(Format::matrix, "for an adjacency matrix");
  advice = trials.advice();
  return std::nullopt;
}

}  // namespace fastalign
