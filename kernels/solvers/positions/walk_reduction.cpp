#include "kernels/solvers/positions/walk_reduction.hpp"

#include <algorithm>
#include <numeric>

namespace fastalign {
namespace {

/// An unknown whose equation has more terms than this is never eliminated. Doing so seldom pays,
/// and counting the fill-in takes quadratic time.
constexpr std::size_t kMostTerms = 40;
/// Gaussian elimination skips an unknown that has a smaller coefficient than this, since it
/// multiplies coefficients together, and their products must not underflow in f32.
constexpr double kLeastWeight = 1e-10;
constexpr int kRounds = 3;
/// Elimination stops after a round that removes less than this fraction of the unknowns.
constexpr double kLeastYield = 0.05;

/// One equation of the walk's linear system: diagonal × its unknown = Σ weight × another unknown,
/// plus a restart term at an anchor. The system's sparsity pattern is symmetric.
class Equation {
 public:
  struct Term {
    Index unknown;
    double weight;
  };

  double diagonal = 1;
  bool has_source = false;
  bool eliminated = false;

  const std::vector<Term>& terms() const { return terms_; }

  /// Returns the weight of `unknown`, or a negative number if the equation has no such term.
  double weight_of(Index unknown) const {
    const auto term = position(unknown);
    return term != terms_.end() && term->unknown == unknown ? term->weight : -1;
  }

  void add(Index own, Index unknown, double weight) {
    if (unknown == own) {
      diagonal -= weight;
      return;
    }
    const auto term = position(unknown);
    if (term != terms_.end() && term->unknown == unknown) {
      terms_[term - terms_.begin()].weight += weight;
    } else {
      terms_.insert(term, {unknown, weight});
    }
  }

  void reserve(Offset terms) { terms_.reserve(terms); }
  void remove(Index unknown) { terms_.erase(position(unknown)); }

 private:
  std::vector<Term>::const_iterator position(Index unknown) const {
    return std::lower_bound(terms_.begin(), terms_.end(), unknown,
                            [](const Term& term, Index wanted) { return term.unknown < wanted; });
  }

  std::vector<Term> terms_;
};

std::vector<Equation> equations_of(const RestartWalk& system, const std::vector<Index>& classes) {
  const SparseMatrix& walk = system.walk;
  std::vector<Equation> equations(classes.back() + 1);
  for (Index node = 0; node < walk.rows; ++node) {
    const Index own = classes[node];
    if (node > 0 && classes[node - 1] == own) continue;
    equations[own].reserve(walk.row_length(node));
    for (Offset k = walk.offsets[node]; k < walk.offsets[node + 1]; ++k) {
      equations[own].add(own, classes[walk.columns[k]], (1 - system.restart) * walk.values[k]);
    }
  }
  for (const Index source : system.sources) equations[classes[source]].has_source = true;
  return equations;
}

/// Returns true if the fill-in from eliminating the unknown is no more than the terms it removes.
bool pays_to_eliminate(const std::vector<Equation>& equations, Index unknown) {
  const Equation& own = equations[unknown];
  const auto& terms = own.terms();
  if (own.eliminated || own.has_source || terms.size() > kMostTerms) return false;
  std::size_t new_pairs = 0;
  for (auto term = terms.begin(); term != terms.end() && new_pairs <= terms.size(); ++term) {
    const Equation& neighbour = equations[term->unknown];
    if (std::min(term->weight, neighbour.weight_of(unknown)) < kLeastWeight) return false;
    new_pairs += std::count_if(terms.begin(), term, [&](const Equation::Term& other) {
      return neighbour.weight_of(other.unknown) < 0;
    });
  }
  return new_pairs <= terms.size();
}

void eliminate(std::vector<Equation>& equations, Index unknown) {
  Equation& own = equations[unknown];
  own.eliminated = true;
  for (const Equation::Term& link : own.terms()) {
    Equation& neighbour = equations[link.unknown];
    const double share = neighbour.weight_of(unknown) / own.diagonal;
    neighbour.remove(unknown);
    for (const Equation::Term& term : own.terms()) {
      neighbour.add(link.unknown, term.unknown, share * term.weight);
    }
  }
}

/// Eliminates the unknowns whose removal adds no net fill-in, and returns them in that order.
std::vector<Index> eliminate_all_that_pay(std::vector<Equation>& equations) {
  std::vector<Index> candidates(equations.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  std::vector<Index> eliminated;
  for (int round = 0; round < kRounds; ++round) {
    std::stable_sort(candidates.begin(), candidates.end(), [&](Index a, Index b) {
      return equations[a].terms().size() < equations[b].terms().size();
    });
    const std::size_t before = eliminated.size();
    for (const Index unknown : candidates) {
      if (!pays_to_eliminate(equations, unknown)) continue;
      eliminate(equations, unknown);
      eliminated.push_back(unknown);
    }
    const auto yield = static_cast<double>(eliminated.size() - before);
    if (yield < kLeastYield * static_cast<double>(equations.size())) break;
  }
  return eliminated;
}

}  // namespace

ReducedWalk reduce(const RestartWalk& system) {
  std::vector<Index> classes = system.classes;
  if (classes.empty()) {
    classes.resize(system.walk.rows);
    std::iota(classes.begin(), classes.end(), 0);
  }
  std::vector<Equation> equations = equations_of(system, classes);
  const auto count = static_cast<Index>(equations.size());
  const std::vector<Index> eliminated = eliminate_all_that_pay(equations);

  std::vector<Index> order;
  for (Index unknown = 0; unknown < count; ++unknown) {
    if (!equations[unknown].eliminated) order.push_back(unknown);
  }
  const auto core = static_cast<Index>(order.size());
  order.insert(order.end(), eliminated.rbegin(), eliminated.rend());
  const std::vector<Index> position = inverse_permutation(order);

  std::vector<SparseEntry> entries;
  entries.reserve(system.walk.nonzeros() + system.sources.size());
  for (Index unknown = 0; unknown < count; ++unknown) {
    const Equation& equation = equations[unknown];
    for (const auto [other, weight] : equation.terms()) {
      entries.push_back({position[unknown], position[other], weight / equation.diagonal});
    }
  }
  Index input = count;
  for (const Index source : system.sources) {
    entries.push_back({position[classes[source]], input++,
                       system.restart * kSourceScale / equations[classes[source]].diagonal});
  }
  for (Index& own : classes) own = position[own];
  return {from_entries(count, input, entries, Duplicates::sum), core, classes};
}

}  // namespace fastalign
