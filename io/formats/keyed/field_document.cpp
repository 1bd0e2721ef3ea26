#include "io/formats/keyed/field_document.hpp"

#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

namespace fastalign {
namespace {

const char* word_for(Item kind) { return kind == Item::node ? "node" : "edge"; }

/// Appends a value. Throws an InputError if growing the list would exceed the available memory.
template <class Value>
void push_within_memory(std::vector<Value>& list, const Value& value, const std::string& path) {
  if (list.size() == list.capacity()) {
    require_memory_to_read(path, 2.0 * static_cast<double>(list.size() * sizeof(Value)));
  }
  list.push_back(value);
}

}  // namespace

void FieldDocument::begin(Item kind, size_t line) {
  current_ = kind;
  push_within_memory(kind == Item::node ? nodes_ : edges_,
                     {fields_.size(), 0, static_cast<std::uint32_t>(line)}, text_.path);
}

void FieldDocument::add(std::string_view name, std::string_view value, bool numeric) {
  const bool is_node = current_ == Item::node;
  push_within_memory(fields_,
                     {values_.size(), static_cast<std::uint32_t>(value.size()), names_.add(name)},
                     text_.path);
  values_ += value;
  ++(is_node ? nodes_ : edges_).back().size;
  if (name.empty() || (is_node ? name == "id" : name == "source" || name == "target")) return;
  DataKeys& keys = is_node ? node_keys : edge_keys;
  if (const auto key = keys.find(name); key != keys.end()) {
    key->second.numeric = key->second.numeric && numeric;
  } else {
    keys.emplace(name, DataKey{std::string(name), numeric});
  }
}

void FieldDocument::identify_by(std::string_view key) {
  id_key_ = key;
  node_keys.erase(id_key_);
}

void FieldDocument::identify_by_place() {
  for (size_t node = 0; node < nodes_.size(); ++node) places_.push_back(std::to_string(node));
  if (value_of(Item::node, 0, id_key_).empty()) made_up = MadeUpIds::all;
}

std::string_view FieldDocument::value_of(Item kind, size_t item, std::string_view name) const {
  const Span& span = items(kind)[item];
  std::string_view value;
  for (size_t k = span.first; k < span.first + span.size; ++k) {
    if (names_[fields_[k].name] != name) continue;
    const std::string_view found(values_.data() + fields_[k].start, fields_[k].size);
    if (!value.empty() && found != value)
      fail(kind, item, "there are two values of " + shown(name));
    value = found;
  }
  return value;
}

std::string_view FieldDocument::required(Item kind, size_t item, const char* field) const {
  const std::string_view value = value_of(kind, item, kind == Item::node ? id_key_.c_str() : field);
  if (kind == Item::node && !places_.empty() && made_up == MadeUpIds::all) return places_[item];
  if (value.empty()) fail(kind, item, fmt::format("the {} has no {}", word_for(kind), field));
  return value;
}

std::optional<Index> FieldDocument::position_of(size_t edge, const char* end) const {
  if (places_.empty()) return std::nullopt;
  return static_cast<Index>(parse_integer(required(Item::edge, edge, end)).value_or(0));
}

std::optional<std::string> FieldDocument::data(Item kind, size_t item,
                                               std::string_view name) const {
  const std::string_view value = trimmed(value_of(kind, item, name));
  return value.empty() ? std::nullopt : std::optional(std::string(value));
}

void FieldDocument::fail(Item kind, size_t item, std::string_view cause) const {
  const size_t line = items(kind)[item].line;
  if (line > 0) fail_at(text_.path, line, cause);
  fail_at(text_.path, 0, fmt::format("{} number {}: {}", word_for(kind), item + 1, cause));
}

}  // namespace fastalign
