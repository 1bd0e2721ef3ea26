#include <fastalign/pipeline/io/text/input.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/model/memory_limit.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>

namespace fastalign {
namespace {

constexpr size_t kMostShownBytes = 80;
constexpr size_t kMostShownNames = 4;
constexpr unsigned kChunkBytes = 1U << 16U;

[[noreturn]] void fail_to_read(const std::string& path) {
  fail_at(path, 0, "cannot read: " + std::generic_category().message(errno));
}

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

bool has_extension(const std::string& path, const std::string& extension) {
  const std::string name = lower_case(path);
  return ends_with(name, extension) || ends_with(name, extension + ".gz");
}

void require_unpacked_size(const std::string& path, size_t bytes) {
  if (bytes <= kMostTextBytes) return;
  fail_at(path, 0, "larger than the limit of " + format_bytes(kMostTextBytes) + ", unpacked");
}

void require_memory_to_read(const std::string& path, double bytes) {
  // Asking the system takes longer than reading a small file.
  constexpr double kNegligibleBytes = 16e6;
  if (bytes > kNegligibleBytes) require_memory(bytes, input_name(path) + ": reading it");
}

void require_memory_for_edges(const std::string& path, size_t edges) {
  // Both directions, as entries and in the two matrices that sorting them takes.
  constexpr double kBytesPerEdge = 2 * (sizeof(SparseEntry) + 2 * (sizeof(Index) + sizeof(double)));
  require_memory_to_read(path, kBytesPerEdge * static_cast<double>(edges));
}

std::string read_bytes(const std::string& path) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_read(path);
  // zlib passes through what is not gzipped.
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzdopen(descriptor, "rb"), gzclose);
  if (!file) throw std::bad_alloc();

  std::string bytes;
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    require_unpacked_size(path, status.st_size);
    bytes.reserve(status.st_size);
  }
  std::string chunk(kChunkBytes, '\0');
  for (int count = 0; (count = gzread(file.get(), chunk.data(), kChunkBytes)) > 0;) {
    require_unpacked_size(path, bytes.size() + count);
    bytes.append(chunk, 0, count);
  }
  int error = Z_OK;
  gzerror(file.get(), &error);
  if (error == Z_ERRNO) fail_to_read(path);
  if (error != Z_OK) fail_at(path, 0, "the gzip data is damaged or cut short");
  return bytes;
}

}  // namespace fastalign
