#include "support/near_miss.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/non_central_chi_squared.hpp>

namespace gepp::support {

// If each chance p changes by p·z·shift, where z is the value in standard deviations from the mean,
// then Pearson's statistic is noncentral chi-square with the parameter trials·shift².
double near_miss_shift(Index df, std::uint64_t trials, double level) {
  constexpr double allowance = 1.25;  // For what pooling and the floor of 0 take from the shift.
  const auto freedom = static_cast<double>(df);
  const double critical = quantile(complement(boost::math::chi_squared(freedom), level));
  const double noncentrality =
      boost::math::non_central_chi_squared::find_non_centrality(freedom, critical, level);
  return std::min(allowance * std::sqrt(noncentrality / static_cast<double>(trials)),
                  farthest_near_miss);
}

Histogram shifted(const Histogram& seen, std::span<const double> chances, double shift) {
  const Index size = std::ssize(chances);
  const auto chance = Eigen::ArrayXd::Map(chances.data(), size);
  Eigen::ArrayXd z = Eigen::ArrayXd::LinSpaced(size, 0, static_cast<double>(size - 1));
  z -= (chance * z).sum();
  z /= std::sqrt((chance * z.square()).sum());

  // Rounding the running total, and not each count, keeps the small changes and the sum.
  std::vector<std::uint64_t> counts = seen.counts();
  counts.resize(std::max(counts.size(), chances.size()));
  const auto trials = static_cast<double>(seen.total());
  double wanted = 0;
  double given = 0;
  for (Index k = 0; k < size; ++k) {
    wanted += static_cast<double>(counts[k]) + trials * chance[k] * z[k] * shift;
    const double count = std::clamp(std::round(wanted), given, trials) - given;
    counts[k] = static_cast<std::uint64_t>(count);
    given += count;
  }
  return Histogram(counts);
}

}  // namespace gepp::support
