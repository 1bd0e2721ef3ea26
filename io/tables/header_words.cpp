#include "io/tables/header_words.hpp"

#include "support/text/input.hpp"

#include <algorithm>
#include <initializer_list>

namespace fastalign {
namespace {

using Words = std::initializer_list<std::string_view>;

constexpr size_t kLongestKey = 40;
// Only this many columns are searched for the two that hold an edge's nodes. The search is
// quadratic, and real edge tables are narrower.
constexpr size_t kMostPairedColumns = 200;

// These words in a header indicate a column of nodes. They are stripped from a name in this order,
// so a word must precede any of its prefixes, as "nodes" precedes "node".
const Words kNodeWords{"nodes",  "node",   "vertex",  "identifier", "ids",     "id",       "name",
                       "label",  "gene",   "protein", "interactor", "symbol",  "user",     "entity",
                       "person", "author", "item",    "graph",      "network", "official", "shared",
                       "column", "col",    "var",     "bodyid",     "rootid"};

struct Ends {
  std::string_view first;
  std::string_view second;
};

const std::initializer_list<Ends> kEnds{{"source", "target"},
                                        {"from", "to"},
                                        {"src", "dst"},
                                        {"src", "dest"},
                                        {"src", "tgt"},
                                        {"src", "trg"},
                                        {"start", "end"},
                                        {"source", "destination"},
                                        {"head", "tail"},
                                        {"left", "right"},
                                        {"bait", "prey"},
                                        {"origin", "destination"},
                                        {"first", "second"},
                                        {"parent", "child"},
                                        {"tf", "target"},
                                        {"regulator", "target"},
                                        {"sender", "receiver"},
                                        {"pre", "post"},
                                        {"presynaptic", "postsynaptic"},
                                        {"preneuron", "postneuron"}};

// These names are tried last, since they often mean something other than the ends of an edge.
const std::initializer_list<Ends> kLastEnds{
    {"subject", "object"}, {"subj", "obj"}, {"sub", "obj"}, {"uniqueida", "uniqueidb"}};

bool is_among(std::string_view key, Words words) {
  return std::find(words.begin(), words.end(), key) != words.end();
}

bool ends_in(std::string_view text, Words ends) {
  return std::any_of(ends.begin(), ends.end(), [&](auto end) { return ends_with(text, end); });
}

bool has_word(std::string_view cell, Words words) {
  const std::string name = lower_case(cell);
  const Cells parts = split_at_any(name, " _.-()");
  return std::any_of(parts.begin(), parts.end(), [&](auto part) { return is_among(part, words); });
}

/// Strips words such as "node" and "id" from both ends of a column name, so that "fromnodeid" gives
/// "from".
std::string_view without_node_words(std::string_view key) {
  for (size_t before = 0; before != key.size();) {
    before = key.size();
    for (const std::string_view word : kNodeWords) {
      if (starts_with(key, word)) key.remove_prefix(word.size());
      if (ends_with(key, word)) key.remove_suffix(word.size());
    }
  }
  return key;
}

std::string rest_of(std::string_view cell) {
  return std::string(without_node_words(header_key(cell).substr(0, kLongestKey)));
}

bool is_numbered_pair(std::string_view first, std::string_view second) {
  const std::string stem = shared_stem(first, second);
  // R calls its columns V1 and V2, or X1 and X2.
  return !stem.empty() && (without_node_words(stem).empty() || (first == "V1" || first == "X1") ||
                           (rest_of(first).size() == 1 && rest_of(second).size() == 1));
}

}  // namespace

std::string header_key(std::string_view cell) {
  std::string key = lower_case(cell);
  const auto is_punctuation = [](unsigned char c) {
    return c < 0x80 && !(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9');
  };
  key.erase(std::remove_if(key.begin(), key.end(), is_punctuation), key.end());
  return key;
}

bool names_node(std::string_view cell) {
  const std::string rest = rest_of(cell);
  if (rest.size() < header_key(cell).size() && is_among(rest, {"", "1", "2", "a", "b"}))
    return true;
  return std::any_of(kEnds.begin(), kEnds.end(),
                     [&](const Ends& ends) { return rest == ends.first || rest == ends.second; });
}

bool names_weight(std::string_view cell) {
  return is_among(header_key(cell),
                  {"weight", "weights", "edgeweight", "w", "wt", "combinedscore", "score",
                   "strength", "confidence", "value", "count", "synapses", "syncount"});
}

bool names_significance(std::string_view cell) {
  const std::string key = header_key(cell);
  // Negative logarithms of p-values are valid weights, so names with "log" are excluded.
  return key.find("log") == std::string::npos &&
         (is_among(key, {"padj", "adjp", "padjust", "padjusted", "adjustedp", "qval", "eval",
                         "evalue", "evalues", "expect", "bonferroni", "fwer"}) ||
          starts_with(key, "pval") || starts_with(key, "fdr") ||
          ends_in(key, {"pval", "pvals", "pvalue", "pvalues", "qvalue", "qvalues", "fdr"}) ||
          has_word(cell, {"evalue", "pvalue", "pval", "padj", "fdr"}));
}

bool names_distance(std::string_view cell) {
  const std::string key = header_key(cell);
  return key.find("distance") != std::string::npos || ends_in(key, {"dist", "dissimilarity"}) ||
         has_word(cell, {"dist", "cost"});
}

bool names_length(std::string_view cell) {
  return header_key(cell) == "traveltime" ||
         has_word(cell, {"length", "len", "km", "miles", "metres", "meters"});
}

bool may_name_significance(std::string_view cell) {
  return has_word(cell, {"p", "q", "e", "pv", "pr", "sig", "signif", "significance", "bh", "holm"});
}

bool names_relation(std::string_view cell) {
  const std::string key = header_key(cell);
  return starts_with(key, "relation") || starts_with(key, "predicate") ||
         is_among(key, {"r", "rel", "relid", "pred"});
}

bool may_name_relation(std::string_view cell) {
  const std::string key = header_key(cell);
  return starts_with(key, "interaction") || ends_with(key, "type") ||
         is_among(key, {"kind", "label", "key"});
}

bool names_other_number(std::string_view cell) {
  const std::string key = header_key(cell);
  return names_significance(cell) || ends_in(cell, {"_id", " id", "Id", "_ID", " ID"}) ||
         is_among(key,
                  {"id",        "edgeid",      "key",      "networkxkey", "index",    "rank",
                   "type",      "label",       "time",     "timestamp",   "unixtime", "datetime",
                   "createdat", "date",        "year",     "layer",       "sign",     "pmid",
                   "pubmed",    "taxid",       "relation", "predicate",   "rel",      "edgetype",
                   "etype",     "relationtype"});
}

bool names_row_number(std::string_view cell) {
  return has_word(cell, {"id", "index", "idx", "row", "no", "nr", "serial"}) ||
         ends_in(cell, {"Id", "ID"}) || is_among(header_key(cell), {"", "number", "rownumber"}) ||
         is_unnamed(cell);
}

bool marks_missing_value(std::string_view cell) {
  return is_among(header_key(cell), {"na", "null", "none"}) || cell == "?" || cell == "-";
}

bool is_unnamed(std::string_view cell) {
  return cell.empty() || cell == "Unnamed: 0" || cell == "...1";
}

std::string shared_stem(std::string_view first, std::string_view second) {
  std::string key1 = header_key(first);
  const std::string key2 = header_key(second);
  if (key1.size() != key2.size() || key1 == key2) return {};
  const size_t at = std::mismatch(key1.begin(), key1.end(), key2.begin()).first - key1.begin();
  const bool counts_on =
      (key1[at] == '1' && key2[at] == '2') || (key1[at] == 'a' && key2[at] == 'b');
  if (!counts_on || key1.substr(at + 1) != key2.substr(at + 1)) return {};
  return key1.erase(at, 1);
}

std::optional<std::pair<size_t, size_t>> find_node_columns(const Cells& header) {
  const size_t width = std::min(header.size(), kMostPairedColumns);
  std::vector<std::string> rests;
  for (size_t k = 0; k < width; ++k) rests.push_back(rest_of(header[k]));
  const auto find_ends = [&](const auto& all) -> std::optional<std::pair<size_t, size_t>> {
    for (const auto& [first, second] : all) {
      const size_t a = std::find(rests.begin(), rests.end(), first) - rests.begin();
      const size_t b = std::find(rests.begin(), rests.end(), second) - rests.begin();
      if (a < width && b < width) return std::pair(a, b);
    }
    return std::nullopt;
  };
  if (const auto ends = find_ends(kEnds)) return ends;
  for (size_t a = 0; a < width; ++a) {
    for (size_t b = 0; b < width; ++b) {
      if (is_numbered_pair(header[a], header[b])) return std::pair(a, b);
    }
  }
  return find_ends(kLastEnds);
}

std::optional<size_t> find_node_column(const Cells& header) {
  auto found = std::find_if(header.begin(), header.end(),
                            [](std::string_view cell) { return header_key(cell) == "id"; });
  if (found == header.end()) found = std::find_if(header.begin(), header.end(), names_node);
  if (found == header.end()) return std::nullopt;
  return found - header.begin();
}

}  // namespace fastalign
