#include "float_proof.hpp"

#include "blocked.hpp"
#include "dense.hpp"
#include "gepp/kernels/memory.hpp"

namespace gepp::detail {
namespace {

/// Floors under r and c. Their product dwarfs every underflow.
constexpr double least_row_weight = 0x1p-400;
constexpr double least_column_weight = 0x1p-200;

/// The guess takes what is this close for a tie or a zero. A wrong guess only costs time.
constexpr double guess_tolerance = 0x1p-40;

/// Columns handled together, so that products skip the zero half of a triangle.
constexpr Index panel = 64;

long binary_exponent(const Rational& x) {
  if (x == 0) return std::numeric_limits<long>::min();
  return static_cast<long>(msb(abs(numerator(x)))) - static_cast<long>(msb(denominator(x)));
}

double rough_magnitude(double x, Rule /*rule*/) { return std::abs(x); }
double rough_magnitude(ComplexDouble z, Rule rule) {
  return rule == Rule::abs1 ? size_bound(z) : std::sqrt(Eigen::numext::abs2(z));
}

/// out = L⁻¹ for a unit lower triangle L.
template <class Float>
void invert_unit_lower(const Problem& problem, Block<Float> l, Block<Float> out) {
  out.set_identity();
  for (Index j = 0; j < out.cols; j += panel) {
    problem.poll(ProofStage::floating, j, out.cols);
    const Index rest = out.cols - j;
    solve_unit_lower(l.part(j, j, rest, rest), out.part(j, j, rest, std::min(panel, rest)));
  }
}

}  // namespace

template <class Float>
long load_scaled_column(const Problem& problem, Index j, Float* out) {
  return problem.a.visit([&]<class Scalar>(const Matrix<Scalar>& a) -> long {
    if constexpr (std::is_same_v<Scalar, Float>) {
      const auto* parts = reinterpret_cast<const double*>(&a(0, j));
      const double peak = parts[first_largest(parts, a.rows() * (is_complex<Float> ? 2 : 1))];
      const int exponent = std::max(std::ilogb(peak), -1022);
      const double scale = std::ldexp(1.0, -exponent);
      for (Index i = 0; i < a.rows(); ++i) out[i] = a(i, j) * scale;
      return exponent;
    } else if constexpr (std::is_same_v<Scalar, Exact<Float>>) {
      long exponent = std::numeric_limits<long>::min();
      for (const Scalar& entry : a.col(j)) {
        const ComplexRational& z = entry;
        exponent = std::max({exponent, binary_exponent(z.real()), binary_exponent(z.imag())});
      }
      if (exponent == std::numeric_limits<long>::min()) exponent = 0;
      const Scalar scale(times_power_of_two(1, -exponent));
      for (Index i = 0; i < a.rows(); ++i) out[i] = to_double(a(i, j) * scale);
      return exponent;
    } else {
      throw std::logic_error("the proof's field is not the matrix's");
    }
  });
}

template <class Float>
FloatProof<Float>::FloatProof(const Problem& problem, Steps known) : problem_(problem) {
  const Index m = problem.rows;
  const Index n = problem.steps();
  require_memory(static_cast<double>(sizeof(Float) * n) * static_cast<double>(3 * m + 2 * n),
                 "the matrix");
  a_ = allocate(m, n);
  lu_ = allocate(m, n);
  r_.resize(m);
  for (Index j = 0; j < n; ++j) {
    exponents_.push_back(load_scaled_column(problem, j, a_.column(j)));
    for (Index i = 0; i < m; ++i) r_[i] += Eigen::numext::abs2(a_(i, j));
  }
  for (double& weight : r_) weight = std::sqrt(weight) + least_row_weight;

  guess(known);
  invert_factors();
  bound_deviation();
  bound_steps();
}

template <class Float>
Block<Float> FloatProof<Float>::allocate(Index rows, Index cols) {
  // Whole cache lines, and an odd number of them, so that columns do not evict each other.
  Block<Float> block = memory_.matrix<Float>(rows < 64 ? rows : ((rows + 7) / 8 | 1) * 8, cols);
  block.rows = rows;
  return block;
}

template <class Float>
void FloatProof<Float>::guess(Steps known) {
  RowOrder order(a_.rows);
  std::vector<double> sizes(a_.rows);
  const auto likely_step = [&](Index k, std::span<Float> candidates) -> Step {
    double largest = 0;
    bool is_noise = true;
    for (Index i = 0; i < std::ssize(candidates); ++i) {
      sizes[i] = rough_magnitude(candidates[i], problem_.rule);
      largest = std::max(largest, sizes[i]);
      is_noise = is_noise && !(sizes[i] > guess_tolerance * r_[k + i]);
    }
    Index best = 0;
    while (!is_noise && sizes[best] < largest * (1 - guess_tolerance)) ++best;
    return {order.at(k + best), false, is_noise};
  };
  const PivotChoice<Float> choose = [&](Index k, std::span<Float> candidates) {
    problem_.poll(ProofStage::floating, k, a_.cols);
    const Step step = k < std::ssize(known) ? known[k] : likely_step(k, candidates);
    steps_.push_back({step.row, false, step.zero});
    if (step.zero) std::ranges::fill(candidates, 0);
    const Index place = order.take(step.row);
    std::swap(r_[k], r_[place]);
    return place - k;
  };

  lu_.assign(a_);
  std::vector<Index> targets(a_.cols);
  factor_blocked(lu_, targets.data(), choose);
  for (Index i = 0; i < a_.rows; ++i) row_at_.push_back(order.at(i));
  for (Index j = 0; j < a_.cols; ++j) {
    for (Index k = 0; k < a_.cols; ++k) std::swap(a_(k, j), a_(targets[k], j));
  }
}

template <class Float>
void FloatProof<Float>::invert_factors() {
  const Index n = a_.cols;
  x_ = allocate(n, n);
  y_ = allocate(n, n);
  // X inverts U through its adjoint. A zero step's row is dropped, so no later column uses its own.
  std::vector<Float> reciprocals(n);
  for (Index k = 0; k < n; ++k) reciprocals[k] = steps_[k].zero ? 1.0 : 1.0 / lu_(k, k);
  adjoint(lu_.part(0, 0, n, n), x_);
  for (Index k = 0; k < n; ++k) {
    const Float scale = conjugate(reciprocals[k]);
    for (Index i = k + 1; i < n; ++i) x_(i, k) = steps_[k].zero ? 0 : x_(i, k) * scale;
  }
  invert_unit_lower(problem_, x_, y_);
  adjoint(y_, x_);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i <= j; ++i) x_(i, j) *= reciprocals[j];
    std::fill(x_.column(j) + j + 1, x_.column(j) + n, 0);
  }
  invert_unit_lower(problem_, lu_, y_);
}

template <class Float>
void FloatProof<Float>::bound_deviation() {
  const Index m = a_.rows;
  const Index n = a_.cols;
  // A row that a zero step has dropped no longer counts.
  Eigen::ArrayXd reciprocal_r = Eigen::Map<Eigen::ArrayXd>(r_.data(), m).inverse();
  Eigen::ArrayXd sizes(m);
  const auto weighted_peak = [&](const Float* values, Index first) {
    for (Index i = first; i < m; ++i) sizes[i] = size_bound(values[i]) * reciprocal_r[i];
    const auto tail = sizes.tail(m - first);
    return first == m ? 0 : tail.maxCoeff() + 0 * tail.sum();  // The sum carries any NaN.
  };

  const Block<Float> products = allocate(m, std::min(panel, n));
  for (Index first = 0; first < n; first += panel) {
    problem_.poll(ProofStage::floating, first, n);
    const Index last = std::min(first + panel, n);
    const Block<Float> deviation = products.columns(0, last - first);
    deviation.fill(0);
    subtract_product(deviation, a_.columns(0, last), x_.part(0, first, last, last - first));
    for (Index j = first; j < last; ++j) {
      Float* column = deviation.column(j - first);
      for (Index i = j + 1; i < m; ++i) column[i] += lu_(i, j);
      if (!steps_[j].zero) column[j] += 1;

      const double x_norm =
          Eigen::Map<Eigen::Vector<Float, Eigen::Dynamic>>(x_.column(j), j + 1).stableNorm();
      const double l_size = weighted_peak(lu_.column(j), j + 1) + reciprocal_r[j];
      c_.push_back(weighted_peak(column, 0) + product_error<Float>(j) * x_norm +
                   product_error<Float>(n) * (steps_[j].zero ? 0 : l_size) + least_column_weight);
      if (steps_[j].zero) reciprocal_r[j] = 0;
    }
  }
}

template <class Float>
void FloatProof<Float>::bound_steps() {
  const Index n = a_.cols;
  g_.resize(n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) g_[i] += size_bound(y_(i, j)) * r_[j];
  }
  constexpr double small = 1.0 / 16;
  std::vector<double> weights = r_;
  double theta = 0;
  for (Index k = 0; k < n; ++k) {
    Shortlist list = shortlist_of(k, weights);
    if (list.rows.empty()) return;  // Every radius is positive, so only an overflow does this.
    shortlists_.push_back(std::move(list));
    if (!steps_[k].zero) {
      theta += c_[k] * g_[k];
      const double rho = product_error<Float>(k) * (weights[k] + g_[k]) / r_[k];
      if (!(theta <= small && rho <= small)) return;
    }
    add_weights_of(k, weights);
    reach_ = k + 1;
  }
}

template <class Float>
void FloatProof<Float>::add_weights_of(Index k, std::vector<double>& weights) const {
  if (steps_[k].zero) return;
  for (Index i = k + 1; i < a_.rows; ++i) weights[i] += size_bound(lu_(i, k)) * g_[k];
}

template <class Float>
std::vector<double> FloatProof<Float>::weights_after(Index k) const {
  std::vector<double> weights = r_;
  for (Index j = 0; j < k; ++j) add_weights_of(j, weights);
  return weights;
}

template <class Float>
Shortlist FloatProof<Float>::shortlist_of(Index k, const std::vector<double>& weights) const {
  const double scale = size_bound(x_(k, k));
  if (!(scale > 0x1p-900 && scale < 0x1p900)) return {};
  // Column k of PAX is the true column times X_kk, whose phase matters to abs1.
  const bool needs_phase = is_complex<Float> && problem_.rule == Rule::abs1;
  const Float turn = needs_phase ? conjugate(x_(k, k)) / scale : 1;
  const double spread = bound_slack * (needs_phase ? 1.5 : 1) * c_[k];

  std::vector<Range<double>> ranges(a_.rows - k);
  double total = 0;
  for (Index i = k; i < a_.rows; ++i) {
    const Float entry = i > k ? lu_(i, k) : Float(steps_[k].zero ? 0 : 1);
    const double size = rough_magnitude(needs_phase ? entry * turn : entry, problem_.rule);
    const double radius = spread * weights[i] + 0x1p-48 * size + 0x1p-500;
    ranges[i - k] = {size - radius, size + radius};
    total += radius;
  }
  return std::isfinite(total) ? shortlist(std::span(row_at_).subspan(k), ranges) : Shortlist{};
}

template FloatProof<double>::FloatProof(const Problem&, Steps);
template FloatProof<ComplexDouble>::FloatProof(const Problem&, Steps);
template std::vector<double> FloatProof<double>::weights_after(Index) const;
template std::vector<double> FloatProof<ComplexDouble>::weights_after(Index) const;
template long load_scaled_column(const Problem&, Index, double*);
template long load_scaled_column(const Problem&, Index, ComplexDouble*);

}  // namespace gepp::detail
