#pragma once

#include <span>

#include "cells.hpp"

/// Works out how a table is punctuated.
namespace gepp::detail {

/// The delimiter under which most cells are numbers.
char detect_delimiter(std::span<const Line> lines);

/// Weighs the cells that hold a comma or a point.
class DecimalMarkEvidence {
 public:
  void see(std::string_view cell, Index line);
  /// Throws std::invalid_argument if the cells contradict each other, or fit both marks.
  [[nodiscard]] char verdict(char delimiter) const;

 private:
  /// The first cell that fits only a point, only a comma, and either.
  Line point_, comma_, either_;
};

}  // namespace gepp::detail
