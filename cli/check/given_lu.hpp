#pragma once

#include "arguments/shared.hpp"
#include "reports/check_report.hpp"

namespace gepp::cli {

/// The pivots or the factors of one matrix, which were computed elsewhere.
class GivenLu {
 public:
  Arguments arguments();
  /// Whether there are any. Throws std::invalid_argument for flags that do not go together.
  [[nodiscard]] bool is_given() const;
  /// `type` is the arithmetic that was used, if the user has said.
  [[nodiscard]] CheckOutcome judge(const std::string& matrix_path, std::optional<NumberType> type,
                                   const ReadOptions& read_options, CheckOptions options) const;

 private:
  std::optional<std::string> ipiv_path_, rows_path_, pivots_variable_;
  std::optional<Index> base_;
  /// Of L, and of U.
  std::array<std::optional<std::string>, 2> factor_paths_, factor_variables_;
};

/// The matrix in a file as a code of this type would see it. Throws std::invalid_argument if the
/// type cannot hold it.
Case case_of(const MatrixFile& file, const std::string& path, NumberType type);

}  // namespace gepp::cli
