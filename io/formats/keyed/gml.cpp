#include "io/formats/readers.hpp"

#include "io/formats/keyed/field_document.hpp"
#include "support/text/input.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <utility>

namespace fastalign {
namespace {

/// Splits GML into brackets, words, and strings with their quotes.
class GmlTokens {
 public:
  explicit GmlTokens(std::string_view text) : rest_(text) {}

  /// Returns the next token, which is empty at the end. An unclosed string runs to the end.
  std::string_view next() {
    for (take(rest_.find_first_not_of(" \t\n")); starts_with(rest_, "#");
         take(rest_.find_first_not_of(" \t\n"))) {
      take(rest_.find('\n'));
    }
    if (starts_with(rest_, "\"")) return take(std::min(rest_.find('"', 1), rest_.size()) + 1);
    const auto ends_word = [](char c) {
      return c == ' ' || c == '\n' || c == '\t' || c == '[' || c == ']' || c == '"';
    };
    return take(
        std::max<size_t>(std::find_if(rest_.begin(), rest_.end(), ends_word) - rest_.begin(), 1));
  }

  size_t line() const { return line_; }

 private:
  std::string_view take(size_t bytes) {
    const std::string_view taken = rest_.substr(0, bytes);
    line_ += std::count(taken.begin(), taken.end(), '\n');
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view rest_;
  size_t line_ = 1;
};

bool is_gml_key(std::string_view token) {
  return !token.empty() &&
         (std::isalpha(static_cast<unsigned char>(token[0])) != 0 || token[0] == '_');
}

/// Returns the code point of the entity whose name stands between & and ;, or zero if it is
/// unknown.
utf8proc_int32_t entity_code(std::string_view name) {
  static const std::map<std::string_view, char> named{
      {"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}};
  // GML names the upper half of ISO 8859-1 as HTML does.
  constexpr utf8proc_int32_t kFirstLatin1 = 0xA0;
  static const Cells latin1 = split_at_any(
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
      "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
      "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave "
      "Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
      "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde "
      "ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ",
      " ");
  if (const auto found = std::find(latin1.begin(), latin1.end(), name); found != latin1.end())
    return kFirstLatin1 + static_cast<utf8proc_int32_t>(found - latin1.begin());
  if (!starts_with(name, "#")) return named.count(name) > 0 ? named.at(name) : 0;
  const bool hexadecimal = starts_with(name, "#x");
  name.remove_prefix(hexadecimal ? 2 : 1);
  utf8proc_int32_t code = 0;
  const char* end = name.data() + name.size();
  const bool whole = std::from_chars(name.data(), end, code, hexadecimal ? 16 : 10).ptr == end;
  return whole && code > 0 && utf8proc_codepoint_valid(code) ? code : 0;
}

std::string without_entities(std::string_view text) {
  constexpr size_t kLongestEntity = 12;
  std::string plain;
  for (size_t k = 0; k < text.size(); ++k) {
    const size_t size =
        text[k] == '&' ? text.substr(k, kLongestEntity).find(';') : std::string_view::npos;
    const utf8proc_int32_t code =
        size == std::string_view::npos ? 0 : entity_code(text.substr(k + 1, size - 1));
    if (code == 0) {
      plain += text[k];
      continue;
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    plain.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
    k += size;
  }
  return plain;
}

class GmlParser {
 public:
  GmlParser(const Text& text, FieldDocument& document)
      : text_(text), tokens_(text.content), document_(document) {}

  void parse() {
    for (std::string_view key = tokens_.next(); !key.empty(); key = tokens_.next()) {
      if (key == "]" && !open_.empty()) {
        open_.pop_back();
        continue;
      }
      if (!is_gml_key(key)) fail("expected a key of GML, but found " + shown(key));
      const std::string_view value = tokens_.next();
      if (value.empty() || value == "]") fail(shown(key) + " has no value");
      value == "[" ? open(key) : assign(key, value);
    }
    if (!open_.empty()) fail("the file ends before its lists are closed");
    if (!has_graph_) fail("the GML holds no 'graph ['");
  }

 private:
  bool in_graph(size_t depth) const { return open_.size() == depth && open_[0] == "graph"; }

  void open(std::string_view key) {
    if (open_.size() == kMostNesting) {
      fail(fmt::format("lists are nested deeper than the limit of {}", kMostNesting));
    }
    if (open_.empty() && key == "graph" && std::exchange(has_graph_, true)) {
      fail("a second graph begins: save each in a file of its own");
    }
    if (key == "node" || key == "edge") {
      if (in_graph(1)) {
        document_.begin(key == "node" ? Item::node : Item::edge, tokens_.line());
      } else if (open_.empty() || (in_graph(2) && is_item(open_[1]))) {
        fail(fmt::format("this {} is not directly inside the graph: a bracket is missing or extra",
                         key));
      }
    }
    open_.push_back(key);
  }

  static bool is_item(std::string_view key) { return key == "node" || key == "edge"; }

  void assign(std::string_view key, std::string_view value) {
    const bool quoted = value[0] == '"';
    if (quoted && (value.size() < 2 || value.back() != '"')) fail("a quote is not closed");
    if (in_graph(1) && key == "directed") document_.directed = value != "0";
    if (!in_graph(2) || !is_item(open_[1])) return;
    if (quoted)
      return document_.add(key, without_entities(value.substr(1, value.size() - 2)), false);
    document_.add(key, value, true);
  }

  [[noreturn]] void fail(std::string_view cause) const {
    fail_at(text_.path, tokens_.line(), cause);
  }

  const Text& text_;
  GmlTokens tokens_;
  FieldDocument& document_;
  std::vector<std::string_view> open_;  ///< the keys of the lists that are not yet closed
  bool has_graph_ = false;
};

}  // namespace

bool is_gml(const Text& text) {
  // Keys such as Creator and Version may come before the graph.
  constexpr size_t kMostLeadingKeys = 8;
  GmlTokens tokens(text.head());
  for (size_t k = 0; k < kMostLeadingKeys; ++k) {
    const std::string_view key = tokens.next();
    const std::string_view value = tokens.next();
    if (!is_gml_key(key) || value == "[") return key == "graph";
  }
  return false;
}

EdgeList read_gml(Text& text, const TableFile& file) {
  FieldDocument document(text, "GML");
  GmlParser(text, document).parse();
  return read_keyed_graph(document, text, file);
}

}  // namespace fastalign
