#pragma once

#include "kernels/runtime/configuration.hpp"

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace fastalign {

/// How a dense matrix stores an entry.
enum class Element {
  f32,
  f64,
  bf16,     ///< bfloat16, with the range of f32 and 8 significant bits
  fixed16,  ///< 16-bit fixed point, for bounded values that need more than 8 significant bits
};

struct Bf16 {
  std::uint16_t bits;
};

struct Fixed16 {
  static constexpr double kLargest = 65535;
  std::uint16_t count;
};

constexpr std::size_t bytes_of(Element element) {
  return element == Element::f64 ? 8 : element == Element::f32 ? 4 : 2;
}

/// Returns the element type in which arithmetic is done.
constexpr Element real_element(Precision precision) {
  return precision == Precision::f64 ? Element::f64 : Element::f32;
}

/// Returns the element type that stores values of any magnitude, such as the transport plan's.
constexpr Element plan_element(Precision precision) {
  return precision == Precision::mixed ? Element::bf16 : real_element(precision);
}

/// Returns the element type that stores values with a known bound, such as a cost.
constexpr Element cost_element(const Configuration& c) {
  const bool is_narrow = c.precision == Precision::mixed || c.compression == Compression::on;
  return is_narrow ? Element::fixed16 : real_element(c.precision);
}

template <class Real>
inline constexpr Element kElementOf = std::is_same_v<Real, double> ? Element::f64 : Element::f32;

/// Calls body(double{}) for Element::f64, and body(float{}) for every other element type.
template <class Body>
decltype(auto) with_real(Element element, const Body& body) {
  return element == Element::f64 ? body(double{}) : body(float{});
}

template <class Body>
decltype(auto) with_real(Precision precision, const Body& body) {
  return with_real(real_element(precision), body);
}

/// Calls body(T{}), where T is the C++ type that stores `element`.
template <class Body>
void with_element(Element element, const Body& body) {
  switch (element) {
    case Element::f32:
      return body(float{});
    case Element::f64:
      return body(double{});
    case Element::bf16:
      return body(Bf16{});
    case Element::fixed16:
      return body(Fixed16{});
  }
}

/// A pointer to consecutive entries whose type is known only at run time.
struct Values {
  void* data = nullptr;
  Element element = Element::f32;
};

}  // namespace fastalign
