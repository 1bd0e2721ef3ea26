#pragma once

namespace fastalign::bench {

/// Describes how this program was built. cmake/BuildInfo.cmake writes the values into a source file
/// of their own, so that a new commit recompiles only that file.
struct BuildInfo {
  const char* version;
  const char* commit;
  bool dirty;
  const char* compiler;
  const char* flags;  ///< the compiler flags of the kernels
  const char* type;
  const char* google_benchmark;
};

const BuildInfo& build_info();

}  // namespace fastalign::bench
