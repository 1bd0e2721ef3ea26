#pragma once

// Our side of the protocol of docs/peers.md.

#include "experiments/peers/memory_file.hpp"
#include "pipeline/align.hpp"

#include <nlohmann/json_fwd.hpp>

#include <list>
#include <string>

namespace fastalign::bench {

/// `task` has the method and its settings. The graphs and the anchors go into `files`, and the test
/// pairs nowhere.
std::string request_for(nlohmann::json task, const Problem& problem, const MemoryFile& matrix,
                        std::list<MemoryFile>& files);

/// The adapter's lines as one object. What is malformed becomes its `error`.
nlohmann::json parse_reply(const std::string& output);

/// Throws a std::runtime_error unless the file holds n1 × n2 numbers of that type.
Plan read_matrix(const MemoryFile& file, const std::string& type, const Problem& problem);

}  // namespace fastalign::bench
