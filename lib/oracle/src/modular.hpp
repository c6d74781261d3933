#pragma once

#include <cstdint>

#include "problem.hpp"

namespace gepp::detail {

/// The primes used are 3 mod 4, so that a + bi modulo one of them is a field. They lie below 2⁵⁴,
/// so that 2²⁰ products add up in 128 bits.
inline constexpr std::uint64_t first_prime = (std::uint64_t{1} << 54) - 33;
std::uint64_t prime_after(std::uint64_t prime);

using GaussianInteger = Complex<Integer>;

/// The matrix with each column scaled to coprime integers, which changes no pivot. Columns are
/// converted when first asked for.
class IntegerColumns {
 public:
  struct Entry {
    Index row;
    Integer re;
    Integer im;
  };
  struct Column {
    std::vector<Entry> nonzeros;
    /// The given column is this multiple of the integer one.
    Rational unit;
    /// The Euclidean norm is at most 2 to this power.
    double norm_bits;
  };

  explicit IntegerColumns(const Problem& problem) : problem_(problem) {}
  const Column& operator[](Index j);
  [[nodiscard]] const Problem& problem() const { return problem_; }

 private:
  const Problem& problem_;
  std::vector<Column> columns_;
};

struct Residue {
  std::uint64_t re = 0;
  std::uint64_t im = 0;

  friend bool operator==(const Residue&, const Residue&) = default;
};

/// Arithmetic modulo one prime.
struct Field {
  std::uint64_t prime;

  [[nodiscard]] std::uint64_t times(std::uint64_t a, std::uint64_t b) const {
    return static_cast<std::uint64_t>(__uint128_t{a} * b % prime);
  }
  [[nodiscard]] std::uint64_t minus(std::uint64_t a, std::uint64_t b) const {
    return a >= b ? a - b : a + prime - b;
  }
  [[nodiscard]] std::uint64_t plus(std::uint64_t a, std::uint64_t b) const {
    return minus(a, prime - b);
  }
  [[nodiscard]] std::uint64_t reduce(const Integer& x) const {
    return mpz_fdiv_ui(x.backend().data(), prime);
  }
  [[nodiscard]] std::uint64_t inverse(std::uint64_t a) const;
  [[nodiscard]] std::uint64_t norm(Residue z) const {
    return plus(times(z.re, z.re), times(z.im, z.im));
  }
  [[nodiscard]] Residue times(Residue a, Residue b) const;
  /// False proves that the two numbers differ in magnitude. True proves nothing.
  [[nodiscard]] bool may_tie(Residue a, Residue b, Rule rule) const;
};

/// Left-looking elimination modulo one prime, along pivots decided elsewhere. It skips zeros.
class ModularElimination {
 public:
  ModularElimination(IntegerColumns& columns, std::uint64_t prime);

  /// Takes those of `steps` not yet taken, and computes the next column. Returns false, and is of
  /// no further use, if the prime divides a pivot. `on_step` is called before each step.
  bool reach(Steps steps, const std::function<void(Index)>& on_step);

  [[nodiscard]] const Field& field() const { return field_; }
  [[nodiscard]] Index steps_taken() const { return taken_; }
  /// A candidate of the next step.
  [[nodiscard]] Residue candidate(Index row) const;
  /// The product of the nonzero pivots so far, which is a minor of the integer matrix.
  [[nodiscard]] Residue minor() const { return minor_; }

 private:
  /// A pivot row, and the negated nonzero multipliers of the rows below it.
  struct LowerColumn {
    Index pivot_row;
    std::vector<std::uint32_t> rows;
    std::vector<std::uint64_t> re;
    std::vector<std::uint64_t> im;
  };

  void compute_column();
  bool take(const Step& step);

  IntegerColumns& columns_;
  Field field_;
  RowOrder order_;
  std::vector<LowerColumn> lower_;
  Index taken_ = 0;
  Residue minor_{1, 0};
  /// The current column, not yet reduced. `im_` is empty for a real matrix.
  std::vector<__uint128_t> re_;
  std::vector<__uint128_t> im_;
};

}  // namespace gepp::detail
