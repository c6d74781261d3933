#include <chrono>

#include "bindings.hpp"
#include "gepp/elimination/factor.hpp"
#include "gepp/kernels/memory.hpp"
#include "gepp/oracle/certify.hpp"

namespace gepp::python {
namespace {

struct Question {
  AnyMatrix a;
  Rule rule;
  int digits;
  int threads;
  double seconds;
};

/// Where the work was stopped, the later parts are unset.
struct Answer {
  Certificate certificate;
  std::optional<DoubleRun> in_double;
  std::optional<Enclosure> growth;
  std::optional<Margin> margin;
  bool is_whole = true;
};

Answer investigate(const Question& question, Job& job) {
  const auto start = std::chrono::steady_clock::now();
  Answer answer;
  Oracle oracle(question.a, question.rule, question.threads);
  const Monitor monitor = [&](ProofStage, double fraction) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    answer.is_whole &= job.report(fraction) && taken.count() <= question.seconds;
    return answer.is_whole;
  };
  answer.certificate = oracle.certify(monitor);
  if (answer.is_whole) {
    answer.in_double = run_in_double(question.a, question.rule, question.digits, question.threads);
    answer.growth = oracle.growth(monitor);
  }
  if (answer.is_whole) answer.margin = oracle.margin(monitor);
  return answer;
}

/// The nearest float, or a Fraction where that would lose its digits or be infinite.
nb::object middle_of(const Enclosure& bounds) {
  const Rational middle = (bounds.lower + bounds.upper) / 2;
  const double nearest = to_double(middle);
  return std::isnormal(nearest) ? nb::float_(nearest) : to_fraction(middle);
}

nb::dict prove_lu(nb::handle matrix, std::string_view rule, int digits, int threads, double seconds,
                  nb::handle show) {
  Question question{matrix_from(matrix), parse_rule(rule), digits, threads, seconds};
  const auto is_quick = [&] {  // Starting a thread would take longer than these do.
    return !nb::isinstance<nb::tuple>(matrix) &&
           std::visit([](const auto& a) { return a.size() <= 256; }, question.a);
  };
  Job unwatched;
  const auto [certificate, in_double, growth, margin, is_whole] =
      is_quick() ? investigate(question, unwatched)
                 : in_background(show, std::bind_front(investigate, std::move(question)));

  const Pivots& pivots = certificate.pivots;
  std::vector<Index> rows = pivots.swaps.permutation().rows();
  if (!certificate.complete) rows.resize(pivots.swaps.steps());
  nb::dict fields;
  fields["piv"] = to_array(pivots.swaps.targets());
  fields["rows"] = to_array(std::move(rows));
  fields["swaps"] = pivots.swaps.swap_count();
  fields["info"] = certificate.complete || pivots.info != 0 ? nb::cast(pivots.info) : nb::none();
  fields["ties"] = pivots.ties;
  fields["growth"] = growth ? middle_of(*growth) : nb::none();
  fields["_growth_ratios"] = nb::none();
  if (growth) {
    fields["_growth_ratios"] = nb::make_tuple(to_ratio(growth->lower), to_ratio(growth->upper));
  }
  fields["margin"] = nb::none();
  if (margin) fields["margin"] = nb::make_tuple(margin->step, middle_of(margin->gap));
  fields["may_differ_at"] = first_doubt(certificate, in_double, margin, digits);
  fields["certified"] = is_whole;
  fields["method"] = to_string(certificate.method);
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
nb::tuple exact_factors(Matrix<Scalar> given, Rule rule, nb::handle show) {
  require_memory(400.0 * static_cast<double>(given.size()), "the matrix, for exact factors,");
  const auto [lower, upper] = in_background(show, [a = std::move(given), rule](Job& job) {
    const auto steps = static_cast<double>(std::min(a.rows(), a.cols()));
    const auto lu = factor(to_exact(a), rule, [&](Index step) {
      if (!job.report(static_cast<double>(step) / steps)) throw std::runtime_error("stopped");
    });
    const auto widen = [](const auto& x) { return ComplexRational(x); };
    return std::array<Matrix<ComplexRational>, 2>{lu.lower().unaryExpr(widen),
                                                  lu.upper().unaryExpr(widen)};
  });
  return nb::make_tuple(parts_of(lower, is_complex<Scalar>), parts_of(upper, is_complex<Scalar>));
}

}  // namespace

void bind_lu(nb::module_& module) {
  module.def("lu", prove_lu);
  module.def("factors", [](nb::handle matrix, std::string_view rule, nb::handle show) {
    return std::visit([&](auto a) { return exact_factors(std::move(a), parse_rule(rule), show); },
                      matrix_from(matrix));
  });
}

}  // namespace gepp::python
