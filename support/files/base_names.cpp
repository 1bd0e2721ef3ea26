#include "support/files/base_names.hpp"

#include <filesystem>
#include <string_view>

namespace fastalign {
namespace {

/// Returns the length of the longest prefix of `text` that ends in a slash and is an existing
/// folder.
size_t length_of_folder(std::string_view text) {
  size_t length = 0;
  std::error_code absent;
  for (size_t slash = text.find('/');
       slash != std::string_view::npos &&
       std::filesystem::is_directory(text.substr(0, slash + 1), absent);
       slash = text.find('/', length)) {
    length = slash + 1;
  }
  return length;
}

std::string strip(std::string_view text, bool takes_relative) {
  const std::string_view separators = takes_relative ? "=," : " \n=,'\"(";
  std::string result;
  while (!text.empty()) {
    // A path ends at the next separator, such as a comma. The search for it starts after the
    // longest existing folder, since that folder's name may itself contain separators.
    const size_t folder = takes_relative || text.front() == '/' ? length_of_folder(text) : 0;
    const size_t end = std::min(text.find_first_of(separators, folder), text.size());
    std::string_view word = text.substr(0, end);
    if (folder > 0) {
      while (word.size() > 1 && word.back() == '/') word.remove_suffix(1);
      if (word.size() > 1) word.remove_prefix(word.rfind('/') + 1);
    }
    result.append(word).append(text.substr(end, 1));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return result;
}

}  // namespace

std::string base_name(const std::string& path) {
  const std::filesystem::path whole(path);
  return whole.has_filename() ? whole.filename() : whole.parent_path().filename();
}

std::string without_folders(const std::string& text) { return strip(text, false); }

std::string argument_without_folders(const std::string& word) { return strip(word, true); }

}  // namespace fastalign
