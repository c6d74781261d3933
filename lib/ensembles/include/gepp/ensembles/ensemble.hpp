#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gepp/ensembles/random_stream.hpp"
#include "gepp/numbers/matrix.hpp"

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
  std::string ensemble{};
  Index n = 0;
  std::optional<EntryLaw> xi{};   ///< For iid, pl and pl-max. The default is uniform.
  std::optional<double> p{};      ///< For bernoulli. The default is 1/2.
  std::optional<double> alpha{};  ///< Makes pl and pl-max the band ensembles of this sparsity.
  bool plus_identity = false;     ///< With `alpha`: P(L + I).
  Model model = Model::naive;
  std::optional<DoubleMatrix> matrix{};  ///< In place of a model: U·A·V* for this A.
};

struct EnsembleInfo {
  std::string_view name;
  std::string_view summary;
};

std::vector<EnsembleInfo> ensembles();

/// The recipe with its ensemble's main name and its defaults filled in. Throws
/// std::invalid_argument, naming the cause, if it defines no matrix or one too large for memory.
Recipe validated(Recipe recipe);

/// The memory that drawing one matrix takes, the matrix included.
double bytes_to_draw(const Recipe& recipe);

/// One matrix. Trial t of an experiment is `draw(recipe, RandomStream(seed, t))`, from t = 0.
DoubleMatrix draw(const Recipe& recipe, RandomStream& stream);
DoubleMatrix draw(const Recipe& recipe, RandomStream&& stream);

// The parsers throw std::invalid_argument, listing the known names, for any other.
EntryLaw parse_entry_law(std::string_view name);
Model parse_model(std::string_view name);
std::string_view to_string(EntryLaw law);
std::string_view to_string(Model model);

/// Wilkinson's matrix, whose growth factor is 2ⁿ⁻¹.
Matrix<double> wilkinson(Index n);

/// The paper's gₙ(k), the density of a band matrix cut at diagonal k.
double band_density(Index n, double k);

/// The paper's k_α, which solves gₙ(k) = 1 − α. L_ij is random where j < i + ⌊k_α⌋.
double band_offset(Index n, double alpha);

}  // namespace gepp
