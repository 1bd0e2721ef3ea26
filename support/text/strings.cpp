#include "support/text/strings.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr size_t kMostShownBytes = 80;
constexpr size_t kMostShownNames = 4;

}  // namespace

void fail_at(const std::string& path, size_t line, std::string_view cause) {
  throw InputError(line == 0 ? fmt::format("{}: {}", input_name(path), cause)
                             : fmt::format("{}:{}: {}", input_name(path), line, cause));
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string shown(std::string_view text) {
  std::string result = "'";
  while (!text.empty()) {
    if (result.size() > kMostShownBytes) return result + "...'";
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length =
        utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(text.size()), &code);
    // Names in binary files need not be UTF-8, but messages must be.
    if (code == '\t' || code == '\n') {
      result += code == '\t' ? "\\t" : "\\n";
    } else if (length < 0 || code < 0x20 || code == 0x7F) {
      result += fmt::format("\\x{:02x}", bytes[0]);
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
  }
  return result + "'";
}

std::string printable(std::string_view text) {
  std::string result;
  for (size_t k = 0; k < text.size(); ++k) {
    const auto byte = static_cast<unsigned char>(text[k]);
    // U+0080 to U+009F are controls too.
    const bool is_c1 = byte == 0xC2 && k + 1 < text.size() &&
                       (static_cast<unsigned char>(text[k + 1]) & 0xE0U) == 0x80;
    if (is_c1 || byte == 0x7F || (byte < 0x20 && byte != '\t' && byte != '\n')) {
      result += "\xEF\xBF\xBD";
      k += is_c1 ? 1 : 0;
    } else {
      result += text[k];
    }
  }
  return result;
}

std::string shown_list(const std::vector<std::string>& names) {
  std::string list;
  for (size_t k = 0; k < names.size(); ++k) {
    if (k == kMostShownNames) return fmt::format("{} and {} more", list, names.size() - k);
    list += (k == 0 ? "" : " ") + shown(names[k]);
  }
  return list;
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

}  // namespace fastalign
