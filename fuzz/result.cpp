#include "fuzzer.hpp"
#include "gepp/io/result_file.hpp"

void consume(const std::string& input) {
  const gepp::Result result = gepp::parse_result(input);
  if (gepp::parse_result(gepp::format_result(result)).tally != result.tally) std::abort();
}
