#pragma once

#include "kernels/operations/transport.hpp"

#include <type_traits>

namespace fastalign {

/// The widest ratio of column scalings for which K stays accurate. Within it, an entry that
/// underflowed holds under 1e-18 of its row in f32, and less than τ in f64.
template <class Real>
inline constexpr double kWidestScalingRange = std::is_same_v<Real, float> ? 1e20 : 1e200;

/// Drives Sinkhorn with one exp for each entry and outer step. Every device's fused kernels share
/// this logic. The cost is stored as gains, f/ε − Q/ε without its row and column terms. Each
/// column's largest gain is subtracted, then each row's, and the rest is exponentiated in place to
/// K, in which every row and column holds a 1. The iterations then scale K by vectors u and v, and
/// each reads K once.
class ScaledTransport : public Transport {
 public:
  explicit ScaledTransport(Start start) : uniform_(start == Start::uniform) {}

  void multiply() final;
  void assemble_cost() final;
  /// Leaves the last update of f to whatever reads K next.
  void sinkhorn(int iterations) final;
  double update_plan(double damping) final;

 protected:
  struct Blend {
    double change = 0;
    /// A device may find out only later that the range of v grew too wide. It then leaves the plan
    /// unchanged, and this counts the iterations from that one on, which must be repeated.
    int missed_iterations = 0;
  };

  /// Until its first update, a uniform plan is not stored, and its products have rank one.
  bool is_uniform() const { return uniform_; }

 private:
  virtual void multiply_plan() = 0;
  /// Forms the gains from the present f, less its mean.
  virtual void form_gains() = 0;
  /// Turns the gains into K, and computes the first v.
  virtual void exponentiate() = 0;
  /// Updates u and v. Returns false, with u absorbed into f, if v's range has grown too wide for K.
  /// A device may leave that to blend_into_plan().
  virtual bool scale() = 0;
  /// Computes the last u, absorbs it into f, and blends the scaled K into the plan.
  virtual Blend blend_into_plan(double damping) = 0;

  /// Forms the gains again from the current f, because entries that underflowed in K would now
  /// matter.
  void restart();

  bool uniform_;
  bool exponentiated_ = false;
};

}  // namespace fastalign
