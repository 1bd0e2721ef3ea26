#pragma once

#include <fastalign/pipeline/io/text/text.hpp>

namespace fastalign {

/// Throws an InputError for what pugixml would misread, or fill the memory with before anyone could
/// object: nesting past the limit, too many elements, entities, and references to no character.
void screen_xml(const Text& text);

}  // namespace fastalign
