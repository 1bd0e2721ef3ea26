#include "cli/commands.hpp"

#include "support/errors.hpp"

namespace fastalign::cli {

namespace fs = std::filesystem;

fs::path root_holding(const fs::path& file, const std::string& complaint) {
  const fs::path prefix = fs::read_symlink("/proc/self/exe").parent_path().parent_path();
  const fs::path installed = prefix / "share" / "fastalign";
  for (const fs::path& root : {installed, prefix.parent_path(), fs::path(FASTALIGN_SOURCE_DIR)}) {
    std::error_code ignored;
    if (fs::exists(root / file, ignored)) return root;
  }
  throw InputError(complaint + ". Copy the source's " + file.parent_path().string() +
                   " folder into " + (installed / file).parent_path().parent_path().string());
}

}  // namespace fastalign::cli
