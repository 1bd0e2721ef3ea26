#pragma once

#include "support/text/text.hpp"

#include <pugixml.hpp>

namespace fastalign {

/// Parses the text, and returns its root. Throws an InputError that names the line.
pugi::xml_node parse_xml(const Text& text, pugi::xml_document& document,
                         unsigned options = pugi::parse_default);

/// Returns the name without its namespace prefix. A text node has an empty name.
template <class NodeOrAttribute>
std::string_view tag_of(NodeOrAttribute named) {
  const std::string_view name = named.name();
  return name.substr(name.find(':') + 1);
}

/// Returns the first child with that tag, in any namespace.
pugi::xml_node child_of(pugi::xml_node element, std::string_view tag);

/// Returns an element's text, joining the pieces into which comments and CDATA sections split it.
std::string text_of(pugi::xml_node element);

}  // namespace fastalign
