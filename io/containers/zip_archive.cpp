#include "io/containers/zip_archive.hpp"

#include "support/text/input.hpp"

#include <zip.h>

#include <algorithm>

namespace fastalign {

ZipArchive::ZipArchive(std::string path, std::string_view bytes)
    : path_(std::move(path)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_ == nullptr) {
    zip_source_free(source);
    fail_at(path_, 0, "the zip archive is damaged or cut short");
  }
  const zip_int64_t entries = zip_get_num_entries(archive_.get(), 0);
  for (zip_int64_t index = 0; index < entries; ++index) {
    zip_stat_t entry;
    if (zip_stat_index(archive_.get(), index, 0, &entry) != 0) {
      fail_at(path_, 0, "the zip archive is damaged");
    }
    names_.emplace_back(entry.name);
    sizes_.push_back(entry.size);
  }
}

std::optional<size_t> ZipArchive::find(std::string_view name) const {
  const auto found = std::find(names_.begin(), names_.end(), name);
  if (found == names_.end()) return std::nullopt;
  return found - names_.begin();
}

std::string ZipArchive::start(size_t member, size_t bytes, const std::string& name) const {
  constexpr size_t kMemberChunkBytes = size_t{1} << 16U;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), member, 0), zip_fclose);
  if (!file) fail_at(name, 0, std::string("cannot unpack: ") + zip_strerror(archive_.get()));
  // The buffer grows with the data actually read, since the declared size may be false.
  std::string content;
  for (zip_int64_t count = 1; count > 0 && content.size() < bytes;) {
    const size_t before = content.size();
    content.resize(std::min(bytes, before + kMemberChunkBytes));
    count = zip_fread(file.get(), &content[before], content.size() - before);
    if (count < 0) fail_at(name, 0, std::string("cannot unpack: ") + zip_file_strerror(file.get()));
    content.resize(before + count);
  }
  return content;
}

std::string ZipArchive::unpack(size_t member, const std::string& name) const {
  const size_t size = sizes_.at(member);
  require_unpacked_size(name, size);
  // One extra byte is requested, since libzip verifies the checksum only on a read past the end.
  std::string content = start(member, size + 1, name);
  if (content.size() != size) fail_at(name, 0, "its size is not what the archive declares");
  return content;
}

}  // namespace fastalign
