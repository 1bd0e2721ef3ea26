#pragma once

// The parts that the tuning file shares with the JSON of `tune` and `info`.

#include <fastalign/tuning/entry.hpp>

#include <nlohmann/json_fwd.hpp>

namespace fastalign {

/// Only what is part of a TuningKey.
nlohmann::ordered_json json_of(const Machine& machine);
nlohmann::ordered_json json_of(const TuningKey& key);
nlohmann::ordered_json json_of(const ProblemShape& problem);
nlohmann::ordered_json json_of(const Tuning& tuning);
nlohmann::ordered_json json_of(const TuningEntry& entry);

/// Throws a std::exception that says what is missing or malformed. A parameter that the entry
/// lacks is zero, which no kernel supports.
TuningEntry parse_entry(const nlohmann::ordered_json& entry);

/// Strict JSON, even where a path or a message is not UTF-8.
template <class Json = nlohmann::json>
std::string json_text(const Json& document, int indent = 1) {
  return document.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace fastalign
