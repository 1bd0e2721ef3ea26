#pragma once

#include "kernels/operations/transport.hpp"

#include <type_traits>

namespace fastalign {

/// The largest ratio between Sinkhorn's column scalings for which the stored Gibbs kernel
/// exp(−cost/ε) stays accurate. Within it, an entry that underflowed holds under 1e-18 of its row's
/// mass in f32, and under 1e-30 in f64.
template <class Real>
inline constexpr double kWidestScalingRange = std::is_same_v<Real, float> ? 1e20 : 1e200;

/// The Sinkhorn solver that the fused kernels of every device share. It exponentiates the cost only
/// once per outer iteration. The kernels store (f − cost)/ε, where f is the row potential, leaving
/// out the cost's terms that are constant along a row or a column. They subtract each column's and
/// then each row's maximum, and exponentiate in place. That gives a Gibbs kernel with a 1 in every
/// row and column, which each Sinkhorn iteration reads once to update the row and column scalings.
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
    /// How many Sinkhorn iterations must be repeated because the column scalings grew too far apart
    /// to be accurate. A GPU reports that only during the plan update, which it then skips.
    int missed_iterations = 0;
  };

  /// Returns true while the transport plan S is still the uniform initial one. That plan is not
  /// stored, since a product A S Bᵀ is then just an outer product of the row sums of A and B.
  bool is_uniform() const { return uniform_; }

 private:
  virtual void multiply_plan() = 0;
  /// Computes the exponents of the Gibbs kernel, (f − cost)/ε, where f is Sinkhorn's current row
  /// potential less its mean.
  virtual void form_gains() = 0;
  /// Turns the stored exponents into the Gibbs kernel exp(−cost/ε), up to row and column factors,
  /// and computes Sinkhorn's first column scalings.
  virtual void exponentiate() = 0;
  /// Runs one Sinkhorn iteration. If the column scalings grow too far apart to be accurate, it
  /// absorbs the row scalings into the row potential and returns false. A GPU may instead report
  /// that later, from blend_into_plan().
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
