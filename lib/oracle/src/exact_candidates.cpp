#include "exact_candidates.hpp"

namespace gepp::detail {
namespace {

/// Integers known modulo a growing product of primes.
class Remainders {
 public:
  /// Takes in `residues` modulo a new prime. `reciprocal` inverts the old modulus there.
  void extend(const std::vector<std::uint64_t>& residues, const Field& field,
              const Integer& modulus, std::uint64_t reciprocal) {
    values_.resize(residues.size());
    for (std::size_t i = 0; i < residues.size(); ++i) {
      const auto digit =
          field.times(field.minus(residues[i], field.reduce(values_[i])), reciprocal);
      mpz_addmul_ui(values_[i].backend().data(), modulus.backend().data(), digit);
    }
  }

  /// The values of least absolute size, read as the parts of numerators and then a denominator.
  ExactValues finish(const Integer& modulus) && {
    const Integer half = modulus / 2;
    for (Integer& value : values_) {
      if (value > half) value -= modulus;
    }
    ExactValues exact;
    exact.numerators.reserve(values_.size() / 2);
    for (std::size_t i = 0; i < values_.size(); i += 2) {
      exact.numerators.emplace_back(std::move(values_[i]), std::move(values_[i + 1]));
    }
    exact.denominator = std::move(exact.numerators.back());
    exact.numerators.pop_back();
    return exact;
  }

 private:
  std::vector<Integer> values_;
};

/// Entry k: every minor met up to step k is at most 2 to this power, by Hadamard's inequality.
std::vector<double> minor_bits(IntegerColumns& columns, Steps steps, Index last) {
  std::vector<double> bits;
  double pivot_columns = 0;
  for (Index k = 0; k <= last; ++k) {
    columns.problem().poll(ProofStage::exact, 0, 1);
    bits.push_back(pivot_columns + columns[k].norm_bits);
    if (k < last && !steps[k].zero) pivot_columns = bits.back();
  }
  return bits;
}

/// For each set, the residues of its minors. Empty if the prime divides a pivot.
std::vector<std::vector<std::uint64_t>> residues_modulo(std::uint64_t prime,
                                                        IntegerColumns& columns, Steps steps,
                                                        std::span<const CandidateSet> sets,
                                                        const std::function<void(Index)>& poll) {
  ModularElimination elimination(columns, prime);
  std::vector<std::vector<std::uint64_t>> all;
  for (const auto& [step, rows] : sets) {
    if (!elimination.reach(steps.first(step), poll)) return {};
    auto& residues = all.emplace_back();
    const Residue minor = elimination.minor();
    for (const Index row : rows) {
      const Residue bordered = elimination.field().times(elimination.candidate(row), minor);
      residues.insert(residues.end(), {bordered.re, bordered.im});
    }
    residues.insert(residues.end(), {minor.re, minor.im});
  }
  return all;
}

}  // namespace

void compute_exactly(IntegerColumns& columns, Steps steps, std::span<const CandidateSet> sets,
                     const std::function<bool(const CandidateSet&, const ExactValues&)>& accept) {
  if (sets.empty()) return;
  const std::vector<double> bits = minor_bits(columns, steps, sets.back().step);
  std::vector<Remainders> remainders(sets.size());
  Integer modulus = 1;
  const auto poll = [&](Index) {
    const auto needed = static_cast<Index>(*std::ranges::max_element(bits)) + 2;
    columns.problem().poll(ProofStage::exact, msb(modulus), needed);
  };

  std::size_t finished = 0;
  for (std::uint64_t prime = first_prime;; prime = prime_after(prime)) {
    const auto residues = residues_modulo(prime, columns, steps, sets.subspan(finished), poll);
    if (residues.empty()) continue;
    const Field field{prime};
    const std::uint64_t reciprocal = field.inverse(field.reduce(modulus));
    for (std::size_t i = 0; i < residues.size(); ++i) {
      remainders[finished + i].extend(residues[i], field, modulus, reciprocal);
    }
    modulus *= prime;
    // A modulus above twice the bound tells every sign.
    while (static_cast<double>(msb(modulus)) >= bits[sets[finished].step] + 1) {
      const ExactValues exact = std::move(remainders[finished]).finish(modulus);
      if (!accept(sets[finished], exact)) return;
      if (++finished == sets.size()) return;
    }
  }
}

}  // namespace gepp::detail
