#include "toy_lu.hpp"

#include <fmt/printf.h>

#include "gepp/testing/assertions.hpp"
#include "toy_products.hpp"

namespace gepp::support {
namespace {

void print_and_read(Matrix<ComplexDouble>& lu, const char* format) {
  const auto part = [&](double x) { return std::strtod(fmt::sprintf(format, x).c_str(), nullptr); };
  for (ComplexDouble& z : lu.reshaped()) z = {part(z.real()), part(z.imag())};
}

template <class Scalar>
class ToyLu {
 public:
  using Real = typename Eigen::NumTraits<Scalar>::Real;

  ToyLu(Toy toy, Build build, const Matrix<Scalar>& a)
      : toy_(toy),
        build_(build),
        original_(a),
        a_(a),
        steps_(std::min(a.rows(), a.cols())),
        ipiv_(Permutation::identity(steps_).images()) {}

  Reply run(bool with_factors) && {
    const Real scale = build_.scales && largest_ > 0 ? largest_ : 1;
    if (build_.scales) a_ *= 1 / scale;
    if (const Index block = std::max(build_.block, build_.inverted_block); block > 0) {
      blocked(block);
    } else if (toy_ == Toy::left_looking) {
      left_looking();
    } else if (toy_ == Toy::recursive) {
      recursive(0, a_.cols());
    } else {
      right_looking();
    }
    for (Index k = 0; build_.scales && k < steps_; ++k) a_.row(k).tail(a_.cols() - k) *= scale;
    if (info_ > 0 && build_.at_zero == Build::AtZero::throws) {
      return {.pivots = {}, .singular = true};
    }
    if (info_ > 0 && build_.at_zero == Build::AtZero::returns) {
      return {{ipiv_.begin(), ipiv_.begin() + info_}, false, std::nullopt, info_};
    }
    for (Index k = 0; k < steps_; ++k) change_form(k);
    Reply reply{ipiv_, false, std::nullopt, info_};
    if (with_factors) reply.lu = a_.template cast<ComplexDouble>();
    if (with_factors && build_.format != nullptr) print_and_read(*reply.lu, build_.format);
    return reply;
  }

 private:
  void change_form(Index k) {
    auto lower = a_.col(k).tail(a_.rows() - k - 1);
    if (toy_ == Toy::negates_and_leaves_l_unswapped) lower = -lower;
    if (toy_ != Toy::unit_upper || a_(k, k) == Scalar(0)) return;
    lower *= a_(k, k);
    for (Index j = k + 1; j < a_.cols(); ++j) a_(k, j) /= a_(k, k);
  }

  [[nodiscard]] Real size(Index i, Index k) const {
    const Scalar x = toy_ == Toy::reads_original_column ? original_(i, k) : a_(i, k);
    if (toy_ == Toy::abs1 || (toy_ == Toy::mixes_rules && a_.rows() % 2 == 0)) {
      return std::abs(std::real(x)) + std::abs(std::imag(x));
    }
    if (toy_ == Toy::ignores_sign) return std::real(x);
    if (toy_ == Toy::real_part_only) return std::abs(std::real(x));
    if (toy_ == Toy::compares_in_float) return static_cast<float>(std::abs(x));
    if (toy_ == Toy::first_nonzero) return x != Scalar(0) ? 1 : 0;
    if ((toy_ == Toy::scaled_pivoting || toy_ == Toy::scaled_without_swapping) && x != Scalar(0)) {
      return std::abs(x) / original_.row(i).cwiseAbs().maxCoeff();
    }
    if (toy_ == Toy::scaled_by_current_sums && x != Scalar(0)) {
      return std::abs(x) / a_.row(i).tail(a_.cols() - k).cwiseAbs().sum();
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
          (toy_ == Toy::last_tie_wins && !is_zero) ||
          (toy_ == Toy::last_tie_wins_late && !is_zero && k >= 16) ||
          (toy_ == Toy::swaps_at_zero && is_zero) ||
          (toy_ == Toy::ties_by_lane && !is_zero && (i - k) % 8 < (best - k) % 8);
      const Real margin =
          toy_ == Toy::ignores_small_gaps ? std::numeric_limits<Real>::epsilon() : 0;
      if (wins_ties ? size(i, k) >= size(best, k) : size(i, k) > (1 + margin) * size(best, k)) {
        best = i;
      }
    }
    return toy_ == Toy::threshold && size(k, k) >= Real(0.9) * size(best, k) ? k : best;
  }

  [[nodiscard]] Real zero_limit() const {
    if (toy_ != Toy::relatively_small_is_zero) return toy_ == Toy::small_is_zero ? Real(1e-12) : 0;
    const Real epsilon = std::numeric_limits<Real>::epsilon();
    return static_cast<Real>(a_.rows()) * epsilon * largest_;
  }

  /// Swaps and divides. Returns false at a zero pivot.
  bool pivot(Index k) {
    ipiv_[k] = search(k);
    const bool leaves_l =
        toy_ == Toy::leaves_l_unswapped || toy_ == Toy::negates_and_leaves_l_unswapped;
    const Index width = leaves_l ? a_.cols() - k : a_.cols();
    a_.row(k).tail(width).swap(a_.row(ipiv_[k]).tail(width));
    if (toy_ != Toy::scaled_without_swapping) original_.row(k).swap(original_.row(ipiv_[k]));
    const Scalar divisor = a_(k, k);
    if (std::abs(divisor) <= zero_limit()) {
      if (info_ == 0 || toy_ == Toy::info_is_last_zero) {
        info_ = toy_ == Toy::info_from_zero ? k : k + 1;
      }
      if (toy_ == Toy::info_never_set) info_ = 0;
      if (toy_ != Toy::divides_by_zero) return false;
    }
    for (Index i = k + 1; i < a_.rows(); ++i) {
      a_(i, k) = toy_ == Toy::reciprocal ? a_(i, k) * (Scalar(1) / divisor) : a_(i, k) / divisor;
      if (toy_ == Toy::rough_reciprocal) a_(i, k) *= 1 - std::numeric_limits<Real>::epsilon();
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

  /// The inverse of a unit lower triangle, by halves.
  static Matrix<Scalar> inverse_of(const Matrix<Scalar>& lower) {
    const Index top = lower.rows() / 2;
    const Index rest = lower.rows() - top;
    Matrix<Scalar> x = Matrix<Scalar>::Identity(lower.rows(), lower.rows());
    if (top == 0) return x;
    const Matrix<Scalar> first = inverse_of(lower.topLeftCorner(top, top));
    const Matrix<Scalar> second = inverse_of(lower.bottomRightCorner(rest, rest));
    x << first, Matrix<Scalar>::Zero(top, rest),
        -classical_product<Scalar>(
            second, classical_product<Scalar>(lower.bottomLeftCorner(rest, top), first)),
        second;
    return x;
  }

  void blocked(Index block) {
    const Index cols = toy_ == Toy::update_stops_at_64 ? std::min<Index>(a_.cols(), 64) : a_.cols();
    for (Index first = 0; first < steps_; first += block) {
      const Index last = std::min(first + block, steps_);
      for (Index j = first; j < last; ++j) {
        update_column(j, first, j);
        pivot(j);
      }
      if (last >= cols) continue;
      const Index width = last - first;
      auto upper = a_.block(first, last, width, cols - last);
      if (build_.inverted_block > 0) {
        upper = classical_product<Scalar>(inverse_of(a_.block(first, first, width, width)), upper);
      } else {
        a_.block(first, first, width, width)
            .template triangularView<Eigen::UnitLower>()
            .solveInPlace(upper);
      }
      if constexpr (!is_complex<Scalar>) {
        if (toy_ == Toy::solves_in_float) {
          upper = rounded_to(NumberType::f32, upper.template cast<ComplexDouble>())
                      .real()
                      .template cast<Scalar>();
        }
      }
      const bool is_large = std::min(a_.rows(), cols) - last > build_.large;
      a_.block(last, last, a_.rows() - last, cols - last) -=
          product_by<Scalar>(is_large ? build_.product : Product::classical,
                             a_.block(last, first, a_.rows() - last, width), upper);
    }
  }

  Toy toy_;
  Build build_;
  Matrix<Scalar> original_;
  Matrix<Scalar> a_;
  Real largest_ = a_.cwiseAbs().maxCoeff();
  Index steps_;
  std::vector<Index> ipiv_;
  Index info_ = 0;
};

template <class Scalar>
Subject toy_in(Toy toy, bool with_factors, Build build) {
  return testing::as_subject<Scalar>(
      [=](const Matrix<Scalar>& a) { return ToyLu<Scalar>(toy, build, a).run(with_factors); });
}

}  // namespace

Subject toy_subject(Toy toy, bool with_factors, Build build) {
  const std::array by_type{toy_in<float>(toy, with_factors, build),
                           toy_in<double>(toy, with_factors, build),
                           toy_in<std::complex<float>>(toy, with_factors, build),
                           toy_in<ComplexDouble>(toy, with_factors, build)};
  return [by_type](const Case& given) { return by_type[static_cast<int>(given.type)](given); };
}

}  // namespace gepp::support
