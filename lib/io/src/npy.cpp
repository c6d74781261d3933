#include <charconv>
#include <cstring>

#include "readers.hpp"

namespace gepp::detail {
namespace {

/// The text of the header's dictionary from the value of `key` on.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuse("the .npy header lacks '{}'", key);
  return trimmed(header.substr(colon + 1));
}

struct NpyType {
  char kind = 0;
  /// The bytes of one real part.
  std::size_t width = 0;
  bool swapped = false;
};

NpyType type_of(std::string_view header) {
  std::string_view code = value_of(header, "descr");
  code = code.substr(0, code.find_first_of("'\"", 1));
  NpyType type;
  if (code.size() >= 4 && code[0] != '[') {
    type.kind = code[2];
    type.swapped = code[1] == (std::endian::native == std::endian::little ? '>' : '<');
    std::from_chars(code.begin() + 3, code.end(), type.width);
    if (type.kind == 'c') type.width /= 2;
  }
  const bool is_float = type.kind == 'f' || type.kind == 'c';
  const bool is_whole = type.kind == 'i' || type.kind == 'u' || type.kind == 'b';
  const bool fits =
      is_float ? type.width >= 2 && type.width <= sizeof(long double) : is_whole && type.width <= 8;
  if (!fits || !std::has_single_bit(type.width)) {
    refuse("the .npy type {} is not float, complex, integer or bool",
           excerpt(code.substr(std::min<std::size_t>(1, code.size()))));
  }
  return type;
}

std::vector<Index> shape_of(std::string_view header) {
  std::string_view text = value_of(header, "shape");
  if (!text.starts_with('(') || text.find(')') == std::string_view::npos) {
    refuse("the .npy header's shape is damaged");
  }
  std::string sizes(text.substr(1, text.find(')') - 1));
  std::ranges::replace_if(sizes, [](char c) { return c == ',' || c == 'L'; }, ' ');
  std::vector<std::string_view> words;
  split_words(sizes, words);
  std::vector<Index> shape;
  shape.reserve(words.size());
  for (const auto word : words) {
    shape.push_back(require_count(word, "a size in the .npy header", 1));
  }
  if (shape.size() > 2) refuse("the array has {} dimensions, and a matrix has 2", shape.size());
  return shape;
}

using NpyBytes = std::array<char, 16>;

template <class Value>
Value load(const NpyBytes& bytes) {
  Value value;
  std::memcpy(&value, bytes.data(), sizeof value);
  return value;
}

template <class Signed>
long double load_whole(const NpyBytes& bytes, bool is_signed) {
  if (is_signed) return static_cast<long double>(load<Signed>(bytes));
  return static_cast<long double>(load<std::make_unsigned_t<Signed>>(bytes));
}

/// A long double holds a value of every type exactly.
long double load_part(const char* source, const NpyType& type) {
  NpyBytes bytes{};
  std::copy_n(source, type.width, bytes.begin());
  if (type.swapped) std::reverse(bytes.begin(), bytes.begin() + type.width);
  if (type.kind == 'b') return bytes[0] != 0 ? 1 : 0;
  const bool is_whole = type.kind == 'i' || type.kind == 'u';
  const bool is_signed = type.kind == 'i';
  switch (type.width) {
    case 1:
      return load_whole<std::int8_t>(bytes, is_signed);
    case 2:
      if (is_whole) return load_whole<std::int16_t>(bytes, is_signed);
      return static_cast<float>(Eigen::numext::bit_cast<Eigen::half>(load<std::uint16_t>(bytes)));
    case 4:
      return is_whole ? load_whole<std::int32_t>(bytes, is_signed) : load<float>(bytes);
    case 8:
      return is_whole ? load_whole<std::int64_t>(bytes, is_signed) : load<double>(bytes);
    default:
      return load<long double>(bytes);
  }
}

Part to_part(long double x, Index row, Index col) {
  if (!std::isfinite(x)) {
    refuse("entry ({}, {}) is {}", row + 1, col + 1, std::isnan(x) ? "NaN" : "infinite");
  }
  if (static_cast<double>(x) == x) return {static_cast<double>(x)};
  return {0, to_exact(x)};
}

/// Removes everything before the data, and returns the header's dictionary.
std::string_view take_header(std::string_view& bytes) {
  const std::size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  if (bytes.size() < start) refuse("the .npy file is cut short in its header");
  if (bytes[6] < 1 || bytes[6] > 3) refuse(".npy version {} is unknown", int{bytes[6]});
  std::size_t length = 0;
  for (std::size_t i = start; i-- > 8;) length = length << 8 | static_cast<unsigned char>(bytes[i]);
  if (bytes.size() < start + length) refuse("the .npy file is cut short in its header");
  const std::string_view header = bytes.substr(start, length);
  bytes.remove_prefix(start + length);
  return header;
}

}  // namespace

MatrixFile parse_npy(std::string_view bytes) {
  const std::string_view header = take_header(bytes);
  const NpyType type = type_of(header);
  const bool by_columns = value_of(header, "fortran_order").starts_with("True");
  std::vector<Index> shape = shape_of(header);
  std::vector<std::string> notes;
  if (shape.size() == 1) notes.emplace_back("the array has one dimension, and is read as a column");
  shape.resize(2, 1);
  const Index rows = shape[0];
  const Index cols = shape[1];
  require_shape(rows, cols, "the .npy header");

  const bool is_complex = type.kind == 'c';
  const std::size_t width = type.width * (is_complex ? 2 : 1);
  const std::size_t needed = rows * cols * width;
  if (bytes.size() < needed) {
    refuse("the file is cut short: it ends after {} of {} entries", bytes.size() / width,
           rows * cols);
  }
  if (bytes.size() > needed) notes.emplace_back("skipped what follows the first array");

  MatrixBuilder builder(rows, cols, is_complex);
  Number entry{.is_complex = is_complex};
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) {
      const char* source = &bytes[(by_columns ? j * rows + i : i * cols + j) * width];
      entry.re = to_part(load_part(source, type), i, j);
      if (is_complex) entry.im = to_part(load_part(source + type.width, type), i, j);
      builder.set(i, j, entry);
    }
  }
  return {std::move(builder).finish(), std::move(notes),
          (type.kind == 'f' || is_complex) && type.width <= sizeof(float)};
}

}  // namespace gepp::detail
