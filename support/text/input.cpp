#include "support/text/input.hpp"

#include "support/errors.hpp"
#include "support/memory_limit.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>

namespace fastalign {
namespace {

constexpr unsigned kChunkBytes = 1U << 16U;

[[noreturn]] void fail_to_read(const std::string& path) {
  fail_at(path, 0, "cannot read: " + std::generic_category().message(errno));
}

}  // namespace

bool has_extension(const std::string& path, const std::string& extension) {
  const std::string name = lower_case(path);
  return ends_with(name, extension) || ends_with(name, extension + ".gz");
}

void require_unpacked_size(const std::string& path, size_t bytes, size_t most) {
  if (bytes <= most) return;
  fail_at(path, 0,
          "larger than the limit of " + format_bytes(static_cast<double>(most)) + ", unpacked");
}

void require_memory_to_read(const std::string& path, double bytes) {
  // Small sizes are not checked, since querying the free memory takes longer than reading the file.
  constexpr double kNegligibleBytes = 16e6;
  if (bytes > kNegligibleBytes) require_memory(bytes, input_name(path) + ": reading it");
}

void require_memory_for_edges(const std::string& path, size_t edges) {
  // A graph stores each edge in both directions. This estimate allows each direction the room of
  // one (row, column, value) entry and two CSR entries.
  constexpr double kBytesPerEdge = 2 * (4 * sizeof(Index) + 3 * sizeof(double));
  require_memory_to_read(path, kBytesPerEdge * static_cast<double>(edges));
}

std::string read_bytes(const std::string& path, size_t most) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_read(path);
  // zlib reads a file that is not gzipped unchanged, so this handles plain files too.
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzdopen(descriptor, "rb"), gzclose);
  if (!file) throw std::bad_alloc();

  std::string bytes;
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    require_unpacked_size(path, status.st_size, most);
    bytes.reserve(status.st_size);
  }
  std::string chunk(kChunkBytes, '\0');
  for (int count = 0; (count = gzread(file.get(), chunk.data(), kChunkBytes)) > 0;) {
    require_unpacked_size(path, bytes.size() + count, most);
    bytes.append(chunk, 0, count);
  }
  int error = Z_OK;
  gzerror(file.get(), &error);
  if (error == Z_ERRNO) fail_to_read(path);
  if (error != Z_OK) fail_at(path, 0, "the gzip data is damaged or cut short");
  return bytes;
}

}  // namespace fastalign
