#include "support/text/records.hpp"

#include "support/text/input.hpp"

#include <algorithm>
#include <array>

namespace fastalign {
namespace {

// These are the no-break space, the narrow no-break space, the zero-width space, the direction
// marks, the ideographic space, and the byte-order mark of a file that was appended.
constexpr std::array<std::string_view, 7> kWideSpaces{
    "\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x80\x8B", "\xE2\x80\x8E",
    "\xE2\x80\x8F", "\xE3\x80\x80", "\xEF\xBB\xBF"};

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

/// Returns the size in bytes of the white-space character at one end of `text`, or zero.
size_t space_at(std::string_view text, bool front) {
  if (text.empty()) return 0;
  const char edge = front ? text.front() : text.back();
  if (static_cast<unsigned char>(edge) < 0x80) return is_blank(edge) ? 1 : 0;
  for (const std::string_view space : kWideSpaces) {
    if (front ? starts_with(text, space) : ends_with(text, space)) return space.size();
  }
  return 0;
}

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (const size_t bytes = space_at(text, true)) text.remove_prefix(bytes);
  while (const size_t bytes = space_at(text, false)) text.remove_suffix(bytes);
  return text;
}

Cells split_at_any(std::string_view text, std::string_view marks) {
  Cells parts;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find_first_of(marks, at), text.size());
    if (end > at) parts.push_back(text.substr(at, end - at));
    at = end + 1;
  }
  return parts;
}

std::string delimiter_words(char delimiter) {
  switch (delimiter) {
    case '\t':
      return "tab-separated";
    case ',':
      return "comma-separated";
    case ';':
      return "semicolon-separated";
    case kBlanks:
      return "space-separated";
    case kWholeLine:
      return "one label a line";
    default:
      return "separated by " + shown({&delimiter, 1});
  }
}

bool Records::next(Record& record) {
  while (!rest_.empty()) {
    record.line = line_;
    record.text = first_line(rest_);
    const std::string_view start = trimmed(record.text);
    record.comment = dialect_.comments && (starts_with(start, "#") || starts_with(start, "%"));
    if (record.comment) rest_.remove_prefix(start.data() + 1 - rest_.data());
    split(record);
    skip_to(line_ + 1);
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    if (!record.cells.empty() || record.bad_quote) return true;
  }
  return false;
}

bool Records::next_data(Record& record) {
  while (next(record)) {
    if (!record.comment) return true;
  }
  return false;
}

void Records::skip_to(size_t line) {
  for (; line_ < line && !rest_.empty(); ++line_) {
    rest_.remove_prefix(std::min(first_line(rest_).size() + 1, rest_.size()));
  }
}

void Records::split(Record& record) {
  record.cells.clear();
  record.bad_quote = false;
  const bool ends_in_brace = ends_with(trimmed(record.text), "}");
  for (;;) {
    skip_padding();
    record.last_quoted = dialect_.quotes && !record.comment && starts_with(rest_, "\"");
    if (record.last_quoted) {
      record.cells.push_back(take_quoted(record));
    } else if (ends_in_brace && record.cells.size() == 2 && starts_with(rest_, "{")) {
      // The networkx library ends an edge's line with a Python dictionary such as {'weight': 2}. It
      // is kept as one cell even if it contains delimiters.
      record.cells.push_back(trimmed(first_line(rest_)));
      return;
    } else {
      record.cells.push_back(take_plain());
    }
    if (record.bad_quote || rest_.empty() || rest_.front() == '\n') return;
    if (dialect_.delimiter != kBlanks) rest_.remove_prefix(1);
  }
}

std::string_view Records::take_plain() {
  const char delimiter = dialect_.delimiter;
  const auto* end = std::find_if(rest_.begin(), rest_.end(), [delimiter](char c) {
    return c == '\n' || c == delimiter || (c == '\t' && delimiter == kBlanks);
  });
  const std::string_view cell = rest_.substr(0, end - rest_.begin());
  rest_.remove_prefix(cell.size());
  return trimmed(cell);
}

std::string_view Records::take_quoted(Record& record) {
  const std::string_view reach = rest_.substr(0, kMostLineBytes);
  size_t close = reach.find('"', 1);
  while (close != std::string_view::npos && reach.substr(close, 2) == "\"\"") {
    close = reach.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    record.bad_quote = true;
    return {};
  }
  const std::string_view cell = rest_.substr(1, close - 1);
  line_ += std::count(cell.begin(), cell.end(), '\n');
  rest_.remove_prefix(close + 1);
  const size_t before = rest_.size();
  skip_padding();
  const bool delimited = rest_.empty() || rest_.front() == '\n' ||
                         rest_.front() == dialect_.delimiter ||
                         (dialect_.delimiter == kBlanks && rest_.size() < before);
  record.bad_quote = !delimited;
  if (cell.find('"') == std::string_view::npos) return cell;
  std::string& plain = unescaped_.emplace_back();
  for (size_t k = 0; k < cell.size(); k += cell[k] == '"' ? 2 : 1) plain += cell[k];
  return plain;
}

void Records::skip_padding() {
  while (const size_t bytes = space_at(rest_, true)) {
    if (rest_.front() == '\t' && dialect_.delimiter == '\t') return;
    rest_.remove_prefix(bytes);
  }
}

}  // namespace fastalign
