#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign {

/// Removes a prefix such as "[json.exception.parse_error.101] ", which tells a user nothing.
inline std::string without_json_tag(std::string_view message) {
  if (message.rfind("[json.", 0) == 0) message.remove_prefix(message.find(' ') + 1);
  return std::string(message);
}

/// Shortens a JSON parser's error message for the user. It drops the "[json.exception...]" prefix
/// and truncates the rest, which may quote a long stretch of the file.
inline std::string plain_cause(std::string_view message) {
  constexpr size_t kLongestCause = 160;
  return without_json_tag(message).substr(0, kLongestCause);
}

/// Serialises the document as valid JSON, even if a path or a message in it is not UTF-8.
template <class Json = nlohmann::json>
std::string json_text(const Json& document, int indent = 1) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace fastalign
