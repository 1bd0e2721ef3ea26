#pragma once

#include "kernels/operations/transport.hpp"

#include <type_traits>

namespace fastalign {

/// The widest ratio of column scalings that K can carry. An entry that underflowed then holds under
/// 1e-18 of its row in f32, and less than τ in f64.
template <class Real>
inline constexpr double kWidestScalingRange = std::is_same_v<Real, float> ? 1e20 : 1e200;

/// The control of Sinkhorn with one exp for each entry and step, which every device's fused kernels
/// share. The cost is stored as gains, f/ε − Q/ε without its row and column terms. Each column's
/// largest gain is subtracted, then each row's, and the rest is exponentiated in place to K, in
/// which every row and column holds a 1. The iterations then scale K by vectors u and v, in one
/// read each.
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
    /// A device learns late that v's range grew too wide. It then leaves the plan alone, and gives
    /// the count of iterations from that one on, which are done again.
    int missed_iterations = 0;
  };

  /// Until its first update, a uniform plan is not stored, and its products have rank one.
  bool is_uniform() const { return uniform_; }

 private:
  virtual void multiply_plan() = 0;
  /// Forms the gains from the present f, less its mean.
  virtual void form_gains() = 0;
  /// Makes K from the gains, and takes the first v.
  virtual void exponentiate() = 0;
  /// Updates u and v. Returns false, with u absorbed into f, if v's range has grown too wide for K.
  /// A device may leave that to blend_into_plan().
  virtual bool scale() = 0;
  /// Takes the last u, absorbs it into f, and blends the scaled K into the plan.
  virtual Blend blend_into_plan(double damping) = 0;

  /// Entries that underflowed in K would now count, so the gains are formed afresh from the present
  /// f.
  void restart();

  bool uniform_;
  bool exponentiated_ = false;
};

}  // namespace fastalign
