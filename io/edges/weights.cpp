#include "io/edges/weights.hpp"

#include "io/tables/header_words.hpp"
#include "io/tables/table_options.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

/// Returns the median magnitude of the non-zero weights, or 1 if there are none.
double median_magnitude(const std::vector<Edge>& edges) {
  std::vector<double> weights;
  for (const Edge& edge : edges) {
    if (edge.weight != 0) weights.push_back(std::abs(edge.weight));
  }
  if (weights.empty()) return 1;
  const auto middle = weights.begin() + static_cast<std::ptrdiff_t>(weights.size() / 2);
  std::nth_element(weights.begin(), middle, weights.end());
  return *middle;
}

void remove_signs(std::vector<Edge>& edges, Weights choice, Text& text) {
  const auto is_negative = [](const Edge& edge) { return edge.weight < 0; };
  const size_t count = std::count_if(edges.begin(), edges.end(), is_negative);
  if (count == 0) return;
  if (choice == Weights::positive) {
    edges.erase(std::remove_if(edges.begin(), edges.end(), is_negative), edges.end());
    text.remarks.push_back(fmt::format("{} of negative weight dropped", count));
    return;
  }
  for (Edge& edge : edges) edge.weight = std::abs(edge.weight);
  text.remarks.push_back("magnitudes of " + counted(count, "negative weight"));
}

/// Turns each distance d into the weight 1 / (1 + d / median). Dividing by the median removes the
/// unit, and a distance of zero stays an edge.
void convert_distances(std::vector<Edge>& edges, Text& text) {
  const double median = median_magnitude(edges);
  for (Edge& edge : edges) edge.weight = 1 / (1 + edge.weight / median);
  text.remarks.push_back(
      fmt::format("each distance d made a weight of 1 / (1 + d / {:g})", median));
}

/// Turns each p-value into the weight 1 − log10 p, so that p = 1 stays an edge. A p-value that was
/// rounded to 0 is treated as the smallest positive one.
void convert_p_values(std::vector<Edge>& edges, Text& text) {
  double least = 1;
  for (const Edge& edge : edges) {
    if (edge.weight > 0) least = std::min(least, edge.weight);
  }
  for (Edge& edge : edges) edge.weight = 1 - std::log10(std::clamp(edge.weight, least, 1.0));
  text.remarks.emplace_back("each p-value made a weight of 1 − log10 p");
}

/// Decides whether the edges' values are ordinary weights, distances, p-values or timestamps, from
/// the name of their column or else from their range.
Weights detected_weights(const EdgeList& list, const TableFile& file, Text& text) {
  const std::vector<Edge>& edges = list.edges;
  const Weights named = weights_called(list.weight_name);
  if (named != Weights::given || list.declares_nodes || edges.size() < kLeastCheckedRows)
    return named;
  const bool is_called_weight = names_weight(list.weight_name);
  if (!is_called_weight && std::all_of(edges.begin(), edges.end(), [](const Edge& edge) {
        return is_unix_time(edge.weight);
      })) {
    text.remarks.emplace_back("the values look like times");
    return Weights::none;
  }
  // Ordinary edge weights, even small ones, lie within a few orders of magnitude of each other,
  // whereas p-values usually span many.
  double least = HUGE_VAL;
  double most = 0;
  for (const Edge& edge : edges) {
    if (edge.weight > 0) least = std::min(least, edge.weight);
    most = std::max(most, edge.weight);
  }
  if (most > (is_called_weight ? 1e8 : 1e3) * least &&
      look_like_p_values(edges.size(), [&](size_t k) { return edges[k].weight; })) {
    fail_at(
        text.path, 0,
        fmt::format("the weights look like p-values, of which the smallest would be the weakest "
                    "edges: pass {} to convert them, {} if they are strengths, or {}",
                    file.advice("weights", "pvalue"), file.advice("weights", "given"),
                    file.advice("weights", "none")));
  }
  return Weights::given;
}

}  // namespace

std::string weight_fault(double weight, const TableFile& file) {
  if (!std::isfinite(weight)) return "is not finite";
  if (weight >= 0 || takes_negative(file.options.weights)) return {};
  return fmt::format(
      "is negative: pass {} for magnitudes, {} to drop such edges, or {} to ignore the weights",
      file.advice("weights", "absolute"), file.advice("weights", "positive"),
      file.advice("weights", "none"));
}

std::string take_weight(std::string_view cell, Edge& edge, const TableFile& file) {
  const std::optional<double> value = parse_plain_number(cell);
  const std::string why = value ? weight_fault(*value, file) : "is not a number";
  if (why.empty()) edge.weight = *value;
  if (why.empty() || file.options.weights == Weights::none) return {};
  return fmt::format("weight {} {}", shown(cell), why);
}

void fill_missing_weights(std::vector<Edge>& edges, const std::vector<size_t>& missing,
                          Text& text) {
  if (missing.empty() || missing.size() == edges.size()) return;
  for (const size_t k : missing) edges[k].weight = 0;
  const double typical = median_magnitude(edges);
  for (const size_t k : missing) edges[k].weight = typical;
  text.remarks.push_back(fmt::format("{} taken as the median, {:g}",
                                     counted(missing.size(), "missing weight"), typical));
}

Weights weights_called(std::string_view name) {
  if (names_significance(name)) return Weights::pvalue;
  return names_distance(name) || names_length(name) ? Weights::distance : Weights::given;
}

void apply_weights(std::vector<Edge>& edges, Weights choice, Text& text) {
  switch (choice) {
    case Weights::automatic:
    case Weights::given:
      return;
    case Weights::none:
      for (Edge& edge : edges) edge.weight = 1;
      text.remarks.emplace_back("weights ignored");
      return;
    case Weights::absolute:
    case Weights::positive:
      return remove_signs(edges, choice, text);
    case Weights::distance:
      return convert_distances(edges, text);
    case Weights::pvalue:
      return convert_p_values(edges, text);
  }
}

void settle_weights(EdgeList& list, const TableFile& file, Text& text) {
  const Weights asked = file.options.weights;
  if (asked != Weights::none) fill_missing_weights(list.edges, list.missing_weights, text);
  if (asked == Weights::positive && !list.relations.empty()) {
    size_t kept = 0;
    for (size_t k = 0; k < list.edges.size(); ++k) {
      if (list.edges[k].weight >= 0) list.relations[kept++] = list.relations[k];
    }
    list.relations.resize(kept);
  }
  apply_weights(list.edges,
                asked == Weights::automatic ? detected_weights(list, file, text) : asked, text);
}

}  // namespace fastalign
