// The loop that the C++ adapters share: one JSON request a line, and one reply a line.
#pragma once

#include <complex>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>

using nlohmann::json;

/// A complex entry is [re, im].
template <class Real>
struct nlohmann::adl_serializer<std::complex<Real>> {
  static void to_json(json& out, std::complex<Real> z) { out = {z.real(), z.imag()}; }
  static void from_json(const json& in, std::complex<Real>& z) { z = {in[0], in[1]}; }
};

/// Each function takes the list of rows, and returns a reply. Other types are declined.
inline int serve(const std::map<std::string, json (*)(const json&)>& by_type) try {
  for (std::string line; std::getline(std::cin, line);) {
    const json request = json::parse(line);
    const auto factor = by_type.find(request["type"]);
    json reply =
        factor == by_type.end() ? json{{"unsupported", true}} : factor->second(request["a"]);
    reply["id"] = request["id"];
    std::cout << reply << '\n' << std::flush;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
