#pragma once

// Describes the other aligners (peers) that are compared with ours, and how the user supplies them.

#include <map>
#include <string>
#include <vector>

namespace fastalign::bench {

inline constexpr const char* kOurMethod = "fastalign";
inline constexpr const char* kAuthorsMethod = "authors";

struct PeerSupply {
  std::string checkout;  ///< the path of a PlanetAlign checkout
  std::string python;    ///< the Python interpreter, or empty for python3 on the PATH
  /// Maps a method's name to its adapter, which is the script or program that runs that aligner.
  std::map<std::string, std::string> adapters;
  std::string settings_file;
  std::string folder;  ///< the folder of our scripts that run other aligners
  std::string fugal_checkout{};
  bool scipy = false;
  std::string authors{};  ///< the program of the paper's authors

  bool has_peers() const {
    return !checkout.empty() || !adapters.empty() || !fugal_checkout.empty() || scipy ||
           !authors.empty();
  }
};

/// Holds what is needed to start another aligner (a peer) on one problem.
struct PeerCall {
  std::vector<std::string> command;  ///< the command line, or empty if the aligner was not supplied
  std::string folder;
  std::string checkout;
  std::string overrides = "{}";  ///< the user's settings, as JSON
};

/// Holds the limits on time and memory, where zero means no limit.
struct Caps {
  double seconds = 0;
  double bytes = 0;
};

/// Returns FastAlign, the paper's six baselines, and the user's own methods.
std::vector<std::string> known_methods(const PeerSupply& supply);

/// True for the paper's six baseline methods.
bool is_baseline(const std::string& method);

/// Adds to `supply.adapters` the scripts that ship with FastAlign for running the other aligners
/// that the user asked for. `supply.folder`, which holds those scripts, must be set first.
void add_shipped_adapters(PeerSupply& supply);

bool is_supplied(const PeerSupply& supply, const std::string& method);

/// Throws an InputError for the first path, name or setting that is wrong.
void validate(const PeerSupply& supply);

/// Returns the command and settings that run the aligner `method` on a dataset. `dataset` is empty
/// for generated graphs.
PeerCall call_for(const PeerSupply& supply, const std::string& method, const std::string& dataset);

}  // namespace fastalign::bench
