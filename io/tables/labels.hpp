#pragma once

#include "pipeline/problem/problem.hpp"

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace fastalign {

/// Numbers the labels of a graph in the order that they are added. Labels are text: 007 is not 7.
/// An accented letter is the same whether it is stored as one character or, as macOS does, as two.
class Labels {
 public:
  Labels() = default;
  explicit Labels(const Graph& graph);
  Labels(const Labels&) = delete;
  Labels& operator=(const Labels&) = delete;
  Labels(Labels&&) = default;
  Labels& operator=(Labels&&) = default;
  ~Labels() = default;

  /// Returns the label's node, and adds a node if the label is new.
  Index add(std::string_view label);
  std::optional<Index> find(std::string_view label) const;

  Index size() const { return static_cast<Index>(names_.size()); }
  const std::string& operator[](Index node) const { return names_[node]; }
  std::vector<std::string> names() const { return {names_.begin(), names_.end()}; }

  /// Returns a hint for an unknown label, such as "; the nearest label is 'x'". Returns an empty
  /// string if no label is close.
  std::string hint(std::string_view label) const;

  /// Finds two labels that differ only in case, or in how a number is written.
  std::optional<std::pair<Index, Index>> lookalikes() const;

 private:
  /// The key that a hash table slot stores. For a short label it is the label's bytes and length,
  /// and for a long label it is the label's hash.
  using Tag = std::array<char, 12>;
  struct Slot {
    Tag tag{};
    Index node = -1;
  };

  /// Returns the slot that holds the key, or else the empty slot where it belongs.
  size_t place_of(std::string_view key) const;
  void grow();

  std::deque<std::string> names_;
  /// The Unicode NFC form of each label that is not already in that form, by node.
  std::unordered_map<Index, std::string> composed_;
  // With open addressing, most look-ups cost one cache miss. With std::unordered_map, look-ups take
  // two thirds of the time to read a large graph.
  std::vector<Slot> slots_;
};

/// Returns the labels "1" to "n", for formats that number their nodes.
std::vector<std::string> labels_from_one(Index nodes);

}  // namespace fastalign
