#include "files/lists.hpp"

#include "terminal/output.hpp"

namespace gepp::cli {

MatrixFile parse_list(std::string bytes, ReadOptions options) {
  options.expect_square = false;
  options.is_list = true;
  return parse_matrix(std::move(bytes), options);
}

Matrix<Index> whole_numbers(const MatrixFile& file, const std::vector<Index>& columns) {
  const auto convert = [&](const auto& table) {
    return Matrix<Index>(Matrix<Index>::NullaryExpr(
        table.rows(), columns.empty() ? table.cols() : std::ssize(columns), [&](Index i, Index k) {
          const Index j = columns.empty() ? k : columns[k];
          const ComplexDouble z = table(i, j);
          if (z != std::floor(z.real()) || std::abs(z) > 0x1p53) {
            refuse("row {}, column {} of the data is {}, which is not a whole number in range",
                   i + 1, j + 1, z.imag() == 0 ? fmt::to_string(z.real()) : "complex");
          }
          return static_cast<Index>(z.real());
        }));
  };
  return std::visit(convert, to_double(file.matrix));
}

}  // namespace gepp::cli
