#pragma once

// Implements our side of the protocol in docs/peers.md.

#include "experiments/peers/memory_file.hpp"
#include "pipeline/align.hpp"

#include <nlohmann/json_fwd.hpp>

#include <list>
#include <string>

namespace fastalign::bench {

/// Builds the request from `task`, which has the method and its settings. The graphs and the
/// anchors go into `files`. The peer never gets the test pairs.
std::string request_for(nlohmann::json task, const Problem& problem, const MemoryFile& matrix,
                        std::list<MemoryFile>& files);

/// Merges the adapter's lines into one object, and reports malformed output as its `error`.
nlohmann::json parse_reply(const std::string& output);

/// Throws a std::runtime_error unless the file holds n1 × n2 numbers of that type.
Plan read_matrix(const MemoryFile& file, const std::string& type, const Problem& problem);

}  // namespace fastalign::bench
