#include "support/text/text.hpp"

#include "support/arguments.hpp"
#include "support/text/input.hpp"

#include <fmt/ranges.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace fastalign {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view meaning;
};

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr std::array<Signature, 5> kByteOrderMarks{{{kUtf8Mark, "UTF-8"},
                                                    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                    {"\xFF\xFE", "UTF-16LE"},
                                                    {"\xFE\xFF", "UTF-16BE"}}};
constexpr std::array<Signature, 8> kBinaryFormats{
    {{"PK\x03\x04", "a zip archive: unpack it, or give a .npz file as a graph or alone"},
     {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook: save it as .xlsx or CSV"},
     {"\x93NUMPY",
      "a NumPy array, which is read only as a graph or as attributes: save it as a text table"},
     {"MATLAB 5.0 MAT", "a .mat file, which is read only as a graph or as a bundle"},
     {"MATLAB 7.3 MAT", "a .mat file, which is read only as a graph or as a bundle"},
     {"BZh91AY", "packed with bzip2: unpack it, or use gzip"},
     {"\xFD\x37zXZ", "packed with xz: unpack it, or use gzip"},
     {"\x28\xB5\x2F\xFD", "packed with zstd: unpack it, or use gzip"}}};

size_t line_after(std::string_view text) { return 1 + std::count(text.begin(), text.end(), '\n'); }

struct Conversion {
  std::string utf8;  ///< the converted text, up to the first invalid byte
  bool complete = true;
};

Conversion convert(const std::string& path, std::string& bytes, const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    fail_at(path, 0, fmt::format("unknown encoding {}: `iconv -l` lists them", shown(encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
  Conversion result;
  std::string chunk(size_t{1} << 16U, '\0');
  char* in = bytes.data();
  for (size_t left = bytes.size(); left > 0 && result.complete;) {
    char* out = chunk.data();
    size_t room = chunk.size();
    result.complete = iconv(handle, &in, &left, &out, &room) != SIZE_MAX || errno == E2BIG;
    result.utf8.append(chunk.data(), out);
  }
  return result;
}

/// Returns the encoding in <?xml ... encoding="..."?>. A declaration that can be read as ASCII is
/// not in UTF-16, whatever it claims.
std::string declared_encoding(std::string_view bytes) {
  if (!starts_with(bytes, "<?xml")) return {};
  const std::string_view declaration = bytes.substr(0, std::min<size_t>(bytes.find("?>"), 200));
  const size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return {};
  std::string_view name = declaration.substr(quote + 1);
  // A suffix after a slash, such as //IGNORE, would let iconv drop characters, so it is cut off.
  name = name.substr(0, name.find_first_of("\"'/"));
  const bool plain =
      std::all_of(name.begin(), name.end(), [](char c) { return c > ' ' && c <= 'z'; });
  return !plain || starts_with(lower_case(name), "utf") ? "" : std::string(name);
}

/// Returns the end of an error message that suggests the `encoding` option, or an empty string if
/// this kind of file has no such option.
std::string advice_on(const char* likely_encoding, Encodings choice) {
  if (choice == Encodings::unicode_only) return {};
  return fmt::format(", or name its encoding, as in {}", spelled("encoding", likely_encoding));
}

void decode(Text& text, std::string encoding, Encodings choice) {
  // A byte-order mark overrides the `encoding` option, which may be meant for other input files.
  const auto* mark =
      std::find_if(kByteOrderMarks.begin(), kByteOrderMarks.end(),
                   [&](const Signature& one) { return starts_with(text.content, one.start); });
  if (mark != kByteOrderMarks.end()) encoding = mark->meaning;
  if (encoding.empty() && is_ascii(text.content)) return;
  if (encoding.empty()) encoding = declared_encoding(text.content);
  if (encoding.empty()) encoding = "UTF-8";
  Conversion result = convert(text.path, text.content, encoding);
  if (!result.complete) {
    fail_at(text.path, line_after(result.utf8),
            fmt::format("not valid {} text: save it as UTF-8{}", encoding,
                        advice_on("Windows-1252", choice)));
  }
  text.content = std::move(result.utf8);
  std::string_view unmarked = text.content;
  while (starts_with(unmarked, kUtf8Mark)) unmarked.remove_prefix(kUtf8Mark.size());
  text.content.erase(0, text.content.size() - unmarked.size());
  if (encoding != "UTF-8") text.remarks.push_back(encoding);
}

void unify_line_endings(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t k = kept; k < text.size(); ++k) {
    if (text[k] != '\r') {
      text[kept++] = text[k];
    } else if (text[k + 1] != '\n' && text.compare(k + 1, 2, "\r\n") != 0) {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

void require_short_lines(const Text& text) {
  const std::string_view content = text.content;
  for (size_t begin = 0; content.size() - begin > kMostLineBytes;) {
    const size_t last = content.substr(begin, kMostLineBytes + 1).rfind('\n');
    if (last == std::string::npos) {
      fail_at(text.path, text.line_at(begin),
              fmt::format("the line is longer than the limit of {} bytes", kMostLineBytes));
    }
    begin += last + 1;
  }
}

std::string Text::note() const {
  return fmt::format("{}: {}", input_name(path), fmt::join(remarks, ", "));
}

std::string_view Text::head() const {
  constexpr size_t kHeadBytes = 65'536;
  const std::string_view start = std::string_view(content).substr(0, kHeadBytes);
  return start.size() == content.size() ? start : start.substr(0, start.rfind('\n'));
}

size_t Text::line_at(size_t offset) const {
  return line_after(std::string_view(content).substr(0, offset));
}

Text read_text(const std::string& path) {
  return decode_text(path, read_bytes(path), {}, Encodings::unicode_only);
}

Text decode_text(const std::string& path, std::string bytes, const std::string& encoding,
                 Encodings choice) {
  Text text{path, std::move(bytes), {}};
  for (const auto& [start, format] : kBinaryFormats) {
    if (starts_with(text.content, start)) fail_at(path, 0, fmt::format("this is {}", format));
  }
  decode(text, encoding, choice);
  // DOS ends a text file with this character.
  if (ends_with(text.content, "\x1A")) text.content.pop_back();
  unify_line_endings(text.content);
  if (const size_t zero = text.content.find('\0'); zero != std::string::npos) {
    fail_at(
        path, text.line_at(zero),
        "holds a zero byte, so is not UTF-8 text: save it as that" + advice_on("UTF-16LE", choice));
  }
  if (const size_t code = text.content.find("\x1B["); code != std::string::npos) {
    fail_at(path, text.line_at(code),
            "holds a terminal's colour codes: write it again without them");
  }
  if (starts_with(text.content, "```"))
    fail_at(path, 1,
            "begins with a Markdown code fence: remove that line, and the one that closes it");
  return text;
}

}  // namespace fastalign
