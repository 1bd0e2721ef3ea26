#include <fastalign/experiments/compare/history.hpp>

#include <fastalign/experiments/compare/results.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/pipeline/io/output/atomic_file.hpp>
#include <fastalign/tuning/entry_json.hpp>
#include <fastalign/tuning/file_lock.hpp>
#include <fastalign/tuning/statistics.hpp>

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <ctime>
#include <filesystem>

namespace fastalign::compare {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Measurement, value, low, high)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(HistoryEntry, commit, date, machine, machine_description, cases)

namespace {

using nlohmann::json;

constexpr int kHistorySchema = 1;

std::string in_utc(const std::string& date) {
  for (const char* format :
       {"%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d"}) {
    std::tm fields{};
    const char* rest = strptime(date.c_str(), format, &fields);
    if (rest == nullptr || *rest != '\0') continue;
    const long offset = fields.tm_gmtoff;
    return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(timegm(&fields) - offset));
  }
  throw InputError(
      fmt::format("'{}' is no date such as 2026-01-05T09:30:00Z; give one with --date", date));
}

std::string description_of(const Results& results) {
  const auto fact = [&](const char* name, const std::string& otherwise) {
    const auto found = results.machine.find(name);
    return found == results.machine.end() ? otherwise : found->second;
  };
  return fmt::format("{}, {} cores", fact("cpu", results.host.empty() ? "unknown" : results.host),
                     fact("cores", fact("num_cpus", "unknown")));
}

/// The description, which is for people, then a hash of all that `compare` tells machines apart by.
std::string id_of(const Results& results) {
  std::string id;
  for (const unsigned char c : description_of(results) + ' ') {
    if (std::isalnum(c) != 0) {
      id += static_cast<char>(std::tolower(c));
    } else if (!id.empty() && id.back() != '-') {
      id += '-';
    }
  }
  // FNV-1a, since std::hash may differ from one build to the next.
  std::uint32_t hash = 2166136261U;
  for (const unsigned char c : json(results.machine).dump()) hash = (hash ^ c) * 16777619U;
  return fmt::format("{}{:08x}", id, hash);
}

Metrics metrics_of(const CaseResult& result) {
  Metrics metrics;
  const auto add = [&](const char* name, const std::vector<double>& values) {
    if (values.empty()) return;
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    metrics[name] = {median(values), *low, *high};
  };
  add("seconds", result.aggregate ? std::vector{result.typical_seconds()} : result.seconds);
  add("peak_rss_bytes", result.peak_rss_bytes);
  add("mrr", result.mrr);
  return metrics;
}

void sort_by_date(History& history) {
  std::stable_sort(history.begin(), history.end(),
                   [](const auto& a, const auto& b) { return a.date < b.date; });
}

}  // namespace

HistoryEntry entry_of(const Results& results, const std::string& commit, const std::string& date) {
  if (commit.empty() && (results.commit.empty() || results.dirty)) {
    throw InputError(fmt::format("{} {}; name one with --commit", results.source,
                                 results.dirty
                                     ? "comes from a build with changes that are in no commit"
                                     : "names no commit"));
  }
  HistoryEntry entry{commit.empty() ? results.commit : commit,
                     in_utc(date.empty() ? results.date : date),
                     id_of(results),
                     description_of(results),
                     {}};
  for (const CaseResult& one : results.cases) {
    if (one.measured()) entry.cases[one.name] = metrics_of(one);
  }
  if (entry.cases.empty()) throw InputError(results.source + " holds no measured case");
  return entry;
}

History read_history(const std::string& path) {
  const json document = read_document(path);
  if (!document.contains("kind") || document.at("kind") != "history") {
    throw InputError(path + " is not a history store");
  }
  try {
    if (const int schema = document.at("schema"); schema > kHistorySchema) {
      throw InputError(fmt::format("{} has schema {}, from a newer release; this one reads {}",
                                   path, schema, kHistorySchema));
    }
    auto history = document.at("entries").get<History>();
    sort_by_date(history);
    return history;
  } catch (const json::exception& error) {
    throw InputError(fmt::format("{} is damaged: {}", path, error.what()));
  }
}

void add_to_history(const std::string& path, const std::vector<HistoryEntry>& entries,
                    bool redate) {
  const FileLock lock(path);
  History history = std::filesystem::exists(path) ? read_history(path) : History{};
  for (const HistoryEntry& entry : entries) {
    const auto old = std::find_if(history.begin(), history.end(), [&](const HistoryEntry& one) {
      return one.commit == entry.commit && one.machine == entry.machine;
    });
    if (old == history.end()) {
      history.push_back(entry);
      continue;
    }
    if (redate) old->date = entry.date;
    for (const auto& [name, metrics] : entry.cases) old->cases[name] = metrics;
  }
  sort_by_date(history);
  write_file(path,
             json_text({{"schema", kHistorySchema}, {"kind", "history"}, {"entries", history}}));
}

}  // namespace fastalign::compare
