#include <fastalign/pipeline/io/bundles/npz_file.hpp>

#include <fastalign/pipeline/io/text/input.hpp>

#include <zip.h>

#include <algorithm>
#include <memory>
#include <optional>

namespace fastalign {
namespace {

using Archive = std::unique_ptr<zip_t, void (*)(zip_t*)>;
using Member = std::unique_ptr<zip_file_t, int (*)(zip_file_t*)>;

constexpr size_t kMemberChunkBytes = size_t{1} << 16U;

Archive open_archive(const std::string& path, std::string_view bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  Archive archive(zip_open_from_source(source, ZIP_RDONLY, nullptr), zip_discard);
  if (archive == nullptr) {
    zip_source_free(source);
    fail_at(path, 0, "the zip archive is damaged or cut short");
  }
  return archive;
}

/// Grows with what is really there, whatever the archive declares.
void read_up_to(const std::string& name, zip_file_t* member, size_t most, std::string& bytes) {
  while (bytes.size() < most) {
    const size_t before = bytes.size();
    bytes.resize(std::min(most, before + kMemberChunkBytes));
    const zip_int64_t count = zip_fread(member, &bytes[before], bytes.size() - before);
    if (count < 0) fail_at(name, 0, std::string("cannot unpack: ") + zip_file_strerror(member));
    bytes.resize(before + count);
    if (count == 0) return;
  }
}

/// Nothing if it is pickled.
std::optional<NpyArray> read_array(const std::string& name, zip_t* archive,
                                   const zip_stat_t& entry) {
  const Member member(zip_fopen_index(archive, entry.index, 0), zip_fclose);
  if (!member) fail_at(name, 0, std::string("cannot unpack: ") + zip_strerror(archive));
  std::string bytes;
  read_up_to(name, member.get(), kMostNpyHeaderBytes, bytes);
  if (parse_npy_header(name, bytes).pickled()) return std::nullopt;
  require_unpacked_size(name, entry.size);
  // libzip compares the checksum on an attempt to read past the end.
  read_up_to(name, member.get(), entry.size + 1, bytes);
  if (bytes.size() != entry.size) fail_at(name, 0, "its size is not what the archive declares");
  return NpyArray(name, std::move(bytes));
}

}  // namespace

bool is_zip(std::string_view bytes) {
  return starts_with(bytes, "PK\x03\x04") || starts_with(bytes, "PK\x05\x06");
}

NpzArrays read_npz_arrays(const std::string& path, std::string_view bytes,
                          const std::vector<std::string>& wanted) {
  const Archive archive = open_archive(path, bytes);
  NpzArrays result;
  const zip_int64_t entries = zip_get_num_entries(archive.get(), 0);
  for (zip_int64_t index = 0; index < entries; ++index) {
    zip_stat_t entry;
    if (zip_stat_index(archive.get(), index, 0, &entry) != 0) {
      fail_at(path, 0, "the zip archive is damaged");
    }
    std::string name = entry.name;
    if (ends_with(name, ".npy")) name.resize(name.size() - 4);
    if (std::find(wanted.begin(), wanted.end(), name) == wanted.end()) {
      result.ignored.push_back(name);
      continue;
    }
    if (result.arrays.count(name) > 0 ||
        std::count(result.pickled.begin(), result.pickled.end(), name) > 0) {
      fail_at(path, 0, "holds two arrays called " + shown(name));
    }
    if (auto array = read_array(input_name(path) + ": " + name, archive.get(), entry)) {
      result.arrays.emplace(name, std::move(*array));
    } else {
      result.pickled.push_back(name);
    }
  }
  return result;
}

}  // namespace fastalign
