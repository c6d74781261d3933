#pragma once

#include <unordered_map>

#include "gepp/io/matrix_file.hpp"
#include "number.hpp"
#include "text.hpp"

/// One reader for each format, and what they share.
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

// All but the first take decoded text. An empty answer means that it is of another format.
MatrixFile parse_npy(std::string_view bytes);
MatrixFile parse_matrix_market(std::string_view text, const ReadOptions& options);
std::optional<MatrixFile> parse_octave(std::string_view text, const ReadOptions& options);
/// A table or a literal, with whatever a console printed around it.
MatrixFile parse_printout(std::string_view text, const ReadOptions& options);
bool is_matrix_market(std::string_view text);

}  // namespace gepp::detail
