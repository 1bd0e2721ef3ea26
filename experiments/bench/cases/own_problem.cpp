#include "experiments/bench/cases/own_problem.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "kernels/data/ordering.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/problem/arcs.hpp"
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
  std::uint64_t hash = 14695981039346656037U;  // the offset basis of the FNV-1a hash
  const auto put = [&](const void* data, size_t size) {
    const std::string_view bytes(static_cast<const char*>(data), size);
    file << bytes;
    for (const unsigned char byte : bytes) hash = (hash ^ byte) * 1099511628211U;
  };
  const auto put_count = [&](auto count) { put(&count, sizeof count); };
  const auto put_array = [&](const auto& array) {
    put_count(array.size());
    put(array.data(), array.size() * sizeof array[0]);
  };
  for_each_field(problem, put_count, put_array);
  // Edge directions and types enter the digest through edge_signatures(), a hash for each edge.
  // Hashing their raw bytes would include struct padding, and directions that the model ignores.
  const Edges edges = edges_to_use(problem, Edges::automatic);
  std::uint64_t digest = hash;
  for (const Graph* graph : {&problem.graph1, &problem.graph2}) {
    if (edges == Edges::undirected) break;
    for (const double value : edge_signatures(*graph, edges).values)
      digest = mix_colour(digest, value);
  }
  for_each_arc_field(problem, put_count, put_array);
  if (!file.flush()) {
    throw std::system_error(errno, std::generic_category(), "cannot keep the graphs in memory");
  }
  return {name,
          path,
          fmt::format("{:016x}", digest),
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
    const auto get_count = [&](auto& count) { get(&count, sizeof count); };
    const auto get_array = [&](auto& array) {
      size_t count = 0;
      get_count(count);
      array.resize(count);
      get(array.data(), count * sizeof array[0]);
    };
    for_each_field(problem, get_count, get_array);
    for_each_arc_field(problem, get_count, get_array);
  }
  share_problem(job_network, problem);
  return problem;
}

}  // namespace fastalign::bench
