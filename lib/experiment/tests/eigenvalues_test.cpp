#include "gepp/ensembles/random_permutation.hpp"
#include "gepp/experiment/spectrum.hpp"
#include "support/support.hpp"

// The computing of spectra, on matrices whose eigenvalues are known.
namespace gepp::support {
namespace {

TEST(Spectra, StructuralZerosAreExactAndTheRestAreRight) {
  // A nilpotent chain of six feeds a quarter turn. Together, LAPACK could smear the zeros.
  Matrix<double> a = Matrix<double>::Zero(9, 9);
  a.triangularView<Eigen::StrictlyLower>().setOnes();
  a(6, 7) = -4;
  a(8, 8) = 3;
  RandomStream stream = fresh_stream();
  const auto shuffle = uniform_permutation(9, stream).images();
  const Spectrum spectrum = spectrum_of(Matrix<double>(a(shuffle, shuffle)), 2);
  EXPECT_TRUE(refused_with("square", [] { spectrum_of(Matrix<double>::Zero(2, 3).eval()); }));
  EXPECT_EQ(spectrum.zeros, 6);
  EXPECT_EQ(spectrum.fraction_within(0), 6.0 / 9);
  EXPECT_EQ(spectrum.radius(), 1.5);
  EXPECT_NEAR(std::abs(spectrum.eigenvalues[1].imag()), 1, 1e-15);
}

TEST(Spectra, HermitianMatricesHaveRealOnesAndALeftFactorReplacesP) {
  for (const char* ensemble : {"goe", "gue"}) {
    const Spectrum spectrum = draw_spectrum({.ensemble = ensemble, .n = 20}, fresh_stream());
    EXPECT_EQ(spectrum.scale, 1);
    for (const ComplexDouble z : spectrum.eigenvalues) EXPECT_EQ(z.imag(), 0);
  }
  for (const char* left : {"haar-so", "haar-su"}) {  // Both factors have determinant 1.
    const Spectrum spectrum = draw_spectrum({.ensemble = "pl", .n = 7}, fresh_stream(), left);
    ComplexDouble determinant = 1;
    for (const ComplexDouble z : spectrum.eigenvalues) determinant *= z * spectrum.scale;
    EXPECT_NEAR(std::abs(determinant - 1.0), 0, 1e-11);
  }
  EXPECT_TRUE(refused_with(
      "no variance", [] { spectrum_scale({.ensemble = "pl", .n = 4, .xi = EntryLaw::cauchy}); }));
  EXPECT_TRUE(refused_with(
      "left factor", [] { draw_spectrum({.ensemble = "goe", .n = 4}, fresh_stream(), "haar-o"); }));
}

}  // namespace
}  // namespace gepp::support
