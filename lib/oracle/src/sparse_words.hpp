#pragma once

#include <cstdint>

#include "gepp/numbers/scalars.hpp"

/// Linear algebra on Gaussian integers of one machine word a part.
namespace gepp::detail {

/// Each part is below 2⁵⁴ in size, so that 2¹⁹ products add up in 128 bits. A square matrix with
/// that many columns would not fit in memory.
struct Word {
  static constexpr int bits = 54;
  friend bool operator==(const Word&, const Word&) = default;
  friend Word operator-(Word z) { return {-z.re, -z.im}; }

  std::int64_t re = 0;
  std::int64_t im = 0;
};

/// A sum of products of words.
struct WordSum {
  __int128_t re = 0;
  __int128_t im = 0;
};

/// Such a sum for each row.
struct WordSums {
  explicit WordSums(Index rows) : re(rows), im(rows) {}
  WordSum operator[](Index row) const { return {re[row], im[row]}; }
  void clear() {
    std::ranges::fill(re, 0);
    std::ranges::fill(im, 0);
  }

  std::vector<__int128_t> re;
  std::vector<__int128_t> im;
};

/// A column that stores only its nonzero parts.
class SparseWords {
 public:
  void add(Index row, Word entry) {
    re_.add(row, entry.re);
    im_.add(row, entry.im);
  }

  void add_multiple_to(WordSums& sums, Word factor) const {
    re_.add_multiple_to(sums.re, factor.re);
    re_.add_multiple_to(sums.im, factor.im);
    im_.add_multiple_to(sums.re, -factor.im);
    im_.add_multiple_to(sums.im, factor.re);
  }

  /// Σ entry·weights[row], with no conjugate.
  [[nodiscard]] WordSum dot(const std::vector<Word>& weights) const {
    const WordSum of_re = re_.dot(weights);
    const WordSum of_im = im_.dot(weights);
    return {of_re.re - of_im.im, of_re.im + of_im.re};
  }

  /// The Euclidean norm, rounded.
  [[nodiscard]] double norm() const {
    double square = 0;
    for (const Part* part : {&re_, &im_}) {
      for (const std::int64_t x : part->values) {
        square += static_cast<double>(x) * static_cast<double>(x);
      }
    }
    return std::sqrt(square);
  }

 private:
  struct Part {
    void add(Index row, std::int64_t value) {
      if (value == 0) return;
      rows.push_back(static_cast<std::uint32_t>(row));
      values.push_back(value);
    }
    void add_multiple_to(std::vector<__int128_t>& sums, std::int64_t factor) const {
      if (factor == 0) return;
      for (std::size_t i = 0; i < rows.size(); ++i) sums[rows[i]] += __int128_t{values[i]} * factor;
    }
    [[nodiscard]] WordSum dot(const std::vector<Word>& weights) const {
      WordSum sum;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        sum.re += __int128_t{values[i]} * weights[rows[i]].re;
        sum.im += __int128_t{values[i]} * weights[rows[i]].im;
      }
      return sum;
    }

    std::vector<std::uint32_t> rows;
    std::vector<std::int64_t> values;
  };

  Part re_;
  Part im_;
};

}  // namespace gepp::detail
