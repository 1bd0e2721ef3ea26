#include "support/files/stored_kind.hpp"

#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/text/json_file.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>

namespace fastalign {
namespace {

/// Returns the `kind` field of a JSON file that FastAlign wrote, or an empty string for any other
/// file.
std::string kind_stored_in(const std::string& path) {
  std::error_code absent;
  if (is_standard_output(path) || !std::filesystem::is_regular_file(path, absent)) return {};
  if (char first = 0; !(std::ifstream(path) >> first) || first != '{') return {};
  using nlohmann::json;
  // Only the top level is kept, so that a large file takes little memory.
  const auto is_kept = [](int depth, json::parse_event_t /*event*/, json& /*value*/) {
    return depth <= 1;
  };
  json top;
  try {
    top = json::parse(read_json_text(path), is_kept, false);
  } catch (const InputError&) {
    return {};
  }
  if (top.contains("benchmarks")) return std::string(kResultsKind);
  return top.contains("schema") && top["kind"].is_string() ? top["kind"].get<std::string>() : "";
}

}  // namespace

void require_same_kind(const std::string& path, std::string_view kind) {
  const std::string stored = kind_stored_in(path);
  if (stored.empty() || stored == kind) return;
  throw InputError(
      fmt::format("{} holds a file of another kind, {}, which this output would overwrite: move "
                  "it, or choose another name",
                  path, shown(stored)));
}

}  // namespace fastalign
