#include <chrono>

#include "bindings.hpp"
#include "gepp/kernels/memory.hpp"
#include "gepp/oracle/investigate.hpp"

namespace gepp::python {
namespace {

LuAnswer answer_within(double seconds, const AnyMatrix& a, const LuQuestion& question, Job& job) {
  const auto start = std::chrono::steady_clock::now();
  return investigate(a, question, [&](LuPart, ProofStage, double fraction, Index) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return job.report(fraction) && taken.count() <= seconds;
  });
}

/// The nearest float, or a Fraction where that would lose its digits or be infinite.
nb::object middle_of(const Enclosure& bounds) {
  const Rational middle = (bounds.lower + bounds.upper) / 2;
  const double nearest = to_double(middle);
  return std::isnormal(nearest) ? nb::float_(nearest) : to_fraction(middle);
}

nb::dict prove_lu(nb::handle matrix, std::string_view rule, int digits, int threads, double seconds,
                  nb::handle show) {
  AnyMatrix a = matrix_from(matrix);
  const LuQuestion question{parse_rule(rule), digits, threads, false};
  // Starting a thread would take longer than these do.
  const bool is_quick = !nb::isinstance<nb::tuple>(matrix) &&
                        std::visit([](const auto& m) { return m.size() <= 256; }, a);
  Job unwatched;
  LuAnswer answer =
      is_quick
          ? answer_within(seconds, a, question, unwatched)
          : in_background(show, std::bind_front(answer_within, seconds, std::move(a), question));

  const Pivots& pivots = answer.certificate.pivots;
  const auto& growth = answer.growth;
  nb::dict fields;
  fields["piv"] = to_array(pivots.swaps.targets());
  fields["rows"] = to_array(std::move(answer.rows));
  fields["swaps"] = pivots.swaps.swap_count();
  fields["info"] = answer.info;
  fields["ties"] = pivots.ties;
  fields["growth"] = growth ? middle_of(*growth) : nb::none();
  fields["_growth_ratios"] = nb::none();
  if (growth) {
    fields["_growth_ratios"] = nb::make_tuple(to_ratio(growth->lower), to_ratio(growth->upper));
  }
  fields["margin"] = nb::none();
  if (const auto& margin = answer.margin) {
    fields["margin"] = nb::make_tuple(margin->step, middle_of(margin->gap));
  }
  if (const auto& regularity = answer.regularity) {
    const auto& parts = regularity->determinant;
    fields["determinant"] =
        parts.size() == 1 ? nb::cast(parts[0]) : nb::make_tuple(parts[0], parts[1]);
    fields["condition"] = regularity->condition;
  }
  fields["may_differ_at"] = answer.may_differ_at;
  fields["certified"] = answer.finished;
  fields["method"] = to_string(answer.certificate.method);
  return fields;
}

/// The real and imaginary parts of the entries, by columns.
nb::tuple parts_of(const Matrix<ComplexRational>& a, bool has_imaginary_parts) {
  nb::list real;
  nb::list imag;
  for (const ComplexRational& z : a.reshaped()) {
    real.append(to_fraction(z.real()));
    if (has_imaginary_parts) imag.append(to_fraction(z.imag()));
  }
  return nb::make_tuple(nb::make_tuple(a.rows(), a.cols()), real,
                        has_imaginary_parts ? nb::object(imag) : nb::none());
}

template <class Scalar>
ExactLu factor_exactly(Matrix<Scalar> given, Rule rule, nb::handle show) {
  require_memory(exact_bytes_per_entry * static_cast<double>(given.size()),
                 "the matrix, for exact factors,");
  return in_background(show, [a = std::move(given), rule](Job& job) {
    const auto steps = static_cast<double>(std::min(a.rows(), a.cols()));
    const auto before_step = [&](Index step) {
      if (!job.report(static_cast<double>(step) / steps)) throw std::runtime_error("stopped");
    };
    return exact_lu(a, rule, before_step);
  });
}

template <class Scalar>
nb::tuple exact_factors(Matrix<Scalar> given, Rule rule, nb::handle show) {
  const auto factors = factor_exactly(std::move(given), rule, show).factors;
  return nb::make_tuple(parts_of(factors.lower, is_complex<Scalar>),
                        parts_of(factors.upper, is_complex<Scalar>));
}

/// The determinant is a matrix of one entry.
template <class Scalar>
nb::tuple growth_and_determinant(Matrix<Scalar> given, Rule rule, nb::handle show) {
  const auto [factors, growth, determinant] = factor_exactly(std::move(given), rule, show);
  return nb::make_tuple(growth ? to_fraction(*growth) : nb::none(),
                        parts_of(Matrix<ComplexRational>::Constant(1, 1, determinant.value_or(0)),
                                 is_complex<Scalar>));
}

/// The matrix before each step.
template <class Scalar>
nb::list trace_of(Matrix<Scalar> given, Rule rule, nb::handle show) {
  const auto stages = in_background(show, [a = std::move(given), rule](Job& job) {
    std::vector<Matrix<ComplexRational>> found;
    auto stage = to_exact(a);
    for (Index k = 0; k < a.diagonalSize() && job.report(-1); ++k) {
      stage = intermediate(std::move(stage), k, rule);  // The steps that it has had cost little.
      found.emplace_back(stage.template cast<ComplexRational>());
    }
    return found;
  });
  nb::list trace;
  for (const auto& stage : stages) trace.append(parts_of(stage, is_complex<Scalar>));
  return trace;
}

}  // namespace

void bind_lu(nb::module_& module) {
  module.def("lu", prove_lu);
  module.def("factors", [](nb::handle matrix, std::string_view rule, nb::handle show) {
    return std::visit([&](auto a) { return exact_factors(std::move(a), parse_rule(rule), show); },
                      matrix_from(matrix));
  });
  module.def(
      "growth_and_determinant", [](nb::handle matrix, std::string_view rule, nb::handle show) {
        return std::visit(
            [&](auto a) { return growth_and_determinant(std::move(a), parse_rule(rule), show); },
            matrix_from(matrix));
      });
  module.def("trace", [](nb::handle matrix, std::string_view rule, nb::handle show) {
    return std::visit([&](auto a) { return trace_of(std::move(a), parse_rule(rule), show); },
                      matrix_from(matrix));
  });
}

}  // namespace gepp::python
