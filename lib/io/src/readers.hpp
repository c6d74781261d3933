#pragma once

#include "gepp/io/matrix_file.hpp"

/// One reader for each format. All but the first take decoded text.
namespace gepp::detail {

MatrixFile parse_npy(std::string_view bytes);
MatrixFile parse_matrix_market(std::string_view text, const ReadOptions& options);
MatrixFile parse_octave(std::string_view text, const ReadOptions& options);
MatrixFile parse_literal(std::string_view text, const ReadOptions& options);
MatrixFile parse_table(std::string_view text, const ReadOptions& options);

bool is_matrix_market(std::string_view text);
bool is_octave(std::string_view text);
bool is_literal(std::string_view text);

}  // namespace gepp::detail
