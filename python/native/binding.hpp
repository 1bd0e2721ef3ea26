#pragma once

// These helpers are shared by the source files of the Python extension module, `fastalign._core`.
// That module's type stubs are in fastalign/_core.pyi.

#include "pipeline/align.hpp"
#include "support/errors.hpp"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <vector>

namespace fastalign::python {

namespace nb = nanobind;

void bind_files(nb::module_& module);
void bind_align(nb::module_& module);

/// Copies the plan into NumPy arrays. They hold no Kokkos memory, so any thread may free them at
/// any time.
nb::object copy_of(const Plan& plan, Precision precision);

/// Throws unless a dense n1 × n2 copy of the plan fits in memory. The solver merges
/// indistinguishable nodes, so it can align a problem whose full plan is far too large. Checking
/// early avoids a long run whose result could not be returned.
void require_room_for_copy(Index rows, Index cols, Precision precision);

/// Returns a NumPy array that owns the values.
template <class T>
nb::object to_array(std::vector<T> values, std::initializer_list<size_t> shape) {
  // Reserving one element gives even an empty array a non-null data pointer.
  values.reserve(1);
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
  return nb::cast(nb::ndarray<nb::numpy, T>(owned.release()->data(), shape, owner));
}

inline nb::object to_array(const std::vector<NodePair>& pairs) {
  std::vector<Index> nodes;
  for (const auto [node1, node2] : pairs) nodes.insert(nodes.end(), {node1, node2});
  return to_array(std::move(nodes), {pairs.size(), 2});
}

template <class T, class Shape>
using Input = nb::ndarray<const T, Shape, nb::c_contig, nb::device::cpu>;
using Pairs = Input<Index, nb::shape<-1, 2>>;
/// Holds the node pairs that have a prior similarity score, and the score of each.
using PriorArrays = std::tuple<Pairs, Input<double, nb::ndim<1>>>;

inline std::vector<Edge> edges_from(const Pairs& ends, const Input<double, nb::ndim<1>>& weights) {
  if (ends.shape(0) != weights.size()) throw InputError("each edge needs one weight");
  std::vector<Edge> edges(weights.size());
  for (size_t k = 0; k < edges.size(); ++k) edges[k] = {ends(k, 0), ends(k, 1), weights(k)};
  return edges;
}

inline std::vector<SparseEntry> prior_from(const PriorArrays& arrays) {
  const auto& [pairs, scores] = arrays;
  if (pairs.shape(0) != scores.size()) throw InputError("each pair of a prior needs one score");
  std::vector<SparseEntry> prior(scores.size());
  for (size_t k = 0; k < prior.size(); ++k) prior[k] = {pairs(k, 0), pairs(k, 1), scores(k)};
  return prior;
}

/// Converts a message to a Python string, escaping bytes that are not UTF-8, as a path's may be.
inline nb::object to_text(std::string_view text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

template <class Body>
auto without_gil(const Body& body) {
  const nb::gil_scoped_release release;
  return body();
}

}  // namespace fastalign::python
