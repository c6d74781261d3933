// Eigen's PartialPivLU for `gepp check --exec build/examples/eigen_adapter`.
#include <Eigen/LU>
#include <iostream>
#include <nlohmann/json.hpp>

using nlohmann::json;

template <class Real>
struct nlohmann::adl_serializer<std::complex<Real>> {
  static void to_json(json& out, std::complex<Real> z) { out = {z.real(), z.imag()}; }
  static void from_json(const json& in, std::complex<Real>& z) { z = {in[0], in[1]}; }
};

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

int main() try {
  const std::map<std::string, json (*)(const json&)> by_type{{"f32", factor<float>},
                                                             {"f64", factor<double>},
                                                             {"c32", factor<std::complex<float>>},
                                                             {"c64", factor<std::complex<double>>}};
  for (std::string line; std::getline(std::cin, line);) {
    const json request = json::parse(line);
    json reply = by_type.at(request["type"])(request["a"]);
    reply["id"] = request["id"];
    std::cout << reply << '\n' << std::flush;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
