#include <algorithm>

#include "fuzzer.hpp"
#include "gepp/io/matrix_file.hpp"

void consume(const std::string& input) {
  // A sparse header may rightly ask for gigabytes, which would only slow the search.
  const bool is_sparse = gepp::detail::lowercase(input).find("coordinate") != std::string::npos ||
                         input.find("# type") != std::string::npos;
  if (is_sparse && std::search_n(input.begin(), input.end(), 4, 0, [](char c, int) {
                     return gepp::detail::is_digit(c);
                   }) != input.end()) {
    return;
  }
  gepp::parse_matrix(input, {.exact_decimals = input.size() % 4 == 0});
}
