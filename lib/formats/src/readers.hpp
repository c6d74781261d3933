#pragma once

#include <unordered_map>

#include "gepp/io/matrix_file.hpp"
#include "text/text.hpp"

/// One reader for each format, and what they share.
namespace gepp::detail {

/// An option as a message names it, alone or with a value as C++ spells that.
inline Term option(std::string_view name, std::string_view value = {}) {
  return {fmt::format("ReadOptions::{}{}{}", name, value.empty() ? "" : " = ", value)};
}

/// Both together, which a front end may join in its own way.
inline Term header_and_labels() {
  return {option("header", "true").name + " and " + option("row_labels", "true").name};
}

/// Refuses a shape past the documented limit, or too large for memory. `where` starts the message.
void require_shape(Index rows, Index cols, std::string_view where);

/// The same for an array of at most two dimensions, of which one is a column.
std::pair<Index, Index> matrix_shape(std::vector<Index> shape, std::string_view where);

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

/// A file whose entries have parts in this format.
inline MatrixFile typed_file(AnyMatrix matrix, NumberFormat format,
                             std::vector<std::string> notes = {}) {
  format.is_complex =
      std::visit([]<class Scalar>(const Matrix<Scalar>&) { return is_complex<Scalar>; }, matrix);
  return {.matrix = std::move(matrix),
          .notes = std::move(notes),
          .is_single = format.fits_in(float32_format),
          .format = format};
}

/// Bounds the recursion through cells and structs inside each other.
inline void require_nesting(int depth) {
  constexpr int deepest = 64;
  if (depth > deepest) refuse("its cells and structs nest more than {} deep", deepest);
}

/// An array or a file among several in one container.
struct Variable {
  std::string name;
  /// Nothing if it shows only once the variable is read.
  std::optional<std::vector<Index>> shape{};
  /// The container's convention makes it the matrix, as Problem.A is in SuiteSparse.
  bool is_main = false;
  std::function<MatrixFile()> read{};
  /// It took the place of one that was saved earlier under its name.
  bool is_resaved = false;
};

/// One file of an archive or one variable of a workspace, with the arrays of numbers in it.
struct Saved {
  std::string name;
  std::vector<Variable> arrays{};
};

/// The arrays in the last of each name, which is what Octave, SciPy, NumPy and tar would give.
std::vector<Variable> latest_arrays(std::vector<Saved> saved);

/// Reads the one that the options name, or else the only matrix. Throws std::invalid_argument, with
/// a list of them, if there is no such one.
MatrixFile read_one_of(const std::vector<Variable>& variables, const ReadOptions& options);

/// Any format but an archive, without compression. `name` is the file's, if it has one.
MatrixFile parse_plain_file(std::string bytes, std::string_view name, const ReadOptions& options);

/// Refuses a file by its first bytes, if they state a shape past the limits.
void require_stated_shape(std::string_view start);

bool is_archive(std::string_view bytes);
MatrixFile parse_archive(std::string_view bytes, const ReadOptions& options);
/// `file` gives the bytes of an array of the .npz by its name, or nothing.
MatrixFile parse_scipy_sparse(
    const std::function<std::optional<std::string>(std::string_view)>& file);
bool is_mat_file(std::string_view bytes);
MatrixFile parse_mat_file(std::string_view whole_file, const ReadOptions& options);
MatrixFile parse_npy(std::string_view bytes);

// These take decoded text. An empty answer means that it is of another format.
MatrixFile parse_matrix_market(std::string_view text, const ReadOptions& options);
std::optional<MatrixFile> parse_harwell_boeing(std::string_view text, const ReadOptions& options);
std::optional<MatrixFile> parse_octave(std::string_view text, const ReadOptions& options);
/// A table or a literal, with whatever a console printed around it.
MatrixFile parse_printout(std::string_view text, const ReadOptions& options);
bool is_matrix_market(std::string_view text);
/// Checks the banner and the size, as far as the text holds them.
void require_matrix_market_size(std::string_view text);

}  // namespace gepp::detail
