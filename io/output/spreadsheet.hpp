#pragma once

// A spreadsheet evaluates =A1, and turns 007 into 7 and SEPT2 into a date, even if they are quoted.
// A leading apostrophe keeps each of them as text.

#include <string>
#include <string_view>

namespace fastalign {

/// Prefixes an apostrophe if a spreadsheet would evaluate or rewrite the label. A label that
/// already begins with one gets a second, so that removing the first always restores the label.
std::string guarded_for_spreadsheet(std::string_view label);

}  // namespace fastalign
