#pragma once

#include "readers.hpp"

/// What the text formats for sparse matrices share: symmetries, patterns and repeats.
namespace gepp::detail {

enum class Symmetry : std::uint8_t { general, symmetric, skew, hermitian };
inline constexpr Names<Symmetry, 4> symmetry_names{
    "symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"}};

/// Refuses a shape that is past the limits, or that the symmetry rules out.
void require_shape(Index rows, Index cols, Symmetry symmetry, Index line);
/// Refuses a diagonal entry that the symmetry rules out.
void require_diagonal(const Number& entry, Symmetry symmetry, Index line);
/// Sets an entry and its mirror image.
void place(MatrixBuilder& builder, Symmetry symmetry, Index i, Index j, Number entry);

/// Entries that come with their row and column, in any order.
class StoredEntries {
 public:
  /// What becomes of an entry that is given twice.
  enum class Repeats : std::uint8_t { ignored, summed_in_double, summed_exactly };

  StoredEntries(Symmetry symmetry, Repeats repeats) : symmetry_(symmetry), repeats_(repeats) {}

  void add(Index i, Index j, const Number& entry, Index line);
  MatrixFile finish(Index rows, Index cols, bool is_complex) &&;

 private:
  [[nodiscard]] Part sum(const Part& a, const Part& b) const;

  Symmetry symmetry_;
  Repeats repeats_;
  /// By column and row.
  std::map<std::pair<Index, Index>, Number> entries_;
  std::vector<std::string> notes_;
};

}  // namespace gepp::detail
