#pragma once

#include "scratch_folder.hpp"

#include "io/files.hpp"
#include "io/problem/graph_files.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

namespace fastalign {

// Makes the readers' error messages name options as command-line flags, which the tests expect.
inline const bool kSpellsFlags = (spell_arguments_with(as_flag), true);

using Cases = std::vector<std::pair<std::string, std::string>>;

/// Reads `content` as a graph file. Returns its edges and isolated nodes as text such as "a-b a-c:2
/// d", where 2 is a weight, or else the error message.
inline std::string read(const std::string& content, const TableOptions& options = {},
                        const std::string& name = "g") {
  const ScratchFolder folder;
  Notes notes;
  try {
    const Graph graph =
        read_graph({{folder.write(name, content), "graph1", options}, {}, {}}, notes).graph;
    const SparseMatrix& a = graph.adjacency;
    std::vector<std::string> edges;
    for (Index row = 0; row < a.rows; ++row) {
      if (a.row_length(row) == 0) edges.push_back(graph.labels[row]);
      for (Offset k = a.offsets[row]; k < a.offsets[row + 1]; ++k) {
        if (a.columns[k] < row) continue;
        edges.push_back(graph.labels[row] + "-" + graph.labels[a.columns[k]] +
                        (a.values[k] == 1 ? "" : fmt::format(":{}", a.values[k])));
      }
    }
    return fmt::format("{}", fmt::join(edges, " "));
  } catch (const InputError& error) {
    return error.what();
  }
}

/// Reads `content` as a graph file, and returns the reader's summary line, without the path,
/// followed by any warnings.
inline std::string note_of(const std::string& content, const TableOptions& options = {}) {
  const ScratchFolder folder;
  Notes notes;
  read_graph({{folder.write("g", content), "graph1", options}, {}, {}}, notes);
  return fmt::format("{}", fmt::join(notes, "\n")).substr(folder.path("g: ").size());
}

template <class Field, class Value>
TableOptions with(Field TableOptions::*field, Value value) {
  TableOptions options;
  options.*field = std::move(value);
  return options;
}

inline TableOptions columns(std::vector<std::string> names) {
  return with(&TableOptions::columns, std::move(names));
}

inline TableOptions stated(Format format) { return with(&TableOptions::format, format); }

inline void expect_all(const std::string& edges, const std::vector<std::string>& files) {
  for (const std::string& file : files) EXPECT_EQ(read(file), edges) << file;
}

}  // namespace fastalign
