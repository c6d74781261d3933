#include <bit>

#include "gepp/laws/law.hpp"
#include "gepp/laws/stirling.hpp"

namespace gepp {
namespace {

Integer choose(std::size_t n, std::size_t k) {
  Integer result;
  mpz_bin_uiui(result.backend().data(), n, k);
  return result;
}

/// Moment m + 1 less cumulant m + 1, which depends on the lower orders alone.
Rational moment_excess(const std::vector<Rational>& cumulants, const std::vector<Rational>& moments,
                       std::size_t m) {
  Rational sum = 0;
  for (std::size_t j = 0; j < m; ++j) sum += choose(m, j) * cumulants[j] * moments[m - j - 1];
  return sum;
}

std::vector<Rational> cumulants_from_moments(const std::vector<Rational>& moments) {
  std::vector<Rational> cumulants = moments;
  for (std::size_t m = 0; m < moments.size(); ++m) {
    cumulants[m] -= moment_excess(cumulants, moments, m);
  }
  return cumulants;
}

/// Hₙ⁽¹⁾, …, Hₙ⁽ᶜᵒᵘⁿᵗ⁾ in fixed point. The bits cover the weights (j−1)!·S(m, j) < mᵐ that they
/// meet, and the n truncations.
std::vector<Rational> truncated_harmonics(Index n, int count) {
  const long bits = 160 + count * static_cast<long>(std::bit_width(static_cast<unsigned>(count)));
  const Integer one = Integer(1) << bits;
  std::vector<Integer> sums(count);
  Integer term;
  for (Index i = 1; i <= n; ++i) {
    term = one;
    for (int j = 0; j < count && term != 0; ++j) {
      term /= i;
      sums[j] += term;
    }
  }
  std::vector<Rational> result;
  result.reserve(sums.size());
  for (const Integer& sum : sums) result.push_back(times_power_of_two(sum, -bits));
  return result;
}

/// Υₙ is a sum of independent Bernoulli(1/i), so κ_m = Σ_j (−1)^(j−1) (j−1)! S(m, j) Hₙ⁽ʲ⁾.
std::vector<Rational> stirling_cumulants(Index n, int count, bool exact) {
  std::vector<Rational> harmonics;
  if (exact) {
    for (int j = 1; j <= count; ++j) harmonics.push_back(harmonic(n, j));
  } else {
    harmonics = truncated_harmonics(n, count);
  }
  std::vector<Rational> cumulants(count);
  for (int m = 1; m <= count; ++m) {
    const std::vector<Integer> partitions = stirling_partition_row(m);
    Integer signed_factorial = 1;
    for (int j = 1; j <= m; ++j) {
      cumulants[m - 1] += signed_factorial * partitions[j] * harmonics[j - 1];
      signed_factorial *= -j;
    }
  }
  return cumulants;
}

/// Y doubles its order as Y + ηY′, with η a fair coin and Y′ an independent copy.
std::vector<Rational> butterfly_cycle_cumulants(Index n, int count) {
  std::vector<Rational> moments(count, Rational(1));
  for (Index order = 1; order < n; order *= 2) {
    for (int m = count; m >= 1; --m) {
      Rational both = 2 * moments[m - 1];
      for (int j = 1; j < m; ++j) both += choose(m, j) * moments[j - 1] * moments[m - j - 1];
      moments[m - 1] = (moments[m - 1] + both) / 2;
    }
  }
  return cumulants_from_moments(moments);
}

std::vector<Rational> haar_butterfly_cumulants(Index n, int count) {
  std::vector<Rational> moments(count);
  for (int m = 1; m <= count; ++m) moments[m - 1] = Rational(n - 1, n) * pow(Integer(n / 2), m);
  return cumulants_from_moments(moments);
}

/// The cumulants of n − X from those of X.
std::vector<Rational> reflected(std::vector<Rational> cumulants, Index n) {
  for (std::size_t m = 0; m < cumulants.size(); m += 2) cumulants[m] = -cumulants[m];
  if (!cumulants.empty()) cumulants[0] += n;
  return cumulants;
}

/// Unless `exact`, harmonic numbers are cut off at a precision that leaves the result good to a
/// double, which is far quicker at large n.
std::vector<Rational> law_cumulants(LawName law, Index n, int count, bool exact) {
  if (count < 0) throw std::invalid_argument("a number of moments cannot be negative");
  if (law == LawName::haar_butterfly) return haar_butterfly_cumulants(n, count);
  if (law == LawName::butterfly_scalar) return reflected(butterfly_cycle_cumulants(n, count), n);
  auto cumulants = stirling_cumulants(n, count, exact);
  return law == LawName::stirling ? cumulants : reflected(std::move(cumulants), n);
}

template <class Number>
std::vector<Number> as_numbers(std::vector<Rational> values) {
  if constexpr (std::is_same_v<Number, Rational>) {
    return values;
  } else {
    std::vector<double> rounded(values.size());
    std::ranges::transform(values, rounded.begin(), [](const auto& x) { return to_double(x); });
    return rounded;
  }
}

}  // namespace

template <class Number>
std::vector<Number> Law<Number>::cumulants(int count) const {
  return as_numbers<Number>(law_cumulants(name_, n_, count, std::is_same_v<Number, Rational>));
}

template <class Number>
std::vector<Number> Law<Number>::moments(int count) const {
  const auto cumulants = law_cumulants(name_, n_, count, std::is_same_v<Number, Rational>);
  std::vector<Rational> moments = cumulants;
  for (int m = 0; m < count; ++m) moments[m] += moment_excess(cumulants, moments, m);
  return as_numbers<Number>(std::move(moments));
}

template std::vector<Rational> Law<Rational>::cumulants(int) const;
template std::vector<Rational> Law<Rational>::moments(int) const;
template std::vector<double> Law<double>::cumulants(int) const;
template std::vector<double> Law<double>::moments(int) const;

}  // namespace gepp
