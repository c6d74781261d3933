// Eigen's PartialPivLU for `gepp check --exec build/examples/eigen_adapter`.
#include <Eigen/LU>

#include "serve.hpp"

namespace {
template <class Scalar>
json factor(const json& rows) {
  const auto n = std::ssize(rows);
  if (std::ssize(rows[0]) != n) return {{"unsupported", true}};
  const auto entry = [&](Eigen::Index i, Eigen::Index j) { return rows[i][j].get<Scalar>(); };
  const auto lu = Eigen::MatrixX<Scalar>::NullaryExpr(n, n, entry).partialPivLu();
  const Eigen::PermutationMatrix<Eigen::Dynamic> order = lu.permutationP().inverse();
  json reply{{"base", 0}, {"rows", std::vector(order.indices().begin(), order.indices().end())}};
  for (const auto& row : lu.matrixLU().rowwise()) {
    reply["lu"].push_back(std::vector(row.begin(), row.end()));
  }
  return reply;
}
}  // namespace

int main() {
  return serve({{"f32", factor<float>},
                {"f64", factor<double>},
                {"c32", factor<std::complex<float>>},
                {"c64", factor<std::complex<double>>}});
}
