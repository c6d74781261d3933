#include <arb_mat.h>
#include <fmt/format.h>

#include "benchmark.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "gepp/io/matrix_file.hpp"
#include "gepp/oracle/certify.hpp"
#include "native_baseline.hpp"

namespace gepp::bench {
namespace {

using Maker = std::function<Matrix<double>(RandomStream&)>;

/// Arb's ball LU at 128 bits. It encloses factors, and does not prove that its pivots are GEPP's.
double time_arb(const Matrix<double>& a) {
  arb_mat_t balls;
  arb_mat_init(balls, a.rows(), a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) arb_set_d(arb_mat_entry(balls, i, j), a(i, j));
  }
  std::vector<slong> order(a.rows());
  const double seconds = timed(1, [&] { return arb_mat_lu(order.data(), balls, balls, 128); })();
  arb_mat_clear(balls);
  return seconds;
}

/// Each implementation meets the same sequence of matrices.
Benchmark benchmark_on(const std::string& name, const Maker& make, bool with_arb = true) {
  const auto on_each = [make](auto measure) -> Timed {
    return [make, measure, trial = std::make_shared<std::uint64_t>()] {
      RandomStream stream(default_seed, (*trial)++);
      return measure(make(stream));
    };
  };
  Benchmark row{"oracle/" + name,
                on_each([](const Matrix<double>& a) {
                  return timed(1, [&] { return certify(a).complete; })();
                }),
                {{"dgetrf", on_each([](const Matrix<double>& a) {
                    return baseline::time_dgetrf(a.data(), static_cast<int>(a.rows()));
                  })}}};
  if (with_arb) row.others.push_back({"arb", on_each(time_arb), true});
  return row;
}

Maker ensemble(const char* name, Index n) {
  return [=](RandomStream& stream) {
    return std::get<Matrix<double>>(draw({.ensemble = name, .n = n}, stream));
  };
}

/// About six Gaussian entries a row, with three rows repeated, so that ties come after the fill.
Matrix<double> sparse_with_late_ties(RandomStream& stream) {
  constexpr Index n = 500;
  Matrix<double> a = Matrix<double>::Zero(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = stream.normal();
    for (int k = 0; k < 5; ++k) a(i, static_cast<Index>(stream.below(n))) = stream.normal();
  }
  a.bottomRows(3) = a.middleRows(n - 6, 3) / 1024;
  a.middleRows(n - 6, 3) /= -1024;
  return a;
}

void add_public_matrices(std::vector<Benchmark>& rows) {
  const char* folder = std::getenv("GEPP_MATRICES");
  if (folder == nullptr) return;
  for (const auto& file :
       std::filesystem::directory_iterator(std::filesystem::path(folder) / "suitesparse")) {
    if (file.path().extension() != ".mtx") continue;
    rows.push_back({"oracle/suitesparse/" + file.path().stem().string(),
                    timed(1, [a = read_matrix(file.path()).matrix] { return certify(a).complete; }),
                    {}});
  }
}

}  // namespace

std::vector<Benchmark> oracle_benchmarks() {
  std::vector<Benchmark> rows{benchmark_on("gaussian-256", ensemble("ginibre", 256)),
                              benchmark_on("gaussian-1024", ensemble("ginibre", 1024)),
                              benchmark_on("gaussian-2048", ensemble("ginibre", 2048), false),
                              benchmark_on("zero-one-256", ensemble("bernoulli", 256)),
                              benchmark_on("zero-one-16", ensemble("bernoulli", 16)),
                              benchmark_on("walsh-256", ensemble("walsh", 256)),
                              benchmark_on("wilkinson-256", ensemble("wilkinson", 256)),
                              benchmark_on("hilbert-100",
                                           [](RandomStream&) -> Matrix<double> {
                                             return Matrix<double>::NullaryExpr(
                                                 100, 100, [](Index i, Index j) {
                                                   return 1 / static_cast<double>(i + j + 1);
                                                 });
                                           }),
                              benchmark_on("repeated-row-128",
                                           [](RandomStream& stream) {
                                             Matrix<double> a = ensemble("ginibre", 128)(stream);
                                             a.row(127) = a.row(40);
                                             return a;
                                           }),
                              benchmark_on("sparse-late-ties-500", sparse_with_late_ties)};
  add_public_matrices(rows);
  return rows;
}

}  // namespace gepp::bench
