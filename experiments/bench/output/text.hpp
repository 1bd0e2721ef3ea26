#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace fastalign::bench {

using Line = std::vector<std::string>;

/// Columns that are empty below their heading are left out. The first and the last are text.
std::string tabulate(const std::vector<Line>& lines);

/// Of Google Benchmark's s, ms, us and ns. Throws an InputError for any other.
double units_per_second(const std::string& unit);

/// Three digits and a unit of a second or less, such as "12.3 ms".
std::string format_seconds(double seconds);
/// The same, or such as "2.5 h".
std::string format_duration(double seconds);

// Results as text, for a terminal.

/// One line on the rows of one case.
std::string outcome_of(const nlohmann::json& rows);

/// A table for each study of a result file.
std::string summary_of(const nlohmann::json& results);

}  // namespace fastalign::bench
