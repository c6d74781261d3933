#include "kernels/doubled.hpp"

#include "support/inputs.hpp"

// The products in doubled precision and with peaks, against exact arithmetic.
namespace gepp::support {
namespace {

using detail::Doubled;

template <class Work>
struct Operand {
  using Float = detail::Leading<Work>;

  /// Gaussian, with every bit in use.
  Operand(Index rows, Index cols) : entries(rows * cols), block{entries.data(), rows, cols, rows} {
    const Matrix<Float> draws = gaussian<Float>(rows * cols, 2);
    for (Index at = 0; at < rows * cols; ++at) {
      entries[at] =
          detail::converted<Work>(detail::exact_sum(draws(at, 0), draws(at, 1) * 0x1p-55));
    }
  }
  [[nodiscard]] ComplexRational exact(Index i, Index j) const {
    const auto entry = detail::converted<Doubled<Float>>(block(i, j));
    return ComplexRational(to_exact(entry.hi) + to_exact(entry.lo));
  }
  [[nodiscard]] double size(Index i, Index j) const {
    return std::abs(detail::leading(block(i, j)));
  }

  std::vector<Work> entries;
  detail::Block<Work> block;
};

template <class Work>
void require_product_within(double unit) {
  const Index terms = *gen::between(1, 70);
  const Operand<Work> c(*gen::between(1, 19), *gen::between(1, 6));
  const Operand<Work> a(c.block.rows, terms);
  const Operand<Work> b(terms, c.block.cols);
  const Index j = *gen::between(0, c.block.cols - 1);
  std::vector<ComplexRational> exact;
  std::vector<double> bounds;
  double peak = 0;
  for (Index i = 0; i < c.block.rows; ++i) {
    ComplexRational& sum = exact.emplace_back(c.exact(i, j));
    double mass = c.size(i, j);
    for (Index k = 0; k < terms; ++k) {
      sum = sum - a.exact(i, k) * b.exact(k, j);
      mass += a.size(i, k) * b.size(k, j);
      peak = std::max(peak, std::abs(to_double(sum)));
    }
    bounds.push_back(static_cast<double>(terms + 1) * unit * mass);
  }
  on_every_target([&] {
    Operand<Work> result = c;
    result.block.data = result.entries.data();
    std::vector<double> peaks(c.block.cols);
    detail::subtract_product_with_peaks(detail::Product<Work>{result.block, a.block, b.block},
                                        peaks.data());
    for (Index i = 0; i < c.block.rows; ++i) {
      RC_ASSERT(std::abs(to_double(result.exact(i, j) - exact[i])) <= bounds[i]);
    }
    RC_ASSERT(std::abs(peaks[j] - peak) <= std::ranges::max(bounds) + 0x1p-50 * peak);
    if constexpr (detail::is_doubled<Work>) {
      std::vector<Work> plain = c.entries;
      detail::subtract_product({plain.data(), c.block.rows, c.block.cols, c.block.rows}, a.block,
                               b.block);
      RC_ASSERT(std::ranges::equal(plain, result.entries));
    }
  });
}

GEPP_REAL_AND_COMPLEX(FastPaths, AProductWithPeaksMeetsItsBound, double, ComplexDouble) {
  require_product_within<Scalar>(is_complex<Scalar> ? 0x1p-51 : 0x1p-53);
}

GEPP_REAL_AND_COMPLEX(FastPaths, ADoubledProductMeetsItsBound, double, ComplexDouble) {
  require_product_within<Doubled<Scalar>>(is_complex<Scalar> ? 0x1p-100 : 0x1p-102);
}

TEST(FastPaths, ADoubledPeakSeesWhatIsLeftWhenTheHighPartsCancel) {
  on_every_target([] {
    Doubled<double> c(1);
    Doubled<double> a(1, 0x1p-60);
    Doubled<double> b(1);
    double peak = 0;
    detail::subtract_product_with_peaks(
        detail::Product<Doubled<double>>{{&c, 1, 1, 1}, {&a, 1, 1, 1}, {&b, 1, 1, 1}}, &peak);
    EXPECT_EQ(peak, 0x1p-60);
  });
}

}  // namespace
}  // namespace gepp::support
