// Reads N-Triples, and N-Quads without their graph names. A node's label is its IRI without the
// angle brackets, or a blank node's own name.

#include "io/formats/readers.hpp"

#include "support/text/input.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace fastalign {
namespace {

constexpr std::string_view kSpaces = " \t";

/// Takes an IRI, a blank node or a literal off the front of the line. Returns nothing if there is
/// none.
std::string_view take_term(std::string_view& line) {
  size_t end = std::string_view::npos;
  if (starts_with(line, "<")) {
    end = line.find('>');
    if (end != std::string_view::npos) ++end;
  } else if (starts_with(line, "_:")) {
    end = std::min(line.find_first_of(" \t<\""), line.size());
    if (line[end - 1] == '.') --end;
  } else if (starts_with(line, "\"")) {
    size_t at = 1;
    while (at < line.size() && line[at] != '"') at += line[at] == '\\' ? 2 : 1;
    if (at >= line.size()) return {};
    // A quoted literal may be followed by a datatype (^^<...>) or a language tag (@en).
    end = starts_with(line.substr(at + 1), "^^<") ? line.find('>', at)
                                                  : line.find_first_of(" \t.", at);
    if (end != std::string_view::npos && line[end] == '>') ++end;
  }
  if (end == std::string_view::npos) return {};
  const std::string_view term = line.substr(0, end);
  line.remove_prefix(std::min(line.find_first_not_of(kSpaces, end), line.size()));
  return term;
}

/// Returns the subject, the predicate and the object, or nothing if the line is not a statement.
std::optional<std::array<std::string_view, 3>> statement_in(std::string_view line) {
  const std::array terms{take_term(line), take_term(line), take_term(line)};
  take_term(line);
  if (!starts_with(line, ".")) return std::nullopt;
  const std::string_view rest = trimmed(line.substr(1));
  if (terms[2].empty() || terms[0][0] == '"' || terms[1][0] != '<' ||
      !(rest.empty() || rest[0] == '#'))
    return std::nullopt;
  return terms;
}

/// Returns a term's label, and decodes any \uXXXX or \UXXXXXXXX in an IRI.
std::string label_of(std::string_view term) {
  if (term[0] != '<') return std::string(term);
  std::string label;
  for (term = term.substr(1, term.size() - 2); !term.empty();) {
    const size_t digits = starts_with(term, "\\u") ? 4 : starts_with(term, "\\U") ? 8 : 0;
    const char* const end = term.data() + std::min(2 + digits, term.size());
    utf8proc_int32_t code = 0;
    if (digits > 0 && term.size() >= 2 + digits &&
        std::from_chars(term.data() + 2, end, code, 16).ptr == end && code > ' ' &&
        utf8proc_codepoint_valid(code)) {
      std::array<utf8proc_uint8_t, 4> bytes{};
      label.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
      term.remove_prefix(2 + digits);
    } else {
      label += term[0];
      term.remove_prefix(1);
    }
  }
  return label;
}

/// Calls visit(number, line) for each line that is neither blank nor a comment, and stops when
/// `visit` returns false.
template <class Visit>
void for_each_statement(std::string_view content, const Visit& visit) {
  for (size_t number = 1; !content.empty(); ++number) {
    const size_t end = std::min(content.find('\n'), content.size());
    const std::string_view line = trimmed(content.substr(0, end));
    if (!line.empty() && line[0] != '#' && !visit(number, line)) return;
    content.remove_prefix(std::min(end + 1, content.size()));
  }
}

}  // namespace

bool is_n_triples(const Text& text) {
  bool found = false;
  for_each_statement(text.content, [&](size_t, std::string_view line) {
    found = statement_in(line).has_value();
    return false;
  });
  return found;
}

EdgeList read_n_triples(Text& text, const TableFile& file) {
  text.remarks.emplace_back("N-Triples");
  EdgeList list;
  size_t literals = 0;
  for_each_statement(text.content, [&](size_t number, std::string_view line) {
    if (number <= file.options.skip_lines) return true;
    const auto terms = statement_in(line);
    if (!terms || (*terms)[0] == "<>" || (*terms)[2] == "<>") {
      fail_at(
          text.path, number,
          fmt::format("N-Triples needs 'subject predicate object .', but found {}", shown(line)));
    }
    const auto [subject, predicate, object] = *terms;
    const Index head = list.labels.add(label_of(subject));
    if (object[0] == '"') {
      ++literals;
    } else {
      list.edges.push_back({head, list.labels.add(label_of(object))});
      list.relations.push_back(list.relation_names.add(label_of(predicate)));
    }
    list.first_line.resize(list.labels.size(), number);
    return true;
  });
  if (literals > 0)
    text.remarks.push_back(counted(literals, "statement") + " with a literal skipped");
  list.advice = "a node is called by its IRI, without the angle brackets";
  list.declare_directed();
  return list;
}

}  // namespace fastalign
