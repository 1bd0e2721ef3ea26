#include "io/containers/xml.hpp"

#include "support/text/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace fastalign {
namespace {

/// Refuses two things that pugixml accepts: entities and defaults in a DOCTYPE, which our readers
/// would misread, and nesting that is too deep for their recursion.
class LimitCheck final : public pugi::xml_tree_walker {
 public:
  explicit LimitCheck(const Text& text) : text_(text) {}

  bool for_each(pugi::xml_node& node) override {
    const auto refuse = [&](const std::string& cause) {
      fail_at(text_.path, text_.line_at(node.offset_debug()), cause);
    };
    if (node.type() == pugi::node_element && static_cast<size_t>(depth()) >= kMostNesting) {
      refuse(fmt::format("elements are nested deeper than the limit of {}", kMostNesting));
    }
    if (node.type() == pugi::node_doctype && (std::strstr(node.value(), "<!ENTITY") != nullptr ||
                                              std::strstr(node.value(), "<!ATTLIST") != nullptr)) {
      refuse("entities and defaults of a DOCTYPE are not read");
    }
    return true;
  }

 private:
  const Text& text_;
};

}  // namespace

pugi::xml_node parse_xml(const Text& text, pugi::xml_document& document, unsigned options) {
  const std::string& xml = text.content;
  // pugixml copies the text, and allocates up to this many bytes for each tag and each attribute.
  constexpr double kBytesPerNode = 64;
  const auto nodes =
      std::count_if(xml.begin(), xml.end(), [](char c) { return c == '<' || c == '='; });
  require_memory_to_read(
      text.path, static_cast<double>(xml.size()) + kBytesPerNode * static_cast<double>(nodes));
  const pugi::xml_parse_result result = document.load_buffer(
      xml.data(), xml.size(), options | pugi::parse_doctype, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const auto at = static_cast<size_t>(result.offset);
    const bool at_end = xml.find_first_not_of(" \t\n", at + 1) == std::string::npos;
    fail_at(text.path, text.line_at(at),
            "malformed XML: " + (at_end && result.status == pugi::status_end_element_mismatch
                                     ? "the file ends before its elements are closed"
                                     : lower_case(result.description())));
  }
  LimitCheck check(text);
  document.traverse(check);
  return document.document_element();
}

pugi::xml_node child_of(pugi::xml_node element, std::string_view tag) {
  return element.find_child([tag](pugi::xml_node child) { return tag_of(child) == tag; });
}

std::string text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node piece : element.children()) text += piece.value();
  return text;
}

}  // namespace fastalign
