#include <fastalign/pipeline/io/formats/xml_screen.hpp>

#include <fastalign/pipeline/io/text/input.hpp>

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <charconv>

namespace fastalign {
namespace {

constexpr size_t kNone = std::string_view::npos;
// What pugixml allocates.
constexpr size_t kNodeBytes = 64;
constexpr size_t kAttributeBytes = 40;

void check_references(const Text& text) {
  const std::string_view xml = text.content;
  for (size_t at = xml.find("&#"); at != kNone; at = xml.find("&#", at + 2)) {
    const bool hexadecimal = xml.substr(at + 2, 1) == "x";
    const char* digits = xml.data() + at + (hexadecimal ? 3 : 2);
    utf8proc_int32_t code = 0;
    const char* end =
        std::from_chars(digits, xml.data() + xml.size(), code, hexadecimal ? 16 : 10).ptr;
    if (end != digits && (code <= 0 || !utf8proc_codepoint_valid(code))) {
      fail_at(text.path, text.line_at(at),
              shown(xml.substr(at, end - xml.data() - at + 1)) + " is no character");
    }
  }
}

/// The > of the tag that opens at `at`, counting its attributes.
size_t end_of_tag(std::string_view xml, size_t at, size_t& attributes) {
  for (; at < xml.size(); ++at) {
    if (xml[at] == '>') return at;
    if (xml[at] != '"' && xml[at] != '\'') continue;
    ++attributes;
    at = xml.find(xml[at], at + 1);
    if (at == kNone) break;
  }
  return kNone;
}

}  // namespace

void screen_xml(const Text& text) {
  const std::string_view xml = text.content;
  size_t depth = 0;
  size_t nodes = 0;
  size_t attributes = 0;
  for (size_t at = xml.find('<'); at != kNone; at = xml.find('<', at)) {
    const std::string_view rest = xml.substr(at);
    if (at > 0 && xml[at - 1] != '>' && xml[at - 1] > ' ') ++nodes;  // text
    if (starts_with(rest, "<!--")) {
      at = xml.find("-->", at + 4);
    } else if (starts_with(rest, "<![CDATA[")) {
      ++nodes;
      at = xml.find("]]>", at);
    } else if (starts_with(rest, "<?")) {
      at = xml.find("?>", at);
    } else if (starts_with(rest, "<!ENTITY") || starts_with(rest, "<!ATTLIST")) {
      fail_at(text.path, text.line_at(at), "entities and defaults of a DOCTYPE are not read");
    } else if (starts_with(rest, "<!")) {
      ++at;
    } else if (starts_with(rest, "</")) {
      depth -= std::min<size_t>(depth, 1);
      ++at;
    } else {
      ++nodes;
      if (depth == kMostNesting) {
        fail_at(text.path, text.line_at(at),
                fmt::format("elements are nested deeper than the limit of {}", kMostNesting));
      }
      at = end_of_tag(xml, at, attributes);
      if (at != kNone && xml[at - 1] != '/') ++depth;
    }
  }
  check_references(text);
  require_memory_to_read(text.path, static_cast<double>(xml.size() + nodes * kNodeBytes +
                                                        attributes * kAttributeBytes));
}

}  // namespace fastalign
