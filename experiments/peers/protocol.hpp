#pragma once

// Builds the request to another aligner's adapter and reads its reply, as docs/peers.md specifies.

#include "experiments/peers/memory_file.hpp"
#include "pipeline/align.hpp"

#include <nlohmann/json_fwd.hpp>

#include <list>
#include <string>

namespace fastalign::bench {

/// Builds the request from `task`, which has the method and its settings. The graphs and the
/// anchors go into `files`. The other aligner never gets the test pairs.
std::string request_for(nlohmann::json task, const Problem& problem, const MemoryFile& matrix,
                        std::list<MemoryFile>& files);

/// Merges the JSON lines that another aligner's adapter printed into one object, and reports
/// malformed output as its `error`.
nlohmann::json parse_reply(const std::string& output);

/// Reads the score matrix that another aligner wrote. Throws a std::runtime_error unless the file
/// holds n1 × n2 numbers of that type.
Plan read_matrix(const MemoryFile& file, const std::string& type, const Problem& problem);

}  // namespace fastalign::bench
