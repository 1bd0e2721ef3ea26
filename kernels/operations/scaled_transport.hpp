#pragma once

#include "kernels/operations/transport.hpp"

#include <type_traits>

namespace fastalign {

/// The largest ratio between Sinkhorn's column scalings for which the stored Gibbs kernel
/// exp(−cost/ε) stays accurate. Within it, an entry that underflowed holds under 1e-18 of its row's
/// mass in f32, and under 1e-30 in f64.
template <class Real>
inline constexpr double kWidestScalingRange = std::is_same_v<Real, float> ? 1e20 : 1e200;

/// Runs Sinkhorn with one exponential for each entry in each outer iteration, for the fused kernels
/// of every device. The cost Q is stored as gains, (f − Q)/ε for the row potential f, without Q's
/// row and column terms. After each column's and then each row's maximum is subtracted, the gains
/// are exponentiated in place. That gives the Gibbs kernel K, with a 1 in every row and column.
/// Each iteration then reads K once to update the row scalings u and the column scalings v.
class ScaledTransport : public Transport {
 public:
  explicit ScaledTransport(Start start) : uniform_(start == Start::uniform) {}

  void multiply() final;
  void assemble_cost() final;
  /// Runs Sinkhorn's iterations, but defers the last update of the row potential. The next call, or
  /// update_plan(), does that update while it reads the Gibbs kernel exp(−cost/ε) anyway.
  void sinkhorn(int iterations) final;
  double update_plan(double damping) final;

 protected:
  struct Blend {
    double change = 0;
    /// How many Sinkhorn iterations must be repeated. A GPU reports only during the plan update
    /// that the column scalings left their safe range, and then leaves the plan unchanged.
    int missed_iterations = 0;
  };

  /// Returns true while the plan is still the uniform initial one. That plan is not stored, and its
  /// sparse products have rank one.
  bool is_uniform() const { return uniform_; }

 private:
  virtual void multiply_plan() = 0;
  /// Computes the gains, (f − cost)/ε, from the current row potential f less its mean.
  virtual void form_gains() = 0;
  /// Exponentiates the gains, (f − cost)/ε, into the Gibbs kernel, and computes the first column
  /// scalings.
  virtual void exponentiate() = 0;
  /// Updates the row and column scalings. If the column scalings leave their safe range, it folds
  /// the row scalings into the row potential and returns false. A GPU may instead report that
  /// later, from blend_into_plan().
  virtual bool scale() = 0;
  /// Computes the last row scalings, folds them into the row potential, and blends the scaled Gibbs
  /// kernel into the plan.
  virtual Blend blend_into_plan(double damping) = 0;

  /// Assembles the cost again with the current row potential, because entries that underflowed in
  /// the Gibbs kernel exp(−cost/ε) would now matter.
  void restart();

  bool uniform_;
  bool exponentiated_ = false;
};

}  // namespace fastalign
