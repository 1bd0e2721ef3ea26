#pragma once

#include <string>
#include <vector>

namespace fastalign::bench {

using Line = std::vector<std::string>;

/// Columns that are empty below their heading are left out. The first and the last are text.
std::string tabulate(const std::vector<Line>& lines);

/// Three digits and a unit of a second or less, such as "12.3 ms".
std::string format_seconds(double seconds);
/// The same, or such as "2.5 h".
std::string format_duration(double seconds);

}  // namespace fastalign::bench
