#pragma once

// An adapter is a script or program that runs another aligner for us. These functions build the
// request to it and read its reply, as docs/peers.md specifies.

#include "experiments/peers/memory_file.hpp"
#include "pipeline/align.hpp"

#include <nlohmann/json_fwd.hpp>

#include <list>
#include <string>

namespace fastalign::bench {

/// Builds the JSON request that tells another aligner what to run. `task` has the method and its
/// settings. The graphs and the anchors are passed in `files`, and the aligner writes its scores to
/// `matrix`. It never gets the test pairs.
std::string request_for(nlohmann::json task, const Problem& problem, const MemoryFile& matrix,
                        std::list<MemoryFile>& files);

/// Merges the JSON lines that another aligner's adapter printed into one object, and reports
/// malformed output as its `error`.
nlohmann::json parse_reply(const std::string& output);

/// Reads the score matrix that another aligner wrote. Throws a std::runtime_error unless the file
/// holds n1 × n2 numbers of that type.
Plan read_matrix(const MemoryFile& file, const std::string& type, const Problem& problem);

}  // namespace fastalign::bench
