#include <bit>
#include <fstream>

#include "benchmark.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "gepp/io/matrix_file.hpp"
#include "gepp/oracle/certify.hpp"
#include "native_baseline.hpp"
#include "shell.hpp"

// Whole commands, in a fresh process. `gepp lu` is set against one getrf of a dense matrix.
namespace gepp::bench {
namespace {

Matrix<double> drawn(const char* ensemble, Index n, std::uint64_t trial = 0) {
  return std::get<Matrix<double>>(draw({.ensemble = ensemble, .n = n}, {default_seed, trial}));
}

Matrix<double> by_formula(Index n, const std::function<double(Index, Index)>& entry) {
  return Matrix<double>::NullaryExpr(n, n, entry);
}

Matrix<double> with_condition(double condition) {
  constexpr Index n = 1000;
  Matrix<double> left = drawn("haar-o", n);
  for (Index j = 0; j < n; ++j) {
    left.col(j) *= std::pow(condition, -static_cast<double>(j) / (n - 1));
  }
  return left * drawn("haar-o", n, 1);
}

Matrix<double> with_copied_row() {
  Matrix<double> a = drawn("ginibre", 1000);
  a.bottomRows(1) = a.topRows(1);
  return a;
}

Matrix<double> graph_laplacian() {
  constexpr Index n = 1000;
  RandomStream stream(default_seed, 0);
  Matrix<double> a = Matrix<double>::Zero(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < j; ++i) a(i, j) = a(j, i) = stream.below(n) < 8 ? -1 : 0;
  }
  a.diagonal() = -a.rowwise().sum().eval();
  return a;
}

double second_difference(Index i, Index j) {
  return (i == j ? 2 : 0) - (std::abs(i - j) == 1 ? 1 : 0);
}

Matrix<double> upwind_scheme() {
  Matrix<double> a = 101 * Matrix<double>::Identity(1000, 1000);
  a.diagonal(-1).setConstant(-100);
  a.diagonal(1).setConstant(-1);
  return a;
}

Matrix<double> poisson_on_a_square() {
  constexpr Index side = 32;
  return by_formula(side * side, [](Index i, Index j) {
    return (i / side == j / side ? second_difference(i % side, j % side) : 0) +
           (i % side == j % side ? second_difference(i / side, j / side) : 0);
  });
}

/// exp(−(distance/width)^power), on 1000 evenly spaced points of [0, 1].
Matrix<double> kernel_on_a_grid(double width, double power) {
  const Eigen::VectorXd x = Eigen::VectorXd::LinSpaced(1000, 0, 1);
  return by_formula(x.size(), [&](Index i, Index j) {
    return std::exp(-std::pow(std::abs(x(i) - x(j)) / width, power));
  });
}

Matrix<double> covariance_of_rank_200() {
  const Matrix<double> data = drawn("ginibre", 1000).leftCols(200);
  return data * data.transpose() / 200;
}

/// I − Pᵀ, whose null vector is the stationary law of the chain P.
Matrix<double> markov_balance() {
  Matrix<double> chain = drawn("ginibre", 1000).cwiseAbs();
  for (auto row : chain.rowwise()) row /= row.sum();
  return Matrix<double>::Identity(1000, 1000) - chain.transpose();
}

/// The one file that the rows use in turn.
struct NpyFile {
  NpyFile() = default;
  NpyFile(const NpyFile&) = delete;
  NpyFile& operator=(const NpyFile&) = delete;
  ~NpyFile() { static_cast<void>(std::remove(path.c_str())); }

  std::string path = std::filesystem::path(GEPP_COMMAND)
                         .replace_filename("bench-" + std::to_string(getpid()) + ".npy");
  std::string row;
};

/// `save` writes the matrix to a path. It is called when the row first runs.
Benchmark on_file(const std::string& name, const std::function<void(const std::string&)>& save,
                  const Timed& getrf) {
  const auto ours = [name, save] {
    static NpyFile file;
    if (std::exchange(file.row, name) != name) save(file.path);
    return timed(1, [&] {
      return run_shell(R"(exec "$0" lu "$1" --threads 1 >/dev/null)", {GEPP_COMMAND, file.path});
    })();
  };
  return {"lu/" + name, ours, {{"getrf", getrf}}};
}

Benchmark on_real(const std::string& name, int n, const std::function<Matrix<double>()>& make) {
  return on_file(
      name,
      [make](const std::string& path) {
        std::ofstream(path, std::ios::binary) << format_matrix(make(), MatrixFormat::npy);
      },
      [n] { return baseline::time_dgetrf(drawn("ginibre", n).data(), n); });
}

Benchmark on_numpys_dft() {
  return on_file(
      "dft-512",
      [](const std::string& path) {
        run_shell(
            R"sh(/usr/bin/python3 -c 'import numpy, sys; numpy.save(sys.argv[1], numpy.fft.fft(numpy.eye(512)))' "$0")sh",
            {path});
      },
      [] {
        constexpr int n = 512;
        Matrix<ComplexDouble> a(n, n);
        RandomStream(default_seed, 0).fill_normal(std::span(a.data(), a.size()));
        return baseline::time_zgetrf(a.data(), n);
      });
}

/// `gepp check --ipiv` over `gepp lu`, on a Gaussian matrix with its exact pivots, or with one of
/// them spoiled halfway.
Benchmark on_pivots(Index n, bool is_spoiled) {
  const auto files = std::make_shared<NpyFile>();
  const auto pivots = std::make_shared<std::string>();
  // Either side may run first, so each sees to the file.
  const auto timed_script = [=](const char* script) -> Timed {
    return [=] {
      if (pivots->empty()) {
        const Matrix<double> a = drawn("ginibre", n);
        std::ofstream(files->path, std::ios::binary) << format_matrix(a, MatrixFormat::npy);
        const SwapList swaps = certify(a).pivots.swaps;
        for (Index k = 0; k < n; ++k) {
          const Index other = swaps[k] == k ? k + 1 : k;
          *pivots += std::to_string(1 + (is_spoiled && k == n / 2 ? other : swaps[k])) + " ";
        }
      }
      return timed(1, [&] {
        return run_shell(script, {GEPP_COMMAND, files->path, *pivots, is_spoiled ? "1" : "0"});
      })();
    };
  };
  return {std::string(is_spoiled ? "check/wrong-" : "check/right-") + std::to_string(n),
          timed_script(R"(echo "$2" | "$0" check "$1" --ipiv - >/dev/null; test $? = "$3")"),
          {{"gepp-lu", timed_script(R"(exec "$0" lu "$1" >/dev/null)")}}};
}

}  // namespace

std::vector<Benchmark> command_benchmarks() {
  return {on_real("gaussian-1024", 1024, [] { return drawn("ginibre", 1024); }),
          on_real("zero-one-1024", 1024, [] { return drawn("bernoulli", 1024); }),
          on_real("condition-1e8", 1000, [] { return with_condition(1e8); }),
          on_real("condition-1e12", 1000, [] { return with_condition(1e12); }),
          on_real("condition-1e16", 1000, [] { return with_condition(1e16); }),
          on_real("copied-column", 1000,
                  []() -> Matrix<double> { return with_copied_row().transpose(); }),
          on_real("copied-row", 1000, with_copied_row),
          on_real("graph-laplacian", 1000, graph_laplacian),
          on_real("hadamard-1024", 1024,
                  [] {
                    return by_formula(1024, [](Index i, Index j) {
                      return std::popcount(static_cast<unsigned>(i & j)) % 2 == 0 ? 1.0 : -1.0;
                    });
                  }),
          on_real("tridiagonal-5000", 5000, [] { return by_formula(5000, second_difference); }),
          on_numpys_dft(),
          on_real("gaussian-kernel", 1000, [] { return kernel_on_a_grid(0.14, 2); }),
          on_real("narrow-kernel", 1000, [] { return kernel_on_a_grid(0.014, 2); }),
          on_real("exponential-kernel", 1000, [] { return kernel_on_a_grid(1, 1); }),
          on_real("covariance", 1000, covariance_of_rank_200),
          on_real("poisson-1024", 1024, poisson_on_a_square),
          on_real("markov-chain", 1000, markov_balance),
          on_real("upwind", 1000, upwind_scheme),
          on_real("repeated-rows", 1000,
                  []() -> Matrix<double> {
                    return drawn("ginibre", 1000).topRows(250).replicate(4, 1);
                  }),
          on_pivots(950, true),
          on_pivots(2000, false),
          on_pivots(2000, true)};
}

}  // namespace gepp::bench
