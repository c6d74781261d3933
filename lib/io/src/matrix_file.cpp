#include "gepp/io/matrix_file.hpp"

#include <bit>

#include "readers.hpp"

namespace gepp {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

constexpr detail::Names<MatrixFormat, 3> extensions{"extension", {".mtx", ".csv", ".npy"}};

/// Formats that people bring by mistake, and what to do instead.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> foreign_formats{{
    {"PK\x03\x04", "a zip archive, such as .xlsx or .npz; save the matrix as CSV or .npy"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
    {"MATLAB ", "a binary MAT file; use writematrix or save -ascii -double"},
    {"Octave-1-", "a binary Octave file; use save -text"},
    {"BZh", "compressed with bzip2; unpack it, or use gzip"},
    {"\xFD"
     "7zXZ",
     "compressed with xz; unpack it, or use gzip"},
}};

template <class Scalar>
std::string format_matrix_market(const Matrix<Scalar>& a) {
  std::string text = fmt::format("%%MatrixMarket matrix array {} general\n{} {}\n",
                                 is_complex<Scalar> ? "complex" : "real", a.rows(), a.cols());
  for (const Scalar& entry : a.reshaped()) {
    fmt::format_to(std::back_inserter(text), "{}", std::real(entry));
    if (is_complex<Scalar>) fmt::format_to(std::back_inserter(text), " {}", std::imag(entry));
    text += '\n';
  }
  return text;
}

template <class Scalar>
std::string format_csv(const Matrix<Scalar>& a) {
  std::string text;
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.cols(); ++j) {
      fmt::format_to(std::back_inserter(text), "{}", std::real(a(i, j)));
      if (is_complex<Scalar>) fmt::format_to(std::back_inserter(text), "{:+}j", std::imag(a(i, j)));
      text += j + 1 < a.cols() ? ',' : '\n';
    }
  }
  return text;
}

template <class Scalar>
std::string format_npy(const Matrix<Scalar>& a) {
  std::string header =
      fmt::format("{{'descr': '{}{}', 'fortran_order': True, 'shape': ({}, {}), }}",
                  std::endian::native == std::endian::little ? '<' : '>',
                  is_complex<Scalar> ? "c16" : "f8", a.rows(), a.cols());
  header.resize(117, ' ');  // With its preamble and newline, two blocks of 64 bytes.
  std::string bytes = fmt::format("{}{:c}{:c}{:c}{:c}{}\n", npy_magic, 1, 0, 118, 0, header);
  if (a.size() > 0) {
    bytes.append(reinterpret_cast<const char*>(a.data()), a.size() * sizeof(Scalar));
  }
  return bytes;
}

}  // namespace

MatrixFile parse_matrix(std::string bytes, const ReadOptions& options) {
  const detail::DefaultEnvironment environment;
  bytes = detail::decompressed(std::move(bytes));
  if (bytes.starts_with(npy_magic)) return detail::parse_npy(bytes);
  for (const auto& [magic, advice] : foreign_formats) {
    const bool is_binary = bytes.starts_with(magic) && (magic[0] != 'M' || bytes.find('\0') < 256);
    if (is_binary) detail::refuse("it is {}", advice);
  }
  const std::string text = detail::decoded(std::move(bytes));
  if (detail::is_matrix_market(text)) return detail::parse_matrix_market(text, options);
  if (auto file = detail::parse_octave(text, options)) return std::move(*file);
  return detail::parse_printout(text, options);
}

MatrixFile read_matrix(const std::filesystem::path& path, const ReadOptions& options) {
  return parse_file(path, [&](std::string bytes) {
    // Without its banner, a list of coordinates would pass for a table of three columns.
    if (detail::lowercase(path.extension().string()) == ".mtx" && !bytes.starts_with(npy_magic)) {
      bytes = detail::decoded(detail::decompressed(std::move(bytes)));
      if (!detail::is_matrix_market(bytes)) {
        detail::refuse_line(1, "a .mtx file must start with a %%MatrixMarket banner{}",
                            bytes.empty() ? ", and this one is empty" : "");
      }
    }
    return parse_matrix(std::move(bytes), options);
  });
}

MatrixFormat format_of(const std::filesystem::path& path) {
  return extensions.parse(printable(detail::lowercase(path.extension().string())));
}

std::string format_matrix(const DoubleMatrix& a, MatrixFormat format) {
  const detail::DefaultEnvironment environment;
  const auto write = [format](const auto& entries) {
    if (format == MatrixFormat::matrix_market) return format_matrix_market(entries);
    return format == MatrixFormat::csv ? format_csv(entries) : format_npy(entries);
  };
  return std::visit(write, a);
}

}  // namespace gepp
