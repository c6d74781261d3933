#include "common/whole_numbers.hpp"

#include "common/output.hpp"
#include "text.hpp"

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
            detail::refuse(
                "row {}, column {} of the data is {}, which is not a whole number in range", i + 1,
                j + 1, z.imag() == 0 ? fmt::to_string(z.real()) : "complex");
          }
          return static_cast<Index>(z.real());
        }));
  };
  return std::visit(convert, to_double(file.matrix));
}

bool is_json_object(const std::string& bytes) {
  std::string start = bytes.substr(0, 256);
  // Blanks, byte-order marks and the zero bytes of UTF-16 say nothing.
  std::erase_if(start, [](unsigned char c) { return c <= ' ' || c >= 0x80; });
  return start.starts_with("{\"");
}

}  // namespace gepp::cli
