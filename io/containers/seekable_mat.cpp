#include "io/containers/seekable_mat.hpp"

#include "io/containers/mat_stream.hpp"
#include "support/errors.hpp"
#include "support/text/strings.hpp"

#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace fastalign {
namespace {

bool is_regular_file(const std::string& path) {
  std::error_code error;
  return path != "-" && std::filesystem::is_regular_file(path, error);
}

struct Start {
  std::string bytes;  ///< the first bytes, decompressed
  bool gzipped = false;
};

/// Reads the first bytes of a regular file. Returns no bytes for a pipe, which can be read only
/// once.
Start file_start(const std::string& path) {
  if (!is_regular_file(path)) return {};
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
  if (!file) return {};
  std::string bytes(kMatHeaderBytes, '\0');
  bytes.resize(std::max(gzread(file.get(), bytes.data(), kMatHeaderBytes), 0));
  return {bytes, gzdirect(file.get()) == 0};
}

}  // namespace

std::string first_bytes_of(const std::string& path) { return file_start(path).bytes; }

bool is_plain_mat_file(const std::string& path) {
  const Start start = file_start(path);
  return !start.gzipped && mat_version(start.bytes) != MatVersion::other;
}

void with_seekable_mat(const std::string& path, std::string bytes,
                       const std::function<void(const std::string&)>& use) {
  if (is_plain_mat_file(path)) {
    std::string().swap(bytes);
    return use(path);
  }
  if (mat_version(bytes) == MatVersion::v7_3) {
    fail_at(path, 0, "a .mat file of version 7.3 cannot be gzipped or a pipe");
  }
  const std::unique_ptr<FILE, int (*)(FILE*)> file(fdopen(memfd_create("mat", MFD_CLOEXEC), "w"),
                                                   std::fclose);
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fflush(file.get()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot hold " + input_name(path));
  }
  std::string().swap(bytes);
  const std::string copy = "/proc/self/fd/" + std::to_string(fileno(file.get()));
  try {
    use(copy);
  } catch (const InputError& error) {
    const std::string line = error.what();
    throw InputError(starts_with(line, copy) ? input_name(path) + line.substr(copy.size()) : line);
  }
}

}  // namespace fastalign
