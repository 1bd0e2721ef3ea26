#include "io/formats/readers.hpp"

#include "io/formats/keyed/field_document.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace fastalign {
namespace {

constexpr Dialect kPajek{kBlanks, true, true};

class PajekParser {
 public:
  PajekParser(const Text& text, FieldDocument& document)
      : text_(text), records_(text.content, kPajek), document_(document) {}

  void parse() {
    while (records_.next_data(row_)) {
      if (starts_with(row_.cell(0), "*")) {
        begin_section(lower_case(row_.cell(0)));
      } else if (section_ == "*vertices") {
        read_vertex();
      } else if (section_ == "*edges" || section_ == "*arcs") {
        // The third cell is a weight, a keyword such as c for a colour, or a list of times.
        const std::string_view third = row_.cell(2);
        const bool word = starts_with(third, "[") || (!is_number(third) && row_.cells.size() > 3);
        add_edge(vertex(0), vertex(1), word ? "" : third);
      } else if (section_ == "*edgeslist" || section_ == "*arcslist") {
        for (size_t k = 1; k < row_.cells.size(); ++k) add_edge(vertex(0), vertex(k), "");
      } else if (section_ == "*matrix") {
        read_matrix_row();
      }
    }
    end_section();
    if (!has_vertices_) fail("the *Vertices line is missing");
    // Every vertex from 1 to the declared count is added, even if the file has no line for it.
    for (Offset number = 1; number <= vertices_; ++number) {
      const std::string id = std::to_string(number);
      const auto found = labels_.find(number);
      document_.begin(Item::node, found == labels_.end() ? 0 : found->second.second);
      document_.add("id", id, true);
      if (!labels_.empty())
        document_.add("label", found == labels_.end() ? id : found->second.first, false);
    }
  }

 private:
  void begin_section(const std::string& name) {
    end_section();
    const auto is_among = [&](std::initializer_list<std::string_view> names) {
      return std::find(names.begin(), names.end(), name) != names.end();
    };
    // A Pajek project file may have other sections after the network, such as *Partition. They are
    // skipped, along with the *Vertices line that each of them has.
    if (is_among({"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}) ||
        (name == "*vertices" && section_ == "*other")) {
      section_ = "*other";
      return;
    }
    section_ = name;
    if (name == "*network" || name == "*vertices") {
      if (has_vertices_) fail("a second network begins: save each in a file of its own");
      if (name == "*network") return;
      has_vertices_ = true;
      vertices_ = whole_number(1, "the number of vertices", 0, kMostDeclaredNodes);
      if (parse_integer(row_.cell(2)))
        first_mode_ = whole_number(2, "the size of the first mode", 0, vertices_);
    } else if (!is_among({"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"})) {
      fail(shown(row_.cell(0)) + " is no section of Pajek that can be read");
    } else if (!has_vertices_) {
      fail("the *Vertices line is missing");
    }
  }

  void end_section() {
    if (section_ == "*matrix" && matrix_entries_ != matrix_rows() * matrix_columns()) {
      fail(fmt::format("the matrix has {} entries, but needs {} x {}", matrix_entries_,
                       matrix_rows(), matrix_columns()));
    }
    matrix_entries_ = 0;
  }

  void read_vertex() {
    if (row_.bad_quote) fail("a quote is not closed, or text follows it");
    const Offset number = vertex(0);
    if (row_.cell(1).empty()) return;
    if (!labels_.try_emplace(number, row_.cells[1], row_.line).second) {
      fail(fmt::format("vertex {} has a second line", number));
    }
  }

  // The matrix of a bipartite ("two-mode") network has a row for each of the `first_mode_` vertices
  // on one side, and a column for each vertex on the other.
  Offset matrix_rows() const { return first_mode_ > 0 ? first_mode_ : vertices_; }
  Offset matrix_columns() const { return vertices_ - first_mode_; }

  void read_matrix_row() {
    for (const std::string_view cell : row_.cells) {
      if (matrix_entries_ == matrix_rows() * matrix_columns())
        fail("the matrix has too many entries");
      const Offset entry = matrix_entries_++;
      if (parse_plain_number(cell) == 0.0) continue;
      add_edge(1 + entry / matrix_columns(), 1 + first_mode_ + entry % matrix_columns(), cell);
    }
  }

  void add_edge(Offset from, Offset to, std::string_view weight) {
    // An edge in an *Arcs section or in a non-bipartite matrix makes the graph directed. This is
    // decided for each edge, since Pajek also writes *Arcs sections that are empty.
    document_.directed = document_.directed || starts_with(section_, "*arcs") ||
                         (section_ == "*matrix" && first_mode_ == 0);
    document_.begin(Item::edge, row_.line);
    document_.add("source", std::to_string(from), true);
    document_.add("target", std::to_string(to), true);
    if (!weight.empty()) document_.add("weight", weight, true);
  }

  Offset vertex(size_t cell) const { return whole_number(cell, "a vertex", 1, vertices_); }

  Offset whole_number(size_t cell, std::string_view what, Offset least, Offset most) const {
    return whole_number_at(text_.path, row_.line, row_.cell(cell), what, least, most);
  }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(text_.path, row_.line, cause); }

  const Text& text_;
  Records records_;
  FieldDocument& document_;
  Record row_;
  std::string section_;
  bool has_vertices_ = false;
  Offset vertices_ = 0;
  Offset first_mode_ = 0;
  Offset matrix_entries_ = 0;
  /// Maps a vertex's number to its label and the line that gives it.
  std::unordered_map<Offset, std::pair<std::string_view, size_t>> labels_;
};

}  // namespace

bool is_pajek(const Text& text) {
  // Pajek ignores title lines before *Vertices.
  constexpr size_t kMostTitleLines = 10;
  Records records(text.head(), kPajek);
  Record row;
  for (size_t k = 0; k <= kMostTitleLines && records.next_data(row); ++k) {
    const std::string word = lower_case(row.cell(0));
    if (word == "*vertices" || (k == 0 && word == "*network")) return true;
  }
  return false;
}

EdgeList read_pajek(Text& text, const TableFile& file) {
  FieldDocument document(text, "Pajek");
  PajekParser(text, document).parse();
  return read_keyed_graph(document, text, file);
}

}  // namespace fastalign
