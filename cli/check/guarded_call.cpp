#include "check/subjects.hpp"

#include <fmt/format.h>

namespace gepp::cli {
namespace {

constexpr std::int32_t integer_guard = 0x5A5A5A5A;
constexpr Index guard_length = 64;
constexpr std::size_t cache_line = 64;

/// A matrix inside a larger array. The guards are large and all different, so
/// that a search which reads one chooses it, and a swap of two shows.
template <class Scalar>
class GuardedMatrix {
 public:
  GuardedMatrix(const Matrix<ComplexDouble>& a, Index padding)
      : rows_(a.rows()),
        cols_(a.cols()),
        stride_(rows_ + padding),
        cells_((cols_ + 2) * stride_ + 3 * guard_length),
        start_(guard_length + stride_) {
    while (std::bit_cast<std::uintptr_t>(&cells_[start_]) % cache_line >= sizeof(Scalar)) ++start_;
    start_ += padding;
    for (Index at = 0; at < std::ssize(cells_); ++at) cells_[at] = guard(at);
    inside() = narrowed<Scalar>(a);
  }

  [[nodiscard]] Index stride() const { return stride_; }
  auto inside() {
    return Eigen::Map<Matrix<Scalar>, 0, Eigen::OuterStride<>>(&cells_[start_], rows_, cols_,
                                                               stride());
  }

  /// Where a guard has changed, or nothing.
  [[nodiscard]] std::string damage() const {
    for (Index at = 0; at < std::ssize(cells_); ++at) {
      const Index offset = at - start_;
      const bool is_inside = offset >= 0 && offset % stride() < rows_ && offset / stride() < cols_;
      if (is_inside || cells_[at] == guard(at)) continue;
      if (offset < 0) return "it wrote before the start of the matrix";
      return fmt::format("it wrote to A({}, {}), outside the {} x {} matrix (lda was {})",
                         offset % stride() + 1, offset / stride() + 1, rows_, cols_, stride());
    }
    return {};
  }

 private:
  static Scalar guard(Index at) { return Scalar(1e9F + 1024 * static_cast<float>(at % 4093)); }

  Index rows_;
  Index cols_;
  Index stride_;
  std::vector<Scalar> cells_;
  Index start_;
};

/// The library runs in the floating-point modes that it set as it loaded, and our own conversions
/// in the default ones.
template <class Scalar>
Call call_getrf(Getrf getrf, const std::fenv_t& modes, const Case& given, Index padding) {
  std::fesetenv(FE_DFL_ENV);
  const std::int64_t m = given.a.rows();
  const std::int64_t n = given.a.cols();
  const Index steps = std::min(m, n);
  GuardedMatrix<Scalar> a(given.a, padding);
  const std::int64_t lda = a.stride();
  std::vector<std::int32_t> ipiv(2 * std::max(m, n) + 2 * guard_length, integer_guard);
  alignas(8) std::array<std::int32_t, 2> info{integer_guard, integer_guard};
  std::fesetenv(&modes);
  getrf(&m, &n, a.inside().data(), &lda, &ipiv[guard_length], info.data());
  std::fesetenv(FE_DFL_ENV);

  // The routine shows the width of its integers by how much of info it sets.
  const bool set_info = info[0] != integer_guard;
  const Index words = (set_info ? info[1] != integer_guard : ipiv[guard_length + 1] == 0) ? 2 : 1;
  const auto integer_at = [words](const std::int32_t* first) {
    return words == 1 ? std::int64_t{*first}
                      : std::bit_cast<std::int64_t>(std::array{first[0], first[1]});
  };
  Reply reply{{}, false, a.inside().template cast<ComplexDouble>(), integer_at(info.data())};
  std::string damage = a.damage();
  for (Index at = 0; at < std::ssize(ipiv); ++at) {
    const Index k = (at - guard_length + guard_length * words) / words - guard_length;
    if (k >= 0 && k < steps) {
      if ((at - guard_length) % words == 0) reply.pivots.push_back(integer_at(&ipiv[at]) - 1);
    } else if (ipiv[at] != integer_guard && damage.empty()) {
      damage = fmt::format("it wrote to ipiv({}), outside 1 to min(m, n) = {}", k + 1, steps);
    }
  }
  const bool did_anything =
      *reply.lu != given.a || std::ranges::count(ipiv, integer_guard) != std::ssize(ipiv);
  Call call{std::move(reply), 32 * words, did_anything};
  if (!set_info) call.fault = {"info", "it did not set info"};
  for (Index k = steps - 1; k >= 0; --k) {
    if (ipiv[guard_length + k * words] != integer_guard) continue;
    call.fault = {"out-of-range", fmt::format("it did not set ipiv({})", k + 1)};
  }
  if (!damage.empty()) call.fault = {"wrote-outside", damage};
  return call;
}

}  // namespace

Call call_guarded(Getrf getrf, const std::fenv_t& modes, const Case& given, Index padding) {
  constexpr std::array calls{call_getrf<float>, call_getrf<double>, call_getrf<std::complex<float>>,
                             call_getrf<ComplexDouble>};
  return calls[static_cast<int>(given.type)](getrf, modes, given, padding);
}

}  // namespace gepp::cli
