#pragma once

#include "gepp/elimination/kronecker.hpp"
#include "gepp/oracle/certify.hpp"

namespace gepp::cli {

/// What `lu` has found. Where the work was stopped, the later parts are unset.
struct LuReport {
  Index rows = 0;
  Index cols = 0;
  bool is_complex = false;
  bool finished = false;
  Certificate certificate;
  std::optional<Enclosure> growth;
  std::optional<SwapList> in_double;
  /// The candidates at the first step where double differs.
  std::optional<Contest> contest;
  std::optional<Factors<ComplexRational>> factors;

  /// The first proved step at which double takes another row.
  [[nodiscard]] std::optional<Index> first_difference() const;
  void print_json() const;
  void print_text() const;
};

}  // namespace gepp::cli
