#pragma once

// Small operations on text, and the parts of messages.

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Throws an InputError that reads "PATH:LINE: CAUSE". A line of zero is left out.
[[noreturn]] void fail_at(const std::string& path, size_t line, std::string_view cause);

/// The path, or "standard input" for `-`.
std::string input_name(const std::string& path);

/// In quotes, cut short if long, and with control characters escaped, for a message.
std::string shown(std::string_view text);

/// Replaces the control characters that a terminal would act on with U+FFFD. Tabs and line feeds
/// stay.
std::string printable(std::string_view text);

/// The first few, each as shown() gives it, and the count of the rest.
std::string shown_list(const std::vector<std::string>& names);

/// Such as "1 edge" or "2 edges".
std::string counted(size_t count, std::string_view noun);

bool is_ascii(std::string_view text);

/// Of ASCII letters alone.
std::string lower_case(std::string_view text);

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

}  // namespace fastalign
