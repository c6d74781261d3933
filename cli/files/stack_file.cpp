#include "files/trials.hpp"

#include "files/outputs.hpp"
#include "gepp/io/matrix_stack.hpp"
#include "terminal/output.hpp"
#include "terminal/progress.hpp"

namespace gepp::cli {

MatrixSource open_stack(const std::string& path) {
  claim_input(path, "--from");
  MatrixSource source = open_matrix_stack(path, [] { return !stop_requested(); });
  source.read = [read = source.read](std::uint64_t trial, std::span<double> entries) {
    try {
      return read(trial, entries);
    } catch (const std::invalid_argument&) {
      if (stop_requested()) return false;
      throw;
    }
  };
  return source;
}

StackContents survey_stack(const std::string& path) {
  if (std::error_code ignored; path == "-" || !std::filesystem::is_regular_file(path, ignored)) {
    refuse(
        "with shards, ranks or a checkpoint, --from needs a regular file: a stream cannot be read "
        "again");
  }
  const MatrixSource source = open_matrix_stack(path);
  std::vector<double> entries(source.n * source.n * (source.is_complex ? 2 : 1));
  Checksum crc;
  std::uint64_t matrices = 0;
  for (; source.read(matrices, entries); ++matrices) {
    crc.process_bytes(entries.data(), entries.size() * sizeof(double));
  }
  return {matrices, fmt::format("{:016x}", crc.checksum())};
}

}  // namespace gepp::cli
