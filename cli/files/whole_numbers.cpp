#include "files/whole_numbers.hpp"

#include "terminal/output.hpp"

namespace gepp::cli {

Matrix<Index> parse_whole_numbers(std::string bytes, std::string_view name, ReadOptions options) {
  options.expect_square = false;
  const MatrixFile file = parse_matrix(std::move(bytes), options);
  for (const std::string& note : file.notes) warn(fmt::format("{}: {}", name, note));
  const auto convert = [](const auto& table) {
    return Matrix<Index>(
        Matrix<Index>::NullaryExpr(table.rows(), table.cols(), [&](Index i, Index j) {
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
