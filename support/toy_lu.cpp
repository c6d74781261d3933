#include "support/toy_lu.hpp"

#include "gepp/testing/assertions.hpp"

namespace gepp::support {
namespace {

template <class Scalar>
class ToyLu {
 public:
  using Real = typename Eigen::NumTraits<Scalar>::Real;

  ToyLu(Toy toy, const Matrix<Scalar>& a)
      : toy_(toy),
        original_(a),
        a_(a),
        steps_(std::min(a.rows(), a.cols())),
        ipiv_(Permutation::identity(steps_).images()) {}

  Reply run(bool with_factors) && {
    if (toy_ == Toy::left_looking) {
      left_looking();
    } else if (toy_ == Toy::recursive) {
      recursive(0, a_.cols());
    } else {
      right_looking();
    }
    Reply reply{ipiv_, false, std::nullopt, info_};
    if (with_factors) reply.lu = a_.template cast<ComplexDouble>();
    return reply;
  }

 private:
  [[nodiscard]] Real size(Index i, Index k) const {
    const Scalar x = toy_ == Toy::reads_original_column ? original_(i, k) : a_(i, k);
    if (toy_ == Toy::abs1 || (toy_ == Toy::mixes_rules && a_.rows() % 2 == 0)) {
      return std::abs(std::real(x)) + std::abs(std::imag(x));
    }
    if (toy_ == Toy::ignores_sign) return std::real(x);
    if (toy_ == Toy::real_part_only) return std::abs(std::real(x));
    if (toy_ == Toy::compares_in_float) return static_cast<float>(std::abs(x));
    if (toy_ == Toy::first_nonzero) return x != Scalar(0) ? 1 : 0;
    if (toy_ == Toy::scaled_pivoting && x != Scalar(0)) {
      return std::abs(x) / original_.row(i).cwiseAbs().maxCoeff();
    }
    return std::abs(x);
  }

  [[nodiscard]] Index search(Index k) const {
    Index end = toy_ == Toy::skips_last_row ? a_.rows() - 1 : a_.rows();
    if (toy_ == Toy::searches_64_rows) end = std::min(end, k + 64);
    if (toy_ == Toy::never_pivots) end = k;
    Index best = toy_ == Toy::skips_diagonal && k + 1 < end ? k + 1 : k;
    for (Index i = best + 1; i < end; ++i) {
      const bool is_zero = size(i, k) == 0;
      const bool wins_ties =
          (toy_ == Toy::last_tie_wins && !is_zero) || (toy_ == Toy::swaps_at_zero && is_zero) ||
          (toy_ == Toy::ties_by_lane && !is_zero && (i - k) % 8 < (best - k) % 8);
      if (wins_ties ? size(i, k) >= size(best, k) : size(i, k) > size(best, k)) best = i;
    }
    return toy_ == Toy::threshold && size(k, k) >= Real(0.9) * size(best, k) ? k : best;
  }

  /// Swaps and divides. Returns false at a zero pivot.
  bool pivot(Index k) {
    ipiv_[k] = search(k);
    const Index width = toy_ == Toy::leaves_l_unswapped ? a_.cols() - k : a_.cols();
    a_.row(k).tail(width).swap(a_.row(ipiv_[k]).tail(width));
    original_.row(k).swap(original_.row(ipiv_[k]));
    const Scalar divisor = a_(k, k);
    if (std::abs(divisor) <= (toy_ == Toy::small_is_zero ? Real(1e-12) : 0)) {
      if (info_ == 0 || toy_ == Toy::info_is_last_zero) {
        info_ = toy_ == Toy::info_from_zero ? k : k + 1;
      }
      if (toy_ == Toy::info_never_set) info_ = 0;
      if (toy_ != Toy::divides_by_zero) return false;
    }
    for (Index i = k + 1; i < a_.rows(); ++i) {
      a_(i, k) = toy_ == Toy::reciprocal ? a_(i, k) * (Scalar(1) / divisor) : a_(i, k) / divisor;
    }
    return true;
  }

  [[nodiscard]] Scalar updated(Scalar x, Scalar l, Scalar u) const {
    if constexpr (is_complex<Scalar>) {
      if (toy_ == Toy::fused) {
        return {std::fma(l.imag(), u.imag(), std::fma(-l.real(), u.real(), x.real())),
                std::fma(-l.real(), u.imag(), std::fma(-l.imag(), u.real(), x.imag()))};
      }
      if (toy_ == Toy::conjugates_multiplier) l = std::conj(l);
    } else {
      if (toy_ == Toy::fused) return std::fma(-l, u, x);
      if (toy_ == Toy::updates_in_float) return x - static_cast<float>(l * u);
    }
    return toy_ == Toy::adds_the_update ? x + l * u : x - l * u;
  }

  void right_looking() {
    Index cols = toy_ == Toy::forgets_last_column ? a_.cols() - 1 : a_.cols();
    if (toy_ == Toy::update_stops_at_64 && a_.rows() > 64) cols = std::min<Index>(cols, 64);
    for (Index k = 0; k < steps_; ++k) {
      const bool divided = pivot(k);
      if (!divided && toy_ == Toy::stops_at_zero) return;
      for (Index j = k + 1; divided && j < cols; ++j) {
        for (Index i = k + 1; i < a_.rows(); ++i) a_(i, j) = updated(a_(i, j), a_(i, k), a_(k, j));
      }
    }
  }

  /// Subtracts the products of steps `first` to before `last` from column j, each row's as one sum.
  void update_column(Index j, Index first, Index last) {
    for (Index i = first + 1; i < a_.rows(); ++i) {
      Scalar sum = 0;
      for (Index k = std::min({i, last, steps_}) - 1; k >= first; --k) sum += a_(i, k) * a_(k, j);
      a_(i, j) -= sum;
    }
  }

  void left_looking() {
    for (Index j = 0; j < a_.cols(); ++j) {
      update_column(j, 0, j);
      if (j < steps_) pivot(j);
    }
  }

  void recursive(Index first, Index last) {
    if (first >= steps_) return;
    if (last - first == 1) return static_cast<void>(pivot(first));
    const Index middle = (first + last) / 2;
    recursive(first, middle);
    for (Index j = middle; j < last; ++j) update_column(j, first, middle);
    recursive(middle, last);
  }

  Toy toy_;
  Matrix<Scalar> original_;
  Matrix<Scalar> a_;
  Index steps_;
  std::vector<Index> ipiv_;
  Index info_ = 0;
};

template <class Scalar>
Subject toy_in(Toy toy, bool with_factors) {
  return testing::as_subject<Scalar>(
      [=](const Matrix<Scalar>& a) { return ToyLu<Scalar>(toy, a).run(with_factors); });
}

}  // namespace

Subject toy_subject(Toy toy, bool with_factors) {
  const std::array by_type{toy_in<float>(toy, with_factors), toy_in<double>(toy, with_factors),
                           toy_in<std::complex<float>>(toy, with_factors),
                           toy_in<ComplexDouble>(toy, with_factors)};
  return [by_type](const Case& given) { return by_type[static_cast<int>(given.type)](given); };
}

}  // namespace gepp::support
