#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace fastalign::bench {

using Line = std::vector<std::string>;

/// Formats the lines as a table, leaving out columns that are empty below their heading. The first
/// and last columns are aligned left, and the others right.
std::string tabulate(const std::vector<Line>& lines);

/// Returns how many of `unit` make a second. Throws an InputError unless it is s, ms, us or ns.
double units_per_second(const std::string& unit);

/// Formats a time with three digits and a unit of a second or less, such as "12.3 ms".
std::string format_seconds(double seconds);
/// Formats a time with a unit from nanoseconds up to hours, such as "2.5 h".
std::string format_duration(double seconds);

// These functions format results for a terminal.

/// Summarises the results of one benchmark, which has a row for each repetition, in one line.
std::string outcome_of(const nlohmann::json& rows);

/// Returns a table for each experiment in a result file, such as the ablation.
std::string summary_of(const nlohmann::json& results);

}  // namespace fastalign::bench
