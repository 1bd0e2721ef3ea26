#include "io/tables/table_layout.hpp"

#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace fastalign {
namespace {

using Rows = std::vector<Record>;

bool is_integer(std::string_view cell) { return parse_integer(cell).has_value(); }

bool has_number(const Rows& rows, size_t column) {
  return std::any_of(rows.begin(), rows.end(),
                     [column](const Record& row) { return is_number(row.cell(column)); });
}

bool has_value(const Rows& rows, size_t column) {
  return std::any_of(rows.begin(), rows.end(), [column](const Record& row) {
    return !row.cell(column).empty() && !marks_missing_value(row.cell(column));
  });
}

[[noreturn]] void ask_for_columns(const TableSource& source, size_t line, std::string_view cause) {
  if (source.advice) fail_at(source.file.path, line, fmt::format("{}: {}", cause, source.advice()));
  fail_at(source.file.path, line,
          fmt::format("{}: name the columns to read, with {}", cause,
                      source.file.advice("columns", "LIST")));
}

bool wants_relations(const TableSource& source) {
  return source.kind == TableKind::edges && source.file.options.has_relations;
}

/// Finds the column of edge types (relations) among `others`, the columns that hold no node. A
/// column with an ambiguous name counts only if the user asked for typed edges.
std::optional<size_t> relation_column(const TableSource& source, const Cells& names,
                                      const std::vector<size_t>& others) {
  for (const size_t k : others) {
    if (names_relation(names[k])) return k;
  }
  for (const size_t k : others) {
    if (wants_relations(source) && may_name_relation(names[k])) return k;
  }
  if (!wants_relations(source) || others.size() != 1 || names_weight(names[others[0]]))
    return std::nullopt;
  return others[0];
}

TableColumns stated_columns(const TableSource& source, const TableHeader& header,
                            const Rows& rows) {
  size_t width = header.cells.size();
  for (const Record& row : rows) width = std::max(width, row.cells.size());
  std::vector<size_t> chosen;
  for (const std::string& name : source.file.options.columns) {
    const auto named = std::find_if(header.cells.begin(), header.cells.end(), [&](auto cell) {
      return lower_case(cell) == lower_case(name);
    });
    const std::int64_t number = parse_integer(name).value_or(0);
    if (number < 1 && named == header.cells.end()) {
      fail_at(source.file.path, header.line, "no column is called " + shown(name));
    }
    chosen.push_back(number >= 1 ? number - 1 : named - header.cells.begin());
    if (chosen.back() >= width && width > 0) {
      fail_at(source.file.path, 0, fmt::format("there is no column {}, but only {}", name, width));
    }
  }
  std::optional<size_t> relation;
  if (wants_relations(source)) {
    if (chosen.size() < 3 || std::count(chosen.begin(), chosen.end(), chosen[1]) > 1) {
      fail_at(source.file.path, 0,
              source.file.advice("columns", "LIST") +
                  " must name a head, a relation, a tail and perhaps a weight, each once");
    }
    relation = chosen[1];
    chosen.erase(chosen.begin() + 1);
  }
  const size_t labels = label_count(source.kind);
  const bool attributes = source.kind == TableKind::attributes;
  const size_t most = source.kind == TableKind::edges ? 3 : labels;
  if (std::set(chosen.begin(), chosen.end()).size() != chosen.size() ||
      (attributes ? chosen.size() < 2 : chosen.size() < labels || chosen.size() > most)) {
    const char* weight = most > labels ? " and perhaps a weight" : "";
    fail_at(
        source.file.path, 0,
        fmt::format("{} must name {}{}, each once", source.file.advice("columns", "LIST"),
                    counted(labels, "label column"), attributes ? " and the attributes" : weight));
  }
  const auto split = chosen.begin() + static_cast<std::ptrdiff_t>(labels);
  return {{chosen.begin(), split}, {split, chosen.end()}, SIZE_MAX, relation, relation.has_value()};
}

TableColumns plain_columns(TableKind kind, const Rows& rows) {
  if (kind == TableKind::edges) return {{0, 1}, {2}, 3};
  if (kind == TableKind::pairs) return {{0, 1}, {}, 2};
  TableColumns columns{{0}, {}, 1};
  if (kind == TableKind::attributes && !rows.empty()) {
    columns.width = std::max<size_t>(rows[0].cells.size(), 2);
    columns.values.resize(columns.width - 1);
    std::iota(columns.values.begin(), columns.values.end(), 1);
  }
  return columns;
}

bool holds_each_node_once(const TableSource& source, const Rows& rows, size_t column) {
  std::set<std::string_view> seen;
  return source.known && all_in_column(rows, column, [&](std::string_view cell) {
           return source.known(0, cell) && seen.insert(cell).second;
         });
}

/// True if an attribute table's unnamed first column holds row numbers rather than the labels.
bool attributes_have_row_numbers(const TableSource& source, const TableHeader& header,
                                 const Rows& rows) {
  if (header.cells.size() < 3) return false;
  if (names_node(header.cells[1]) || !all_in_column(rows, 1, is_number)) return true;
  if (rows.size() > 2 && holds_each_node_once(source, rows, 1)) {
    ask_for_columns(source, header.line, "the labels may be in the first column or the second");
  }
  return false;
}

std::vector<size_t> label_columns(const TableSource& source, const TableHeader& header,
                                  const Rows& rows, size_t first) {
  const Cells& names = header.cells;
  const size_t left = names.size() - first;
  if (source.kind == TableKind::attributes) {
    // A first column that is unnamed or named like a node holds the labels, even if a later
    // attribute is called "label" or "source".
    if (is_unnamed(names[first]) || names_node(names[first])) return {first};
    const auto is_no_node = [&](auto cell) { return source.known && !source.known(0, cell); };
    if (!find_node_column(names) && all_in_column(rows, first, is_no_node)) {
      for (size_t k = first + 1; k < names.size(); ++k) {
        if (holds_each_node_once(source, rows, k)) return {k};
      }
    }
  }
  if (label_count(source.kind) == 1) return {find_node_column(names).value_or(first)};
  if (const auto named = find_node_columns(names)) return {named->first, named->second};
  const bool leads = left >= 2 && names_node(names[first]) && names_node(names[first + 1]);
  if (left == 3 && source.kind == TableKind::edges &&
      (names_relation(names[first + 1]) || (wants_relations(source) && !leads)))
    return {first, first + 2};
  // Three columns are read as 'node node weight' unless their names rule that out. The first name
  // goes through header_key(), which drops underscores, so that a name such as student_id is not
  // rejected by names_other_number() and may still hold nodes.
  const bool weighted = left == 3 && source.kind == TableKind::edges && !is_unnamed(names[first]) &&
                        !names_weight(names[first]) &&
                        !names_other_number(header_key(names[first])) &&
                        !names_weight(names[first + 1]) && has_number(rows, first + 2);
  if (left > 2 && !leads && !weighted) {
    const bool may_be_matrix = source.kind == TableKind::edges && left > 3 &&
                               has_number(rows, first + 1) && has_number(rows, first + 2);
    ask_for_columns(
        source, header.line,
        std::string("the header does not say which two columns hold nodes") +
            (may_be_matrix ? ", and an adjacency matrix is square, with no totals or remarks"
                           : ""));
  }
  return {first, first + 1};
}

/// True if a column with a name such as p has mostly values of at most 0.05. Otherwise it may hold
/// probabilities, which are valid weights.
bool holds_p_values(std::string_view name, const Rows& rows, size_t column) {
  const auto is_significant = [column](const Record& row) {
    return parse_number(row.cell(column)).value_or(1) <= 0.05;
  };
  return may_name_significance(name) &&
         2 * static_cast<size_t>(std::count_if(rows.begin(), rows.end(), is_significant)) >
             rows.size();
}

std::vector<size_t> weight_column(const Cells& names, const std::vector<size_t>& others,
                                  const Rows& rows) {
  for (const size_t k : others) {
    if (header_key(names[k]) == "weight") return {k};
  }
  for (const size_t k : others) {
    if (names_weight(names[k]) && has_number(rows, k)) return {k};
  }
  if (others.size() == 1 && !names_other_number(names[others[0]]) && has_number(rows, others[0]) &&
      !holds_p_values(names[others[0]], rows, others[0])) {
    return others;
  }
  return {};
}

}  // namespace

TableColumns choose_columns(const TableSource& source, const TableHeader& header,
                            const Rows& rows) {
  if (!source.file.options.columns.empty()) return stated_columns(source, header, rows);
  const Cells& names = header.cells;
  if (names.size() < label_count(source.kind)) {
    return wants_relations(source) ? TableColumns{{0, 2}, {3}, 4, 1, true}
                                   : plain_columns(source.kind, rows);
  }

  const bool numbered =
      names.size() > label_count(source.kind) && is_unnamed(names[0]) &&
      all_in_column(rows, 0, is_integer) &&
      (source.kind != TableKind::attributes || attributes_have_row_numbers(source, header, rows));
  const size_t first = numbered ? 1 : 0;
  TableColumns columns{label_columns(source, header, rows, first), {}, names.size()};
  std::vector<size_t> others;
  for (size_t k = first; k < names.size(); ++k) {
    if (k != columns.labels.front() && k != columns.labels.back()) others.push_back(k);
  }
  if (source.kind == TableKind::edges) {
    columns.relation = relation_column(source, names, others);
    columns.are_triples =
        columns.relation > columns.labels.front() && columns.relation < columns.labels.back();
    if (!columns.relation && wants_relations(source)) {
      ask_for_columns(source, header.line,
                      "the header does not say which column holds the relations");
    }
    // A column called "r" may mean relation (edge type) or correlation. If it holds numbers, it is
    // usually the latter, and is then read as edge weights.
    const bool is_weight =
        columns.relation && !wants_relations(source) && has_number(rows, *columns.relation) &&
        !(columns.are_triples && all_in_column(rows, *columns.relation, is_integer));
    if (is_weight) {
      columns.relation.reset();
      columns.are_triples = false;
    }
    others.erase(std::remove(others.begin(), others.end(), columns.relation), others.end());
    columns.values = weight_column(names, others, rows);
  }
  if (source.kind == TableKind::attributes) {
    std::copy_if(others.begin(), others.end(), std::back_inserter(columns.values),
                 [&](size_t k) { return has_value(rows, k); });
    if (columns.values.empty()) columns.values = others;
  }
  return columns;
}

}  // namespace fastalign
