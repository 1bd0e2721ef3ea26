#include <fastalign/pipeline/io/problem/attribute_table.hpp>

#include <fastalign/pipeline/io/text/input.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

struct AttributeRows {
  std::vector<double> values;  ///< in the file's order
  std::vector<Offset> start;   ///< of each node's values, or -1
};

void read_attribute_rows(Table& table, Labels& labels, bool may_add, AttributeRows& rows) {
  const auto width = static_cast<Offset>(table.value_count());
  while (table.next()) {
    const std::string_view label = table.label(0);
    if (width == 0) table.fail("no column of numbers follows the label");
    if (!may_add && !labels.find(label)) {
      table.fail(fmt::format("unknown label {}{}{}", shown(label), labels.hint(label),
                             table.header_hint()));
    }
    const Index node = labels.add(label);
    rows.start.resize(labels.size(), -1);
    const auto start = static_cast<Offset>(rows.values.size());
    for (Offset k = 0; k < width; ++k) {
      rows.values.push_back(table.number(table.value(k), "attribute"));
    }
    if (rows.start[node] >= 0 && !std::equal(rows.values.begin() + start, rows.values.end(),
                                             rows.values.begin() + rows.start[node])) {
      table.fail(fmt::format("node {} has a second, different row of attributes", shown(label)));
    }
    rows.start[node] = start;
  }
  rows.start.resize(labels.size(), -1);
}

}  // namespace

Attributes read_attribute_table(Table& table, Text& text, Labels& labels, bool may_add) {
  const Index before = labels.size();
  AttributeRows rows;
  read_attribute_rows(table, labels, may_add, rows);

  Attributes attributes{static_cast<Index>(table.value_count()), {}};
  attributes.values.reserve(rows.values.size());
  for (Index node = 0; node < labels.size(); ++node) {
    if (rows.start[node] < 0) {
      Labels unmatched;
      for (Index extra = before; extra < labels.size(); ++extra) unmatched.add(labels[extra]);
      fail_at(text.path, 0,
              fmt::format("no row for node {} ({} in all without one){}", shown(labels[node]),
                          std::count(rows.start.begin(), rows.start.end(), -1),
                          unmatched.hint(labels[node])));
    }
    const auto begin = rows.values.begin() + rows.start[node];
    attributes.values.insert(attributes.values.end(), begin, begin + attributes.width);
  }
  text.remarks.push_back(counted(attributes.width, "attribute"));
  return attributes;
}

}  // namespace fastalign
