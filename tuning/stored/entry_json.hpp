#pragma once

// The tuning file shares these pieces of JSON with the output of `tune` and `info`.

#include "tuning/stored/entry.hpp"

#include <nlohmann/json_fwd.hpp>

namespace fastalign {

/// Writes only those fields of the machine that are part of a TuningKey.
nlohmann::ordered_json json_of(const Machine& machine);
nlohmann::ordered_json json_of(const TuningKey& key);
nlohmann::ordered_json json_of(const ProblemShape& problem);
nlohmann::ordered_json json_of(const Tuning& tuning);
nlohmann::ordered_json json_of(const TuningEntry& entry);

/// Reads one entry of the tuning file, or throws a std::exception that says what is missing or
/// malformed. A missing parameter is read as zero, and a solver_width of zero as its default.
TuningEntry parse_entry(const nlohmann::ordered_json& entry);

}  // namespace fastalign
