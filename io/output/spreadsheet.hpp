#pragma once

// A spreadsheet runs =A1, and turns 007 into 7 and SEPT2 into a date, quoted or not. An apostrophe
// in front keeps each of them text.

#include <string>
#include <string_view>

namespace fastalign {

/// With an apostrophe in front if a spreadsheet would run or rewrite it. A label that begins with
/// one gets a second, so that taking the first away always gives the label back.
std::string guarded_for_spreadsheet(std::string_view label);

}  // namespace fastalign
