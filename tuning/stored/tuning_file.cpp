#include "tuning/stored/tuning_file.hpp"

#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/files/file_lock.hpp"
#include "support/files/stored_kind.hpp"
#include "support/json_text.hpp"
#include "support/system.hpp"
#include "support/text/json_file.hpp"
#include "tuning/stored/entry_json.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <system_error>

namespace fastalign {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr int kSchema = 1;
constexpr const char* kKind = "tuning";

/// A parsed tuning file. The JSON is kept too, to preserve fields that this release does not know.
struct Contents {
  Json document = {{"kind", kKind}, {"schema", kSchema}, {"entries", Json::array()}};
  std::vector<TuningEntry> entries;
};

InputError fault_of(const std::string& path, const std::string& fault) {
  return InputError{fmt::format("the tuning file {} {}", path, fault)};
}

InputError corruption_of(const std::string& path, std::string_view cause) {
  return fault_of(path, fmt::format("is corrupt ({})", plain_cause(cause)));
}

Json parse(const std::string& path) {
  try {
    return Json::parse(read_json_text(path, kSmallJson));
  } catch (const std::exception& error) {
    throw corruption_of(path, error.what());
  }
}

std::vector<TuningEntry> entries_of(const std::string& path, const Json& document) {
  if (!document.contains("schema") || !document["schema"].is_number_unsigned() ||
      document["schema"] == 0 || !document.contains("kind") || document["kind"] != kKind) {
    throw fault_of(path, "holds something other than FastAlign's tuning");
  }
  if (document["schema"] != kSchema) {
    throw fault_of(path, fmt::format("is from a newer release (schema {}; this one reads {})",
                                     document["schema"].dump(), kSchema));
  }
  if (!document.contains("entries") || !document["entries"].is_array()) {
    throw corruption_of(path, "it has no list of entries");
  }
  std::vector<TuningEntry> entries;
  for (const Json& entry : document["entries"]) {
    try {
      entries.push_back(parse_entry(entry));
    } catch (const std::exception& error) {
      throw corruption_of(path, fmt::format("{}, in entry {}", error.what(), entries.size() + 1));
    }
  }
  return entries;
}

/// Reads the tuning file, which may be absent. Throws an InputError if it is unreadable or invalid.
Contents load(const std::string& path) {
  if (path.empty()) throw InputError("the tuning file has no place: set FASTALIGN_TUNING or HOME");
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) return {};
  if (error) throw fault_of(path, "cannot be read: " + error.message());
  if (!fs::is_regular_file(status)) throw fault_of(path, "is not a regular file");
  if (!std::ifstream(path))
    throw fault_of(path, "cannot be read: " + std::generic_category().message(errno));
  // An empty file, such as mktemp leaves, has nothing to lose and counts as absent.
  if (fs::file_size(path, error) == 0) return {};

  Contents contents;
  contents.document = parse(path);
  contents.entries = entries_of(path, contents.document);
  return contents;
}

Contents load_to_update(const std::string& path) {
  try {
    return load(path);
  } catch (const InputError& error) {
    if (path.empty()) throw;
    throw InputError(fmt::format(
        "{}. It is left as it is: move it away, or set FASTALIGN_TUNING to another file",
        error.what()));
  }
}

/// Adds a tuning result, replacing any for the same machine, settings and a similar problem.
/// Returns false if one of those is more reliable, according to TuningEntry::rank().
bool add(Contents& contents, const Json& object, const TuningEntry& entry) {
  for (size_t i = contents.entries.size(); i-- > 0;) {
    const TuningEntry& old = contents.entries[i];
    if (!(old.key == entry.key) || !same_class(old.problem, entry.problem)) continue;
    if (old.rank() > entry.rank()) return false;
    contents.document["entries"].erase(i);
    contents.entries.erase(contents.entries.begin() + static_cast<std::ptrdiff_t>(i));
  }
  contents.document["entries"].push_back(object);
  contents.entries.push_back(entry);
  return true;
}

}  // namespace

std::string site_tuning_path() { return environment_variable("FASTALIGN_SITE_TUNING"); }

std::string tuning_file_path() {
  if (const fs::path given = environment_variable("FASTALIGN_TUNING"); !given.empty()) {
    // The code that writes files would take a bare "-" for standard output.
    return given == "-" ? "./-" : given.string();
  }
  fs::path state = environment_variable("XDG_STATE_HOME");
  // The XDG specification says to ignore a relative path.
  if (!state.is_absolute()) {
    const fs::path home = environment_variable("HOME");
    if (home.empty()) return {};
    state = home / ".local" / "state";
  }
  return state / "fastalign" / "tuning.json";
}

TuningFile read_tuning_file(const std::string& path) {
  try {
    return {path, {}, load(path).entries};
  } catch (const InputError& error) {
    return {path, error.what(), {}};
  }
}

void check_storable(const std::string& path) {
  load_to_update(path);
  try {
    const FileLock lock(path);
    check_writable(path);
  } catch (const std::runtime_error& error) {
    throw InputError(error.what());
  }
}

void check_report_path(const std::string& path, std::string_view kind) {
  const std::string tuning = tuning_file_path();
  if (!tuning.empty() && overwrites(path, tuning)) {
    throw InputError(fmt::format("writing to {} would overwrite the tuning file", path));
  }
  require_same_kind(path, kind);
  check_writable(path);
}

bool store_entry(const std::string& path, const TuningEntry& entry) {
  const FileLock lock(path);
  Contents contents = load_to_update(path);
  if (!add(contents, json_of(entry), entry)) return false;
  write_file(path, json_text(contents.document));
  return true;
}

bool is_tuning_file(const std::string& path) { return !read_tuning_file(path).entries.empty(); }

void merge_tuning_files(const std::vector<std::string>& inputs, const std::string& out) {
  std::vector<std::pair<TuningEntry, Json>> entries;
  const auto take = [&](const Contents& contents) {
    for (size_t i = 0; i < contents.entries.size(); ++i)
      entries.emplace_back(contents.entries[i], contents.document["entries"][i]);
  };
  std::optional<FileLock> lock;
  if (!is_standard_output(out)) {
    lock.emplace(out);
    take(load_to_update(out));
  }
  for (const std::string& path : inputs) {
    if (!fs::exists(path)) throw fault_of(path, "does not exist");
    take(load(path));
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) { return a.first.date < b.first.date; });
  Contents merged;
  for (const auto& [entry, object] : entries) add(merged, object, entry);
  write_file(out, json_text(merged.document));
}

}  // namespace fastalign
