#pragma once

#include "support/text/text.hpp"

#include <pugixml.hpp>

namespace fastalign {

/// Parses the text, and returns its root. Throws an InputError that names the line.
pugi::xml_node parse_xml(const Text& text, pugi::xml_document& document,
                         unsigned options = pugi::parse_default);

/// Without a namespace's prefix. Empty for text.
template <class NodeOrAttribute>
std::string_view tag_of(NodeOrAttribute named) {
  const std::string_view name = named.name();
  return name.substr(name.find(':') + 1);
}

/// The first with that tag, in any namespace.
pugi::xml_node child_of(pugi::xml_node element, std::string_view tag);

/// Comments and CDATA cut text into pieces, which this joins.
std::string text_of(pugi::xml_node element);

}  // namespace fastalign
