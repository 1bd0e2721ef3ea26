#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace fastalign {

/// A zip archive in memory. Every failure is an InputError.
class ZipArchive {
 public:
  /// `bytes` must outlive the archive. `path` is used only to name the archive in errors.
  ZipArchive(std::string path, std::string_view bytes);

  const std::string& path() const { return path_; }
  const std::vector<std::string>& names() const { return names_; }
  std::optional<size_t> find(std::string_view name) const;

  /// Returns the first `bytes` bytes of a member. `name` identifies the member in errors.
  std::string start(size_t member, size_t bytes, const std::string& name) const;
  /// Returns a whole member. Throws an InputError if it is larger than kMostTextBytes.
  std::string unpack(size_t member, const std::string& name) const;

 private:
  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::vector<std::string> names_;
  std::vector<size_t> sizes_;  ///< each member's declared size in bytes, uncompressed
};

}  // namespace fastalign
