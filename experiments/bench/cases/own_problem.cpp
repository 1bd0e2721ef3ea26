#include "experiments/bench/cases/own_problem.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/problem/problem_fields.hpp"
#include "pipeline/problem/share_problem.hpp"
#include "support/files/base_names.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace fastalign::bench {

std::string name_for_files(const std::vector<std::string>& sources) {
  std::string name;
  for (const std::string& source : sources) {
    std::string stem = std::filesystem::path(base_name(source)).stem();
    std::replace_if(
        stem.begin(), stem.end(),
        [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '.'; }, '_');
    name += (name.empty() ? "" : "_and_") + stem;
  }
  return name;
}

OwnProblem keep_for_workers(const std::string& name, const Problem& problem, bool drew_anchors) {
  const int descriptor = memfd_create("fastalign-graphs", MFD_CLOEXEC);
  const std::string path = fmt::format("/proc/{}/fd/{}", getpid(), descriptor);
  std::ofstream file(path, std::ios::binary);
  std::uint64_t hash = 14695981039346656037U;  // FNV-1a
  const auto put = [&](const void* data, size_t size) {
    const std::string_view bytes(static_cast<const char*>(data), size);
    file << bytes;
    for (const unsigned char byte : bytes) hash = (hash ^ byte) * 1099511628211U;
  };
  for_each_field(
      problem, [&](Index count) { put(&count, sizeof count); },
      [&](const auto& array) {
        const size_t count = array.size();
        put(&count, sizeof count);
        put(array.data(), count * sizeof array[0]);
      });
  if (!file.flush()) {
    throw std::system_error(errno, std::generic_category(), "cannot keep the graphs in memory");
  }
  return {name,
          path,
          fmt::format("{:016x}", hash),
          size_of(problem),
          !test_pairs(problem).empty(),
          drew_anchors};
}

Problem load_kept(const OwnProblem& own) {
  Problem problem;
  if (this_rank(job_network) == 0) {
    std::ifstream file(own.path, std::ios::binary);
    const auto get = [&](void* data, size_t size) {
      if (file.read(static_cast<char*>(data), static_cast<std::streamsize>(size))) return;
      throw std::runtime_error("cannot read the graphs from " + own.path);
    };
    for_each_field(
        problem, [&](Index& count) { get(&count, sizeof count); },
        [&](auto& array) {
          size_t count = 0;
          get(&count, sizeof count);
          array.resize(count);
          get(array.data(), count * sizeof array[0]);
        });
  }
  share_problem(job_network, problem);
  return problem;
}

}  // namespace fastalign::bench
