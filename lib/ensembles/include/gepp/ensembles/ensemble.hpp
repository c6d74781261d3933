#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gepp/ensembles/random_stream.hpp"
#include "gepp/numbers/matrix.hpp"

/// @file
/// The random matrices, by name.

namespace gepp {

/// The paper's ξ. `uniform` is on (−1, 1), and `disk` on the complex unit disk.
enum class EntryLaw : std::uint8_t { uniform, disk, rademacher, normal, cauchy };

/// What is done with independent draws U and V of an ensemble.
enum class Model : std::uint8_t {
  naive,         ///< U itself.
  worst_case,    ///< U·A·V* for Wilkinson's A.
  max_movement,  ///< U·A·V* for a fresh A from PL^max with uniform entries.
};

/// Everything that defines a random matrix. A parameter that the ensemble lacks must stay unset.
struct Recipe {
  std::string ensemble{};         ///< A name from `ensembles`.
  Index n = 0;                    ///< The order.
  std::optional<EntryLaw> xi{};   ///< For iid, pl and pl-max. The default is uniform.
  std::optional<double> p{};      ///< For bernoulli. The default is 1/2.
  std::optional<double> alpha{};  ///< Makes pl and pl-max the band ensembles of this sparsity.
  bool plus_identity = false;     ///< With `alpha`: P(L + I).
  Model model = Model::naive;     ///< The draw itself, or U·A·V*.
  std::optional<DoubleMatrix> matrix{};  ///< In place of a model: U·A·V* for this A.
};

/// An ensemble, as `gepp list` shows it.
struct EnsembleInfo {
  std::string_view name;     ///< What a `Recipe` takes.
  std::string_view summary;  ///< A phrase that says what it is.
};

/// Every ensemble, under each of its names.
std::vector<EnsembleInfo> ensembles();

/// The recipe with its ensemble's main name and its defaults filled in. Throws
/// std::invalid_argument, naming the cause, if it defines no matrix or one too large for memory.
Recipe validated(Recipe recipe);

/// The memory that drawing one matrix takes, the matrix included.
double bytes_to_draw(const Recipe& recipe);

/// One matrix. Trial t of an experiment is `draw(recipe, RandomStream(seed, t))`, from t = 0.
DoubleMatrix draw(const Recipe& recipe, RandomStream& stream);
/// The same from a stream made for the purpose.
DoubleMatrix draw(const Recipe& recipe, RandomStream&& stream);

/// Throws std::invalid_argument, listing the known names, for any other.
EntryLaw parse_entry_law(std::string_view name);
/// Throws std::invalid_argument, listing the known names, for any other.
Model parse_model(std::string_view name);
/// The name that `parse_entry_law` takes.
std::string_view to_string(EntryLaw law);
/// The name that `parse_model` takes.
std::string_view to_string(Model model);

/// Wilkinson's matrix, whose growth factor is 2ⁿ⁻¹.
Matrix<double> wilkinson(Index n);

/// The paper's gₙ(k), the density of a band matrix cut at diagonal k.
double band_density(Index n, double k);

/// The paper's k_α, which solves gₙ(k) = 1 − α. L_ij is random where j < i + ⌊k_α⌋.
double band_offset(Index n, double alpha);

}  // namespace gepp
