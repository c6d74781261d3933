#include "dense.hpp"
#include "float_proof.hpp"

// What the bounds of a FloatProof say about other columns and steps than the pivot search's.
namespace gepp::detail {

template <class Float>
bool FloatProof<Float>::reduce(Index k, long bits, std::vector<Ball>& v) const {
  long exponent = mpfr_get_emin();
  for (Index i = 0; i < k; ++i) {
    Ball& top = v[row_at_[i]];
    if (steps_[i].zero || top.size().is_zero()) continue;
    exponent = std::max(exponent, mpfr_get_exp(*top.size()));
  }
  // The pivot block's inverse is about XY. Any multiples are valid; good ones tighten the bound.
  Matrix<Float> tops = Matrix<Float>::Zero(k, 3);
  for (Index i = 0; i < k; ++i) {
    const ComplexDouble z = steps_[i].zero ? 0 : v[row_at_[i]].approximation(exponent);
    if constexpr (is_complex<Float>) {
      tops(i, 0) = z;
    } else {
      tops(i, 0) = z.real();
    }
  }
  const Block<Float> products = view(tops);
  subtract_product(products.columns(1, 1), y_.part(0, 0, k, k), products.columns(0, 1));
  for (Index i = 0; i < k; ++i) tops(i, 1) = steps_[i].zero ? 0 : tops(i, 1);
  subtract_product(products.columns(2, 1), x_.part(0, 0, k, k), products.columns(1, 1));
  if (!tops.allFinite()) return false;

  Ball multiple(bits, problem_.is_complex);
  Ball entry = multiple;
  for (Index j = 0; j < k; ++j) {
    if (steps_[j].zero || tops(j, 2) == Float(0)) continue;
    problem_.poll(ProofStage::multiprecision, j, k);
    multiple.set(-tops(j, 2));
    multiple.scale(exponent - exponents_[j]);
    for (Index row = 0; row < problem_.rows; ++row) {
      if (problem_.load(row, j, entry)) v[row].add_product(entry, multiple);
    }
  }
  return true;
}

template <class Float>
bool FloatProof<Float>::refine(Index k, Index j, long most_bits, const Accept& accept) const {
  const std::vector<double> weights = weights_after(k);
  if (!std::ranges::all_of(weights, [](double w) { return std::isfinite(w); })) return false;

  for (long bits = 127; bits <= most_bits; bits = 4 * bits + 3) {
    std::vector<Ball> v = problem_.column(j, bits);
    Mpfr hoped_for;
    mpfr_set_inf(*hoped_for, 1);
    for (long pass = 0; pass < bits / 16 && reduce(k, bits, v); ++pass) {
      Mpfr residual;  // The ε of the proof: the largest |v_i| / r_i among the pivot rows.
      Mpfr bound;
      for (Index i = 0; i < k; ++i) {
        if (steps_[i].zero) continue;
        mpfr_div_d(*bound, *v[row_at_[i]].size(), r_[i], MPFR_RNDU);
        mpfr_max(*residual, *residual, *bound, MPFR_RNDU);
      }
      std::vector<Ball> column = v;
      for (Index i = k; i < a_.rows; ++i) {
        mpfr_mul_d(*bound, *residual, weights[i], MPFR_RNDU);
        mpfr_mul_d(*bound, *bound, bound_slack, MPFR_RNDU);
        column[row_at_[i]].widen(bound);
      }
      if (accept(column)) return true;
      if (!(residual < hoped_for)) break;
      mpfr_mul_2si(*hoped_for, *residual, -8, MPFR_RNDN);
    }
  }
  return false;
}

template <class Float>
auto FloatProof<Float>::peaks(long double floor) const -> Peaks {
  const Index m = a_.rows;
  const Index last = std::min(m, problem_.cols) - 1;
  if (!reaches(last)) return std::nullopt;
  const std::vector<double> weights = weights_after(last);
  double reach = 0;
  for (const double weight : weights) reach = std::max(reach, weight) + 0 * weight;

  std::vector<Peak> found;
  std::vector<Float> given(m);
  std::vector<Float> column(m);
  std::vector<double> sizes(last);
  for (Index j = 1; j < problem_.cols; ++j) {
    problem_.poll(ProofStage::floating, j, problem_.cols);
    const long exponent = load_scaled_column(problem_, j, given.data());
    double residual = 0x1p-600;
    for (Index i = 0; i < m; ++i) {
      column[i] = given[row_at_[i]];
      residual = std::max(residual, product_error<Float>(m) * size_bound(column[i]) / r_[i]);
    }
    const Index steps = std::min(j, last);
    double latest = subtract_and_peak(column.data(), given.data(), Float(0), m);
    for (Index k = 0; k < steps; ++k) {
      // A step that subtracts nothing leaves the peak of the step before it.
      if (!steps_[k].zero && column[k] != Float(0)) {
        residual += c_[k] * size_bound(column[k]);
        latest = subtract_and_peak(&column[k + 1], &lu_(k + 1, k), column[k], m - k - 1);
      }
      sizes[k] = latest;
    }
    double error = bound_slack * reach * residual;
    for (const Float& entry : column) error += 0 * size_bound(entry);  // This carries any NaN.
    if (!std::isfinite(error) || std::abs(exponent) > 8000) return std::nullopt;

    const long double unit = std::ldexp(1.0L, static_cast<int>(exponent));
    for (Index k = 0; k < steps; ++k) {
      if (steps_[k].zero) continue;
      const double radius = error + 0x1p-48 * sizes[k];
      const Range<long double> size{(sizes[k] - radius) * unit, (sizes[k] + radius) * unit};
      floor = std::max(floor, size.lower);
      if (size.upper >= floor) found.push_back({j, k + 1, size});
    }
    std::erase_if(found, [floor](const Peak& peak) { return peak.size.upper < floor; });
    if (found.size() > most_peaks) {
      std::ranges::nth_element(found, found.begin() + most_peaks, std::greater<>(),
                               [](const Peak& peak) { return peak.size.upper; });
      found.resize(most_peaks);
    }
  }
  return found;
}

template bool FloatProof<double>::refine(Index, Index, long, const Accept&) const;
template bool FloatProof<ComplexDouble>::refine(Index, Index, long, const Accept&) const;
template auto FloatProof<double>::peaks(long double) const -> Peaks;
template auto FloatProof<ComplexDouble>::peaks(long double) const -> Peaks;

}  // namespace gepp::detail
