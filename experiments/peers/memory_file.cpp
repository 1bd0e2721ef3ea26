#include "experiments/peers/memory_file.hpp"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace fastalign::bench {
namespace {

[[noreturn]] void fail_to_share() {
  throw std::system_error(errno, std::generic_category(), "cannot exchange data with the peer");
}

}  // namespace

MemoryFile::MemoryFile() : descriptor_(memfd_create("peer", MFD_CLOEXEC)) {
  if (descriptor_ < 0) fail_to_share();
}

MemoryFile::~MemoryFile() { close(descriptor_); }

std::string MemoryFile::path() const {
  return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(descriptor_);
}

std::size_t MemoryFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_to_share();
  return status.st_size;
}

void MemoryFile::write(const void* data, std::size_t bytes) const {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = pwrite(descriptor_, static_cast<const char*>(data) + done, bytes - done,
                                 static_cast<off_t>(done));
    if (count <= 0) fail_to_share();
    done += count;
  }
}

void MemoryFile::read(void* data, std::size_t bytes, std::size_t offset) const {
  if (pread(descriptor_, data, bytes, static_cast<off_t>(offset)) != static_cast<ssize_t>(bytes)) {
    fail_to_share();
  }
}

std::string MemoryFile::tail(std::size_t most) const {
  const std::size_t whole = size();
  std::string text(std::min(whole, most), '\0');
  read(text.data(), text.size(), whole - text.size());
  return text;
}

}  // namespace fastalign::bench
