#include "support/text/json_file.hpp"

#include "support/errors.hpp"
#include "support/json_text.hpp"
#include "support/text/input.hpp"
#include "support/text/strings.hpp"
#include "support/text/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <array>
#include <vector>

namespace fastalign {
namespace {

/// Returns the length of a word such as NaN or -Infinity at the start of `text`, or 0.
size_t length_of_non_finite(std::string_view text) {
  // Older releases of Google Benchmark write the lower-case spellings.
  constexpr std::array<std::string_view, 4> kWords = {"Infinity", "NaN", "inf", "nan"};
  const size_t sign = text.front() == '-' ? 1 : 0;
  for (const std::string_view word : kWords) {
    if (starts_with(text.substr(sign), word)) return sign + word.size();
  }
  return 0;
}

}  // namespace

std::string read_json_text(const std::string& path, JsonLimits limits) {
  // Copying a value that is nested much deeper would overflow the stack.
  constexpr size_t kDeepest = 64;
  std::string text =
      decode_text(path, read_bytes(path, limits.bytes), {}, Encodings::unicode_only).content;
  std::string replaced;
  size_t copied = 0;
  std::vector<size_t> keys;  // the number of keys so far in each open object or list
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') {
      for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
    } else if (c == '[' || c == '{') {
      if (keys.size() == kDeepest)
        throw InputError(fmt::format("{}: it is nested too deeply, past the limit of {} levels",
                                     path, kDeepest));
      keys.push_back(0);
    } else if (c == ']' || c == '}') {
      if (!keys.empty()) keys.pop_back();
    } else if (c == ':') {
      if (!keys.empty() && ++keys.back() > limits.keys)
        throw InputError(
            fmt::format("{} has an object with more than the limit of {} keys", path, limits.keys));
    } else if (c == '-' || c >= 'A') {
      if (const size_t length = length_of_non_finite(std::string_view(text).substr(at))) {
        replaced.append(text, copied, at - copied).append("null");
        copied = at + length;
        at = copied - 1;
      }
    }
  }
  if (copied > 0) text = std::move(replaced.append(text, copied));
  return text;
}

nlohmann::json parse_json_text(std::string_view text, const std::string& path) {
  constexpr double kTreeBytesPerByte = 8;
  require_memory_to_read(path, kTreeBytesPerByte * static_cast<double>(text.size()));
  try {
    return nlohmann::json::parse(text);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view message = error.what();
    std::string cause = plain_cause(message);
    if (ends_with(message, "expected end of input")) {
      cause = "other text follows the JSON. --benchmark_out=FILE keeps a program's messages out";
    } else if (message.find("unexpected end of input") != std::string::npos ||
               message.find("missing closing quote") != std::string::npos) {
      cause = "it is empty or cut short, as when the program that wrote it is killed";
    } else if (const size_t start = text.find("\n{\n");
               start != std::string::npos && text.front() != '{') {
      cause =
          "other text comes before the JSON. --benchmark_out=FILE keeps a program's messages out";
    }
    throw InputError(fmt::format("{} is not valid JSON: {}", path, cause));
  }
}

nlohmann::json read_document(const std::string& path, JsonLimits limits) {
  return parse_json_text(read_json_text(path, limits), path);
}

}  // namespace fastalign
