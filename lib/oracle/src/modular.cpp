#include "modular.hpp"

#include <boost/integer/mod_inverse.hpp>

namespace gepp::detail {

std::uint64_t prime_after(std::uint64_t prime) {
  // GMP's Baillie-PSW test has no exception below 2⁶⁴.
  Integer candidate = prime - 4;
  while (mpz_probab_prime_p(candidate.backend().data(), 1) == 0) candidate -= 4;
  return candidate.convert_to<std::uint64_t>();
}

std::int64_t Field::reduce(__int128_t x) const {
  const std::int64_t half = prime / 2;
  if (-half <= x && x <= half) return static_cast<std::int64_t>(x);
  const auto rest = static_cast<std::int64_t>(x % prime);
  return rest + (rest < -half ? prime : 0) - (rest > half ? prime : 0);
}

Word Field::times(Word a, Word b) const {
  return reduce({__int128_t{a.re} * b.re - __int128_t{a.im} * b.im,
                 __int128_t{a.re} * b.im + __int128_t{a.im} * b.re});
}

Word Field::inverse(Word z) const {
  const Word conjugate{z.re, -z.im};
  const std::int64_t reciprocal =
      boost::integer::mod_inverse(times(z, conjugate).re + prime, prime);
  if (reciprocal == 0) throw std::logic_error("a residue has no inverse");
  return times(conjugate, {reciprocal});
}

bool Field::may_tie(Word a, Word b, Rule rule) const {
  if (rule == Rule::modulus) return times(a, {a.re, -a.im}) == times(b, {b.re, -b.im});
  // Residues have no sign, so |re| + |im| is any of ±re ± im.
  for (const std::int64_t left : {a.re + a.im, a.re - a.im}) {
    for (const std::int64_t right : {b.re + b.im, b.re - b.im}) {
      if (reduce(left - right) == 0 || reduce(left + right) == 0) return true;
    }
  }
  return false;
}

ModularElimination::ModularElimination(IntegerColumns& columns, std::uint64_t prime)
    : columns_(columns),
      field_{static_cast<std::int64_t>(prime)},
      order_(columns.problem().rows),
      column_(columns.problem().rows) {
  compute_column();
}

bool ModularElimination::reach(Steps steps) {
  while (taken_ < std::ssize(steps)) {
    columns_.problem().poll(ProofStage::exact, taken_, std::ssize(steps));
    if (!take(steps[taken_])) return false;
    ++taken_;
    compute_column();
  }
  return true;
}

void ModularElimination::compute_column() {
  column_.clear();
  Word unit{1};
  for (const SparseWords& slice : columns_[taken_].slices) {
    slice.add_multiple_to(column_, unit);
    unit = field_.reduce({__int128_t{unit.re} * (std::int64_t{1} << Word::bits), 0});
  }
  forward_substitute(column_);
}

void ModularElimination::forward_substitute(WordSums& sums) const {
  for (const Pivot& pivot : pivots_) {
    const WordSum upper = sums[pivot.row];
    if (upper.re != 0 || upper.im != 0) pivot.lower.add_multiple_to(sums, field_.reduce(upper));
  }
}

std::vector<Word> ModularElimination::back_substitute(WordSums sums) const {
  std::vector<Word> unknowns(sums.re.size());
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    unknowns[pivot->row] = field_.times(field_.reduce(sums[pivot->row]), pivot->reciprocal);
    pivot->upper.add_multiple_to(sums, -unknowns[pivot->row]);
  }
  return unknowns;
}

std::vector<Word> ModularElimination::solve(WordSums right) const {
  forward_substitute(right);
  return back_substitute(std::move(right));
}

void ModularElimination::balance_rows(std::vector<Word>& weights) const {
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    weights[pivot->row] = field_.reduce(pivot->lower.dot(weights));
  }
}

bool ModularElimination::take(const Step& step) {
  order_.take(step.row);
  if (step.zero) return true;
  if (candidate(step.row) == Word{}) return false;
  Pivot pivot{step.row, taken_, field_.inverse(candidate(step.row)), {}, {}};
  for (const Pivot& earlier : pivots_) pivot.upper.add(earlier.row, candidate(earlier.row));
  for (const Index row : order_.remaining()) {
    const Word entry = candidate(row);
    if (entry != Word{}) pivot.lower.add(row, field_.times(entry, -pivot.reciprocal));
  }
  pivots_.push_back(std::move(pivot));
  return true;
}

}  // namespace gepp::detail
