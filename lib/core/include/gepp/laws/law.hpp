#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "gepp/numbers/scalars.hpp"

namespace gepp {

enum class LawName : std::uint8_t {
  stirling,          ///< Υₙ, the number of cycles of a uniform permutation.
  uniform,           ///< n − Υₙ, its number of swaps.
  haar_butterfly,    ///< (N/2)·Bernoulli(1 − 1/N).
  butterfly_scalar,  ///< The swaps of a non-simple scalar butterfly (arXiv:2410.20952).
};

struct LawInfo {
  LawName law;
  std::string_view name;
  std::string_view summary;
};

/// What text for people calls the law "uniform", which is no uniform law. `parse_law` takes both.
inline constexpr std::string_view uniform_law_alias = "stirling-swaps";

std::span<const LawInfo> laws();
std::string_view to_string(LawName law);
/// Throws std::invalid_argument, listing the known names, for any other.
LawName parse_law(std::string_view name);

/// A law on the integers at order n. `Number` is Rational for exact values, or double for large
/// n, where probabilities below 10⁻³⁰⁰ count as 0.
template <class Number>
class Law {
 public:
  /// Throws std::invalid_argument if the law does not exist at n, or n is past the limit given
  /// in docs/commands.md.
  Law(LawName name, Index n);

  /// The ends of the support.
  [[nodiscard]] Index lowest() const { return masses_.front().first; }
  [[nodiscard]] Index highest() const { return masses_.back().first; }
  /// The values of positive probability, in order, each with its probability.
  [[nodiscard]] const std::vector<std::pair<Index, Number>>& masses() const { return masses_; }
  [[nodiscard]] Number pmf(Index value) const;
  [[nodiscard]] Number cdf(Index value) const;

  [[nodiscard]] Number mean() const { return cumulants(1)[0]; }
  [[nodiscard]] Number variance() const { return cumulants(2)[1]; }
  /// Raw moments of orders 1 to `count`. These come from closed forms, not from the pmf.
  [[nodiscard]] std::vector<Number> moments(int count) const;
  /// Cumulants of orders 1 to `count`.
  [[nodiscard]] std::vector<Number> cumulants(int count) const;

 private:
  LawName name_;
  Index n_;
  std::vector<std::pair<Index, Number>> masses_;
};

using ExactLaw = Law<Rational>;
using FloatingLaw = Law<double>;

}  // namespace gepp
