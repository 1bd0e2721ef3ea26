#pragma once

namespace fastalign::bench {

/// Written by cmake/BuildInfo.cmake into a file of its own, so that a commit recompiles only that.
struct BuildInfo {
  const char* version;
  const char* commit;
  bool dirty;
  const char* compiler;
  const char* flags;  ///< those of the kernels
  const char* type;
  const char* google_benchmark;
};

const BuildInfo& build_info();

}  // namespace fastalign::bench
