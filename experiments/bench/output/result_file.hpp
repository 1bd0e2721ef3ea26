#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace fastalign::bench {

/// Manages the file in which a run keeps its results. Only one run at a time can hold it.
class ResultFile {
 public:
  /// Throws an InputError if the file cannot be written, or another run is writing it.
  explicit ResultFile(std::string path);
  ~ResultFile();
  ResultFile(const ResultFile&) = delete;
  ResultFile& operator=(const ResultFile&) = delete;

  /// True for a pipe, a device or standard output, which can be written only once.
  bool is_stream() const { return is_stream_; }

  /// Copies the file to the first unused name PATH.N.bak and returns that name, or an empty string
  /// if there is nothing to copy.
  std::string back_up() const;

  /// Returns the results to resume from, or null if there are none yet. Throws an InputError unless
  /// they come from the machine, build and thread pinning that `context` describes, and hold only
  /// benchmarks that `context` lists.
  nlohmann::json read_to_resume(const nlohmann::json& context) const;

  /// Replaces the file atomically, so that it is complete whenever the run is killed.
  void save(const nlohmann::json& results) const;

 private:
  bool has_content() const;
  void lock();

  std::string path_;
  std::string lock_path_;
  bool is_stream_ = false;
  int lock_ = -1;
};

inline constexpr int kResultSchema = 1;

/// Returns the part of a result's `context` that describes the machine, the build and the pinning.
nlohmann::json describe_context();

}  // namespace fastalign::bench
