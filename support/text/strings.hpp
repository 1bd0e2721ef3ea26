#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Throws an InputError that reads "PATH:LINE: CAUSE". A line of zero is left out.
[[noreturn]] void fail_at(const std::string& path, size_t line, std::string_view cause);

/// Returns the path, or "standard input" for `-`.
std::string input_name(const std::string& path);

/// Quotes text for a message, truncates it if it is long, and escapes its control characters.
std::string shown(std::string_view text);

/// Replaces the control characters that a terminal would act on with U+FFFD. Tabs and line feeds
/// stay.
std::string printable(std::string_view text);

/// Lists the first few names as shown() formats them, followed by the count of the rest.
std::string shown_list(const std::vector<std::string>& names);

/// Returns a count with its noun, as in "1 edge" or "2 edges".
std::string counted(size_t count, std::string_view noun);

bool is_ascii(std::string_view text);

/// Converts ASCII letters only, and leaves other bytes unchanged.
std::string lower_case(std::string_view text);

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

}  // namespace fastalign
