#pragma once

// The kernels written for a GPU, one launch each. Their source is in kokkos/, and is compiled once
// for each execution space. All operands are in that space's memory. A launch returns at once.

#include <fastalign/kernels/portable/arrays.hpp>

namespace fastalign::portable {

/// out = log(x + floor), where `out` may be x. The cpu device's cost has its own, row by row.
void log_of(const DenseMatrix& x, double floor, const DenseMatrix& out);

/// Two sparse matrices of one pattern, so that one walk serves both products.
struct CsrPair {
  Csr edge;
  Array neighbour_values;
};

/// The gain −Q/ε of a TransportCost, without its row and column terms. Weights are divided by ε.
struct GainTerms {
  DenseMatrix fixed;
  DenseMatrix plan;
  Array discounted;
  double fixed_weight = 0;
  double discount = 0;
  double edge_weight = 0;
  double neighbour_weight = 0;
  double plan_weight = 0;
};

/// Products go through panels of `width` columns, and no output is an operand.
class Gathers {
 public:
  virtual ~Gathers() = default;

  virtual void transpose(const DenseMatrix& x, const DenseMatrix& out) const = 0;
  /// out = A x.
  virtual void multiply(const Csr& a, const DenseMatrix& x, Index width,
                        const DenseMatrix& out) const = 0;
  /// out = (A x)ᵀ, plus the addend if there is one. Twice over, that is A x Bᵀ.
  virtual void multiply_transposed(const Csr& a, const DenseMatrix& x, Index width,
                                   const DenseMatrix* addend, const DenseMatrix& out) const = 0;
  /// Both left products of the plan, transposed.
  virtual void left_products(const CsrPair& a, const DenseMatrix& plan, Index width,
                             const DenseMatrix& edge, const DenseMatrix& neighbour) const = 0;
  /// The right products of those, with the gains as their epilogue.
  virtual void right_products(const CsrPair& b, const DenseMatrix& edge,
                              const DenseMatrix& neighbour, Index width, const GainTerms& terms,
                              const DenseMatrix& gains) const = 0;
  /// The gains from whole products. They may take the place of either.
  virtual void assemble(const DenseMatrix& edge, const DenseMatrix& neighbour,
                        const GainTerms& terms, const DenseMatrix& gains) const = 0;
};

/// One of Sinkhorn's two potentials, over ε: for each row of the gains, −log mean exp of the row
/// plus the other potential. That mean is exp(peak) × sum ÷ the other's nodes. A value includes the
/// log of its row's size, so that the other's sums need no weights.
struct Potential {
  Array values;
  Array peaks;
  Array sums;
  Array sizes;
  double nodes = 0;
};

class Scalings {
 public:
  virtual ~Scalings() = default;

  /// In two streaming passes over each row, which store nothing.
  virtual void update(const DenseMatrix& gains, const Potential& other,
                      const Potential& own) const = 0;

  // The same in four passes, which leave the exponentials in `work`.
  virtual void shift(const DenseMatrix& gains, const Potential& other,
                     const DenseMatrix& work) const = 0;
  virtual void find_peaks(const DenseMatrix& work, const Potential& own) const = 0;
  virtual void exponentiate(const DenseMatrix& work, const Potential& own) const = 0;
  virtual void sum(const DenseMatrix& work, const Potential& other, const Potential& own) const = 0;

  /// Damps the plan towards rows of equal mass, and writes each row's L1 change in f64. `source`
  /// is the gains, or else the exponentials.
  virtual void update_plan(const DenseMatrix& source, bool from_gains, const Potential& other,
                           const Potential& own, double damping, const DenseMatrix& plan,
                           const Array& changes) const = 0;
};

/// Those that compute in one type. In f32, any matrix may be stored in 16 bits.
struct Kernels {
  const Gathers* gathers;
  const Scalings* scalings;
};

/// Those that compute on such a matrix, in the place where it is.
Kernels kernels_for(const DenseMatrix& matrix);

/// The threads in a team on the host. One is fastest; more put the barriers and reductions to the
/// test, as a GPU would. At most thread_count() are used.
void set_host_team_size(int threads);
int host_team_size();

}  // namespace fastalign::portable
