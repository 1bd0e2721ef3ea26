#pragma once

#include "tuning/stored/entry.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Returns FASTALIGN_TUNING, or else fastalign/tuning.json in the XDG state folder. The path is
/// empty if the environment names no home either.
std::string tuning_file_path();

/// Returns FASTALIGN_SITE_TUNING, or an empty path. That file is never written, and is used where
/// the user's file has no entry.
std::string site_tuning_path();

struct TuningFile {
  std::string path;
  /// Why the file cannot be used, with its path. This is empty for a usable or absent file.
  std::string fault;
  std::vector<TuningEntry> entries;
};

/// Reads the file without a lock, because writers replace it whole. A bad file sets `fault` and
/// never makes it throw.
TuningFile read_tuning_file(const std::string& path);

/// Throws an InputError if it is already clear that store_entry() would fail.
void check_storable(const std::string& path);

/// Throws an InputError if a JSON report of this `kind` cannot be written to `path`, or would
/// replace the tuning file.
void check_report_path(const std::string& path, std::string_view kind);

/// Adds a result to the tuning file, replacing any for the same machine, settings and a similar
/// problem. Returns false, and changes nothing, if the stored one is more reliable according to
/// TuningEntry::rank(). If it throws, as for a corrupt file or a full disk, the file is unchanged.
bool store_entry(const std::string& path, const TuningEntry& entry);

/// Returns true if the file holds tuning entries.
bool is_tuning_file(const std::string& path);

/// Merges the tuning files `inputs` into the file `out`. Of two results for the same machine,
/// settings and a similar problem, it keeps the more reliable (TuningEntry::rank()), or else the
/// later. Throws an InputError for an unreadable or invalid file.
void merge_tuning_files(const std::vector<std::string>& inputs, const std::string& out);

}  // namespace fastalign
