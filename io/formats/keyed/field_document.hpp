#pragma once

#include "io/formats/keyed/keyed_document.hpp"

#include <cstdint>

namespace fastalign {

/// Stores a graph file's nodes and edges as lists of named fields. The GML, JSON and Pajek parsers
/// fill it one node or edge at a time.
class FieldDocument : public KeyedDocument {
 public:
  FieldDocument(const Text& text, std::string_view format) : text_(text) { title = format; }

  /// Starts a new node or edge. If `line` is zero, errors give the item's number instead.
  void begin(Item kind, size_t line);
  /// Adds a field to the most recent node or edge.
  void add(std::string_view name, std::string_view value, bool numeric);

  /// Uses each node's field called `key`, instead of "id", as its id.
  void identify_by(std::string_view key);
  /// Treats the ends of edges as node indices from 0, which must all be valid. Nodes without ids
  /// get their indices as ids.
  void identify_by_place();

  size_t count(Item kind) const override { return items(kind).size(); }
  std::string_view required(Item kind, size_t item, const char* field) const override;
  std::optional<Index> position_of(size_t edge, const char* end) const override;
  std::optional<std::string> data(Item kind, size_t item, std::string_view name) const override;
  [[noreturn]] void fail(Item kind, size_t item, std::string_view cause) const override;

 private:
  struct Field {
    size_t start = 0;  ///< the value's offset in values_
    std::uint32_t size = 0;
    Index name = 0;
  };
  struct Span {
    size_t first = 0;  ///< the index in fields_ of the item's first field
    std::uint32_t size = 0;
    std::uint32_t line = 0;
  };

  const std::vector<Span>& items(Item kind) const { return kind == Item::node ? nodes_ : edges_; }
  /// Returns an empty string if the item has no field of that name.
  std::string_view value_of(Item kind, size_t item, std::string_view name) const;

  const Text& text_;
  Labels names_;
  std::string values_;
  std::vector<Field> fields_;
  std::vector<Span> nodes_;
  std::vector<Span> edges_;
  std::vector<std::string> places_;
  std::string id_key_ = "id";
  Item current_ = Item::node;
};

}  // namespace fastalign
