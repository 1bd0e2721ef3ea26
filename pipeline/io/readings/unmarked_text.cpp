#include <fastalign/pipeline/io/readings/readings.hpp>

#include <fastalign/pipeline/io/formats/weights.hpp>
#include <fastalign/pipeline/io/tables/table_layout.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/io/text/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// A matrix that is read as rows of edges gives nodes such as 0 and 1, and little but self-loops.
bool has_entries_for_nodes(const EdgeList& list) {
  const size_t loops = std::count_if(list.edges.begin(), list.edges.end(),
                                     [](const Edge& edge) { return edge.from == edge.to; });
  const bool binary = list.labels.size() == 2 && list.labels.find("0") && list.labels.find("1");
  return list.edges.size() > 3 && (binary || 2 * loops >= list.edges.size());
}

EdgeList read_doubtful_matrix(Text& text, const TableFile& file, size_t remarks) {
  text.remarks.resize(remarks);
  try {
    return read_matrix_text(text, file);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}; this looks like a matrix, but if two of its columns hold nodes, name them with {}",
        error.what(), file.advice("columns", "LIST")));
  }
}

/// Its counts, and each edge at both of its ends, are as good as a signature.
std::optional<EdgeList> read_if_metis(Text& text, const TableFile& file) {
  TableFile any_sign = file;
  if (!takes_negative(file.options.weights)) any_sign.options.weights = Weights::absolute;
  std::optional<EdgeList> list = attempt(text, [&] { return read_metis(text, any_sign); });
  const auto is_refused = [&](const Edge& edge) {
    return !weight_fault(edge.weight, file).empty();
  };
  if (list && std::any_of(list->edges.begin(), list->edges.end(), is_refused))
    return read_metis(text, file);
  return list;
}

EdgeList read_rows_or_otherwise(Text& text, const TableFile& file, bool may_be_matrix) {
  const size_t remarks = text.remarks.size();
  EdgeRows rows;
  try {
    rows = read_edge_rows(text, file);
  } catch (const InputError& error) {
    if (!file.options.columns.empty()) throw;
    text.remarks.resize(remarks);
    std::string advice;
    if (std::optional<EdgeList> list = read_otherwise(text, file, advice)) return std::move(*list);
    // Other errors name their own remedy.
    if (dynamic_cast<const ShapeError*>(&error) == nullptr) throw;
    if (may_be_matrix) {
      TableFile leading = file;
      leading.options.columns = {"1", "2"};
      const auto list = attempt(text, [&] { return read_edge_table(text, leading); });
      if (list && has_entries_for_nodes(*list)) return read_doubtful_matrix(text, file, remarks);
    }
    if (advice.empty())
      advice = fmt::format("mend the file, or see {} and {}", file.advice("columns", "LIST"),
                           file.advice("delimiter", "NAME"));
    throw InputError(fmt::format("{}: {}", error.what(), advice));
  }
  if (may_be_matrix && has_entries_for_nodes(rows.list))
    return read_doubtful_matrix(text, file, remarks);
  settle_counts(rows, text, file, remarks);
  settle_third_column(rows, file);
  return std::move(rows.list);
}

}  // namespace

EdgeList read_unmarked_text(Text& text, const TableFile& file) {
  if (std::optional<EdgeList> list = read_known_layout(text, file)) return std::move(*list);
  const TableOptions& options = file.options;
  if (options.format || options.columns.size() > 1)
    return read_rows_or_otherwise(text, file, false);
  if (std::optional<EdgeList> list = read_if_metis(text, file)) return std::move(*list);
  if (std::optional<EdgeList> list = read_multiline_adjacency(text, file)) return std::move(*list);
  if (has_node_colons(text)) return read_adjacency_list(text, file);
  const Likeness matrix = matrix_likeness(text, file);
  if (matrix == Likeness::certain) return read_matrix_text(text, file);
  try {
    return read_rows_or_otherwise(text, file, matrix == Likeness::possible);
  } catch (const InputError&) {
    if (!has_extension(text.path, ".metis") && !has_extension(text.path, ".graph")) throw;
    // What is wrong with it as METIS says more.
    Record first;
    Records(text.head(), {}).next_data(first);
    if (!parse_integer(first.cell(0)) || !parse_integer(first.cell(1))) throw;
    return read_metis(text, file);
  }
}

}  // namespace fastalign
