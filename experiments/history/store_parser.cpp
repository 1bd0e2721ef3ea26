#include "experiments/history/store_parser.hpp"

#include <cmath>

namespace fastalign::compare {
namespace {

/// Inside the entry for one run, this many JSON containers are open: the document, its list of
/// entries, and the entry.
constexpr size_t kEntryDepth = 3;
// Inside an entry's "cases", "steps" or "tuning", a key at depth 1 names a benchmark case, at depth
// 2 a metric, step or parameter, and at depth 3 a field of a metric.
constexpr int kCaseDepth = 1;
constexpr int kMetricDepth = 2;
constexpr int kFieldDepth = 3;

}  // namespace

bool StoreParser::add(nlohmann::json value) {
  if (table_ != Table::none) return false;
  if (!open_.empty() && open_.back()->is_array()) next_ = &open_.back()->emplace_back();
  *next_ = std::move(value);
  return true;
}

bool StoreParser::open(nlohmann::json container) {
  if (!add(std::move(container))) return false;
  open_.push_back(next_);
  if (in_entries_ && open_.size() == kEntryDepth) history_.runs.emplace_back();
  return true;
}

bool StoreParser::start_object(size_t /*size*/) {
  if (table_ == Table::none) return open(nlohmann::json::object());
  figure_.measurement = {NAN, NAN, NAN};
  return ++table_depth_ <= (table_ == Table::cases ? kFieldDepth : kMetricDepth);
}

bool StoreParser::key(string_t& name) {
  if (table_depth_ == kCaseDepth) {
    figure_.case_id = history_.names.id_of(name);
  } else if (table_depth_ == kMetricDepth) {
    figure_.metric = history_.names.id_of(name);
  } else if (table_depth_ == kFieldDepth) {
    auto& [value, low, high] = figure_.measurement;
    field_ = name == "value" ? &value : name == "low" ? &low : name == "high" ? &high : nullptr;
  } else {
    if (open_.size() == 1) in_entries_ = name == "entries";
    if (in_entries_ && open_.size() == kEntryDepth) {
      if (name == "cases") table_ = Table::cases;
      if (name == "steps") table_ = Table::steps;
      if (name == "tuning") table_ = Table::tuning;
    }
    next_ = &(*open_.back())[name];
  }
  return true;
}

bool StoreParser::add_to_table(double value) {
  if (table_ != Table::cases && table_depth_ == kMetricDepth) {
    Run& run = history_.runs.back();
    (table_ == Table::steps ? run.steps : run.tuning)
        .push_back({figure_.case_id, figure_.metric, value});
    return true;
  }
  if (table_depth_ == kFieldDepth && field_ != nullptr) *field_ = value;
  return table_depth_ == kFieldDepth;
}

bool StoreParser::end_object() {
  if (table_ == Table::none) {
    open_.pop_back();
    return true;
  }
  if (table_depth_ == kFieldDepth) {
    const auto [value, low, high] = figure_.measurement;
    if (std::isnan(value + low + high)) return false;
    history_.runs.back().figures.push_back(figure_);
  }
  if (--table_depth_ == 0) table_ = Table::none;
  return true;
}

}  // namespace fastalign::compare
