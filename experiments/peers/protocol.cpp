#include "experiments/peers/protocol.hpp"

#include "kernels/data/dense_matrix.hpp"
#include "pipeline/problem/categories.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace fastalign::bench {
namespace {

using nlohmann::json;
using Integers = std::vector<std::int64_t>;

constexpr int kProtocol = 1;

template <class Number>
json shared(const std::vector<Number>& values, const Integers& shape,
            std::list<MemoryFile>& files) {
  files.emplace_back().write(values.data(), values.size() * sizeof(Number));
  return {{"path", files.back().path()},
          {"type", std::is_integral_v<Number> ? "<i8" : "<f8"},
          {"shape", shape}};
}

json shared(const Graph& graph, std::list<MemoryFile>& files) {
  const SparseMatrix& adjacency = graph.adjacency;
  Integers ends;
  for (Index node = 0; node < graph.nodes(); ++node) {
    ends.insert(ends.end(), adjacency.row_length(node), node);
  }
  ends.insert(ends.end(), adjacency.columns.begin(), adjacency.columns.end());
  const Attributes attributes = one_hot_attributes(graph);
  return {{"nodes", graph.nodes()},
          {"edges", shared(ends, {2, adjacency.nonzeros()}, files)},
          {"weights", shared(adjacency.values, {adjacency.nonzeros()}, files)},
          {"attributes", shared(attributes.values, {graph.nodes(), attributes.width}, files)}};
}

/// Checks one key of the JSON that another aligner's wrapper script printed. Returns what the value
/// should have been, such as "a positive number", or an empty string if it is valid.
std::string expectation(const std::string& key, const json& value) {
  if (key == "seconds") return value.is_number() && value > 0 ? "" : "a positive number";
  if (key == "cpu_seconds") return value.is_number() && value >= 0 ? "" : "a number from 0 up";
  if (key == "type") return value == "<f4" || value == "<f8" ? "" : "<f4 or <f8";
  if (key == "about") return value.is_object() ? "" : "an object";
  if (key == "error" || key == "skipped" || key == "out_of_memory") {
    return value.is_string() && !value.get<std::string>().empty() ? "" : "a reason";
  }
  return "absent";
}

}  // namespace

std::string request_for(nlohmann::json task, const Problem& problem, const MemoryFile& matrix,
                        std::list<MemoryFile>& files) {
  Integers anchors;
  for (const NodePair pair : distinct(problem.anchors)) {
    anchors.insert(anchors.end(), {pair.node1, pair.node2});
  }
  task.update({{"protocol", kProtocol},
               {"graph1", shared(problem.graph1, files)},
               {"graph2", shared(problem.graph2, files)},
               {"anchors", shared(anchors, {static_cast<Offset>(anchors.size() / 2), 2}, files)},
               {"matrix", matrix.path()}});
  return task.dump();
}

json parse_reply(const std::string& output) {
  constexpr size_t kLongestQuote = 80;
  json reply = json::object();
  const auto malformed = [&](const std::string& cause) {
    reply["error"] = "its reply is malformed: " + cause;
    return reply;
  };
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line.empty()) continue;
    const json part = json::parse(line, nullptr, false);
    if (!part.is_object()) {
      return malformed(fmt::format("'{}' is not a JSON object", line.substr(0, kLongestQuote)));
    }
    for (const auto& [key, value] : part.items()) {
      if (const std::string expected = expectation(key, value); !expected.empty()) {
        return malformed(fmt::format("'{}' should be {}", key, expected));
      }
    }
    reply.update(part);
  }
  return reply;
}

Plan read_matrix(const MemoryFile& file, const std::string& type, const Problem& problem) {
  const Index rows = problem.graph1.nodes();
  const Index columns = problem.graph2.nodes();
  const Element element = type == "<f8" ? Element::f64 : Element::f32;
  const size_t row_bytes = static_cast<size_t>(columns) * bytes_of(element);
  if (file.size() != rows * row_bytes) {
    throw std::runtime_error(fmt::format("its matrix has {} bytes, but {} x {} of {} take {}",
                                         file.size(), rows, columns, type, rows * row_bytes));
  }
  const DenseMatrix matrix("peer's matrix", rows, columns, element);
  for (Index row = 0; row < rows; ++row) {
    file.read(matrix.address(row), row_bytes, row * row_bytes);
  }
  return Plan(matrix);
}

}  // namespace fastalign::bench
