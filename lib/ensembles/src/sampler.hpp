#pragma once

#include "catalogue.hpp"

namespace gepp::detail {

bool draws_complex(const Recipe& recipe);

/// Draws the matrices of one validated recipe, which must outlive it. Only the first draw
/// allocates. `Scalar` is complex exactly if `draws_complex(recipe)`.
template <class Scalar>
class Sampler {
 public:
  explicit Sampler(const Recipe& recipe)
      : recipe_(recipe), ensemble_(find_ensemble(recipe.ensemble)) {}

  /// `out` is n × n and contiguous.
  void draw(RandomStream& stream, Block<Scalar> out);

 private:
  /// Fills m with the A of U·A·V*.
  void fill_core(RandomStream& stream, Block<Scalar> m);
  /// out = (m·T*)* = T·m* for a fresh draw T. It overwrites m.
  void transform(Source source, Block<Scalar> m, Block<Scalar> out);
  /// Runs the ensemble's function on m.
  void call(Source source, Block<Scalar> m);

  const Recipe& recipe_;
  const Ensemble& ensemble_;
  const Recipe max_movement_core_{.xi = EntryLaw::uniform};
  Workspace work_;
};

}  // namespace gepp::detail
