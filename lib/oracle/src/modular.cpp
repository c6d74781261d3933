#include "modular.hpp"

#include <boost/integer/mod_inverse.hpp>

#include "gepp/elimination/detail/arithmetic.hpp"

namespace gepp::detail {
namespace {

/// Doubles are integers times powers of two, which spares them every gcd.
template <class Scalar>
Rational scale_to_integers(const Matrix<Scalar>& a, Index j,
                           std::vector<IntegerColumns::Entry>& entries)
  requires std::is_same_v<Scalar, Rounded<Scalar>>
{
  const auto split = [](double x, int& exponent) {
    const auto whole = static_cast<std::int64_t>(std::frexp(x, &exponent) * 0x1p53);
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(whole));
    exponent = whole == 0 ? std::numeric_limits<int>::max() : exponent - 53 + zeros;
    return whole == 0 ? 0 : whole >> zeros;
  };
  int least = 1024;
  for (const auto& entry : entries) {
    for (const double part : {std::real(a(entry.row, j)), std::imag(a(entry.row, j))}) {
      int exponent = 0;
      split(part, exponent);
      least = std::min(least, exponent);
    }
  }
  const auto convert = [&](double part, Integer& out) {
    if (part == 0) return;
    int exponent = 0;
    out = split(part, exponent);
    out <<= exponent - least;
  };
  for (auto& entry : entries) {
    convert(std::real(a(entry.row, j)), entry.re);
    convert(std::imag(a(entry.row, j)), entry.im);
  }
  return times_power_of_two(1, least);
}

template <class Scalar>
Rational scale_to_integers(const Matrix<Scalar>& a, Index j,
                           std::vector<IntegerColumns::Entry>& entries) {
  Integer common = 1;
  for (const auto& entry : entries) {
    const ComplexRational& z = a(entry.row, j);
    common = lcm(common, lcm(denominator(z.real()), denominator(z.imag())));
  }
  for (auto& entry : entries) {
    const ComplexRational& z = a(entry.row, j);
    entry.re = numerator(z.real() * common);
    entry.im = numerator(z.imag() * common);
  }
  return {Integer(1), common};
}

IntegerColumns::Column integer_column(const Problem& problem, Index j) {
  IntegerColumns::Column column{};
  column.unit = problem.a.visit([&](const auto& a) {
    for (Index i = 0; i < a.rows(); ++i) {
      if (!is_zero(a(i, j))) column.nonzeros.emplace_back().row = i;
    }
    return scale_to_integers(a, j, column.nonzeros);
  });

  Integer divisor = 0;
  for (const auto& [row, re, im] : column.nonzeros) {
    if (divisor != 1) divisor = gcd(divisor, gcd(re, im));
  }
  Integer norm = 0;
  for (auto& [row, re, im] : column.nonzeros) {
    for (Integer* part : {&re, &im}) {
      if (divisor != 1) *part /= divisor;
      mpz_addmul(norm.backend().data(), part->backend().data(), part->backend().data());
    }
  }
  if (norm != 0) {
    column.unit *= divisor;
    column.norm_bits = static_cast<double>(msb(norm) + 1) / 2;
  }
  return column;
}

void add_multiple(std::vector<__uint128_t>& sums, const std::vector<std::uint32_t>& rows,
                  const std::vector<std::uint64_t>& values, std::uint64_t factor) {
  for (std::size_t i = 0; i < values.size(); ++i) sums[rows[i]] += __uint128_t{values[i]} * factor;
}

}  // namespace

std::uint64_t prime_after(std::uint64_t prime) {
  // GMP's Baillie-PSW test has no exception below 2⁶⁴.
  Integer candidate = prime - 4;
  while (mpz_probab_prime_p(candidate.backend().data(), 1) == 0) candidate -= 4;
  return candidate.convert_to<std::uint64_t>();
}

const IntegerColumns::Column& IntegerColumns::operator[](Index j) {
  while (std::ssize(columns_) <= j) {
    columns_.push_back(integer_column(problem_, std::ssize(columns_)));
  }
  return columns_[j];
}

std::uint64_t Field::inverse(std::uint64_t a) const {
  const auto reciprocal =
      boost::integer::mod_inverse(static_cast<std::int64_t>(a), static_cast<std::int64_t>(prime));
  if (reciprocal == 0) throw std::logic_error("a residue has no inverse");
  return reciprocal;
}

Residue Field::times(Residue a, Residue b) const {
  if (a.im == 0 && b.im == 0) return {times(a.re, b.re), 0};
  return {minus(times(a.re, b.re), times(a.im, b.im)), plus(times(a.re, b.im), times(a.im, b.re))};
}

bool Field::may_tie(Residue a, Residue b, Rule rule) const {
  if (rule == Rule::modulus) return norm(a) == norm(b);
  // Residues have no sign, so |re| + |im| is any of ±re ± im.
  for (const std::uint64_t left : {plus(a.re, a.im), minus(a.re, a.im)}) {
    for (const std::uint64_t right : {plus(b.re, b.im), minus(b.re, b.im)}) {
      if (left == right || plus(left, right) == 0) return true;
    }
  }
  return false;
}

ModularElimination::ModularElimination(IntegerColumns& columns, std::uint64_t prime)
    : columns_(columns),
      field_{prime},
      order_(columns.problem().rows),
      re_(columns.problem().rows),
      im_(columns.problem().is_complex ? re_.size() : 0) {
  compute_column();
}

bool ModularElimination::reach(Steps steps, const std::function<void(Index)>& on_step) {
  while (taken_ < std::ssize(steps)) {
    on_step(taken_);
    if (!take(steps[taken_++])) return false;
    compute_column();
  }
  return true;
}

Residue ModularElimination::candidate(Index row) const {
  const auto reduced = [this](__uint128_t sum) {
    return static_cast<std::uint64_t>(sum < field_.prime ? sum : sum % field_.prime);
  };
  return {reduced(re_[row]), im_.empty() ? 0 : reduced(im_[row])};
}

void ModularElimination::compute_column() {
  std::ranges::fill(re_, 0);
  std::ranges::fill(im_, 0);
  for (const auto& [row, re, im] : columns_[taken_].nonzeros) {
    re_[row] = field_.reduce(re);
    if (!im_.empty()) im_[row] = field_.reduce(im);
  }
  for (const LowerColumn& lower : lower_) {
    const Residue upper = candidate(lower.pivot_row);
    if (upper == Residue{}) continue;
    add_multiple(re_, lower.rows, lower.re, upper.re);
    if (im_.empty()) continue;
    add_multiple(re_, lower.rows, lower.im, field_.minus(0, upper.im));
    add_multiple(im_, lower.rows, lower.re, upper.im);
    add_multiple(im_, lower.rows, lower.im, upper.re);
  }
}

bool ModularElimination::take(const Step& step) {
  order_.take(step.row);
  if (step.zero) return true;
  const Residue pivot = candidate(step.row);
  if (pivot == Residue{}) return false;
  minor_ = field_.times(minor_, pivot);
  const Residue minus_reciprocal =
      field_.times({field_.minus(0, pivot.re), pivot.im}, {field_.inverse(field_.norm(pivot)), 0});
  LowerColumn& lower = lower_.emplace_back();
  lower.pivot_row = step.row;
  for (const Index row : order_.remaining()) {
    const Residue entry = candidate(row);
    if (entry == Residue{}) continue;
    const Residue multiplier = field_.times(entry, minus_reciprocal);
    lower.rows.push_back(static_cast<std::uint32_t>(row));
    lower.re.push_back(multiplier.re);
    if (!im_.empty()) lower.im.push_back(multiplier.im);
  }
  return true;
}

}  // namespace gepp::detail
