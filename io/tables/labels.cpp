#include "io/tables/labels.hpp"

#include "support/names.hpp"
#include "support/scramble.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace fastalign {
namespace {

constexpr size_t kLongestCompared = 200;
constexpr size_t kLongestNormalized = 1000;

std::string normalized(std::string_view label, utf8proc_uint8_t* (*form)(const utf8proc_uint8_t*)) {
  std::string given(label);
  // Long labels are not normalised, since ordering a run of accents takes quadratic time.
  if (given.size() > kLongestNormalized) return given;
  const std::unique_ptr<void, void (*)(void*)> result(
      form(reinterpret_cast<const utf8proc_uint8_t*>(given.c_str())), std::free);
  return result ? static_cast<const char*>(result.get()) : given;
}

/// Returns a key that is equal for labels that a person would take for the same. A spreadsheet
/// turns 007 into 7, pandas turns 7 into 7.0, and a typist may add a full stop.
std::string appearance(std::string_view label) {
  if (label.size() > 1 && label.back() == '.') label.remove_suffix(1);
  // A plain positive integer is returned as it is. Most numeric labels are of that kind, and
  // reformatting each would slow the reader.
  if (parse_integer(label).value_or(0) > 0 && label[0] != '0') return std::string(label);
  constexpr double kLargestExact = 0x1p53;
  const std::optional<double> number = parse_number(label);
  if (number && std::abs(*number) < kLargestExact) return fmt::format("{}", *number);
  return is_ascii(label) ? lower_case(label) : normalized(label, utf8proc_NFKC_Casefold);
}

template <class Tag>
Tag hash_tag(std::string_view key) {
  Tag tag{};
  tag.back() = static_cast<char>(std::min(key.size(), tag.size()));
  if (key.size() < tag.size()) {
    key.copy(tag.data(), key.size());
  } else {
    const size_t hash = std::hash<std::string_view>()(key);
    std::memcpy(tag.data(), &hash, sizeof hash);
  }
  return tag;
}

template <class Tag>
size_t hash_of(const Tag& tag) {
  std::uint64_t low = 0;
  std::uint32_t high = 0;
  static_assert(sizeof low + sizeof high == sizeof tag);
  std::memcpy(&low, tag.data(), sizeof low);
  std::memcpy(&high, tag.data() + sizeof low, sizeof high);
  // The bits are mixed with scramble() because it is inlined, whereas std::hash would cost a call.
  return scramble(low + high * 0x9E3779B97F4A7C15U);
}

}  // namespace

Labels::Labels(const Graph& graph) {
  for (Index node = 0; node < graph.nodes(); ++node) add(graph.label(node));
}

Index Labels::add(std::string_view label) {
  if (const std::optional<Index> node = find(label)) return *node;
  const Index node = size();
  if (2 * names_.size() >= slots_.size()) grow();
  std::string_view key = names_.emplace_back(label);
  if (!is_ascii(key)) {
    std::string composed = normalized(key, utf8proc_NFC);
    if (composed != key) key = composed_.emplace(node, std::move(composed)).first->second;
  }
  slots_[place_of(key)] = {hash_tag<Tag>(key), node};
  return node;
}

std::optional<Index> Labels::find(std::string_view label) const {
  if (slots_.empty()) return std::nullopt;
  Index node = slots_[place_of(label)].node;
  if (node < 0 && !is_ascii(label)) node = slots_[place_of(normalized(label, utf8proc_NFC))].node;
  return node < 0 ? std::nullopt : std::optional(node);
}

size_t Labels::place_of(std::string_view key) const {
  const Tag tag = hash_tag<Tag>(key);
  const size_t mask = slots_.size() - 1;
  for (size_t place = hash_of(tag) & mask;; place = (place + 1) & mask) {
    const auto& [found, node] = slots_[place];
    if (node < 0) return place;
    if (std::memcmp(found.data(), tag.data(), sizeof tag) != 0) continue;
    if (key.size() < tag.size()) return place;
    const auto composed = composed_.find(node);
    if (key == (composed == composed_.end() ? names_[node] : composed->second)) return place;
  }
}

void Labels::grow() {
  std::vector<Slot> slots(std::max<size_t>(2 * slots_.size(), 16));
  const size_t mask = slots.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.node < 0) continue;
    size_t place = hash_of(slot.tag) & mask;
    while (slots[place].node >= 0) place = (place + 1) & mask;
    slots[place] = slot;
  }
  slots_ = std::move(slots);
}

std::string Labels::hint(std::string_view label) const {
  if (label.size() > kLongestCompared) return {};
  const std::string key = appearance(label);
  const std::string* nearest = nullptr;
  size_t least = std::max<size_t>(key.size() / 2 + 1, 2);
  for (const std::string& name : names_) {
    const size_t distance = edit_distance(key, appearance(name), least);
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  return nearest == nullptr ? "" : "; the nearest label is " + shown(*nearest);
}

std::optional<std::pair<Index, Index>> Labels::lookalikes() const {
  Labels seen;
  for (Index node = 0; node < size(); ++node) {
    const Index earlier = seen.add(appearance(names_[node]));
    if (earlier != node) return std::pair(earlier, node);
  }
  return std::nullopt;
}

std::vector<std::string> labels_from_one(Index nodes) {
  std::vector<std::string> labels(nodes);
  for (Index node = 0; node < nodes; ++node) labels[node] = std::to_string(node + 1);
  return labels;
}

}  // namespace fastalign
