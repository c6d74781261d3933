#pragma once

#include "arguments/argument.hpp"
#include "gepp/elimination/pivots.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "gepp/io/matrix_file.hpp"
#include "gepp/laws/law.hpp"

/// Arguments that several commands share.
namespace gepp::cli {

using Arguments = std::vector<Argument>;

Arguments operator+(Arguments front, const Arguments& back);

Argument seed_argument(std::uint64_t& seed);
Argument largest_argument(std::optional<Index>& largest);
Argument order_argument(Index& n);
Argument rule_argument(std::optional<Rule>& rule, std::string_view default_text = "modulus");
Argument law_argument(std::string names, std::string_view help, std::optional<LawName>& law);

/// The flags that settle a file which can be read in several ways. The notes will name them.
Arguments table_arguments(ReadOptions& options);

/// Reads a file, and says on stderr what was skipped.
MatrixFile load_matrix(const std::string& path, const ReadOptions& options);

/// The ensemble and every flag that defines its matrices.
class RecipeArguments {
 public:
  Arguments arguments(bool needs_ensemble = true);
  /// Whether anything but the order was given.
  [[nodiscard]] bool defines_matrices() const;
  /// 0 if it was not given.
  [[nodiscard]] Index order() const { return recipe_.n; }
  /// The validated recipe, with any --matrix read.
  [[nodiscard]] Recipe recipe() const;

 private:
  Recipe recipe_;
  bool model_given_ = false;
  std::optional<std::string> matrix_path_;
  ReadOptions read_options_;
};

/// The recipe as it is typed, without any --matrix: "pl -n 8 --xi normal".
std::string describe(const Recipe& recipe);

}  // namespace gepp::cli
