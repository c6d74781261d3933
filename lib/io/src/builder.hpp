#pragma once

#include <unordered_map>

#include "number.hpp"

namespace gepp::detail {

/// Refuses a shape past the documented limit, or too large for memory. `where` starts the message.
void require_shape(Index rows, Index cols, std::string_view where);

/// Collects entries, at first zero, into the narrowest matrix that holds them all exactly.
class MatrixBuilder {
 public:
  MatrixBuilder(Index rows, Index cols, bool is_complex = false);

  void set(Index row, Index col, const Number& entry);
  AnyMatrix finish() &&;

 private:
  Matrix<double> re_;
  std::optional<Matrix<double>> im_;
  /// The entries that no double holds, by their column-major position.
  std::unordered_map<Index, ComplexRational> exact_;
};

}  // namespace gepp::detail
