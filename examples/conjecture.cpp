// A conjecture of your own: is P still uniform when the entries of a row depend on each other?
// Here each row is a Gaussian random walk. The rows stay exchangeable, so it should be, and it
// should stop being so once each column is a walk instead.
#include <gepp/experiment/sample.hpp>
#include <iostream>

namespace {

gepp::Matrix<double> random_walks(gepp::RandomStream& stream) {
  gepp::Matrix<double> a(12, 12);
  stream.fill_normal(std::span(a.data(), a.size()));
  for (gepp::Index j = 1; j < a.cols(); ++j) a.col(j) += a.col(j - 1);
  return a;
}

bool fits_uniform_law(const char* name, const gepp::MatrixFunction& ensemble) {
  const gepp::Tally tally = gepp::sample(ensemble, 200'000);
  const gepp::FloatingLaw law(gepp::LawName::uniform, 12);
  const gepp::Fit fit = gepp::test_fit(tally.swaps, law);
  const gepp::Distance distance = gepp::distance_to(tally.swaps, law);
  std::cout << name << ": mean " << tally.swaps.mean() << " against " << law.mean()
            << ", p = " << fit.p_value << ", distance " << distance.kolmogorov << " +- "
            << distance.margin << '\n';
  return fit.p_value >= 0.001;
}

}  // namespace

int main() {
  const bool by_rows = fits_uniform_law("walks along rows", random_walks);
  const bool by_columns = fits_uniform_law("walks down columns", [](gepp::RandomStream& stream) {
    return gepp::Matrix<double>(random_walks(stream).transpose());
  });
  return by_rows && !by_columns ? 0 : 1;
}
