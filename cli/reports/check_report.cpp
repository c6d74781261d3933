#include "reports/check_report.hpp"

#include <ranges>

#include "reports/fit_report.hpp"

namespace gepp::cli {

void CheckOutcome::print_text() const {
  say("{:<15}{}", "Subject", subject);
  for (const auto& [type, origin] : routines) {
    say("{:<15}{}-bit integers, i?amax {}", origin.value("symbol", ""),
        origin.value("integer_bits", 0),
        origin["amax"].is_null() ? "not exported" : "from " + origin.value("amax", ""));
  }
  const auto types =
      report.types | std::views::transform([](auto type) { return to_string(type); });
  say_field("Types", types.empty() ? "none" : fmt::to_string(fmt::join(types, ", ")));
  for (const auto& [type, rule] : report.rules) {
    say_field(fmt::format("Rule in {}", to_string(type)), to_string(rule));
  }
  say_field("Cases", fmt::format("{} exact, {} rounding, {} wrong, {} unsupported{}", report.exact,
                                 report.rounding, report.wrong, report.unsupported,
                                 report.skipped > 0 ? fmt::format("; {} skipped after its failures",
                                                                  report.skipped)
                                                    : ""));
  if (seed) {
    say_field("Seed", fmt::to_string(*seed));
    say_field(
        "Extreme cases",
        extreme ? "included" : "left out; --extreme adds subnormal and near-overflow entries");
  }
  if (report.uniformity) {
    say_field("Theorem 1", fit_text(*report.uniformity) + "; no part of the verdict");
  }
  for (const Finding& finding : report.findings) write_output('\n' + to_string(finding));
  say("\nVerdict: {}", report.passed()    ? "pass"
                       : report.wrong > 0 ? "wrong"
                                          : "none, as every case was declined");
}

std::string CheckOutcome::json() const {
  Json more{{"seed", or_null(seed)}, {"extreme", extreme}};
  for (const auto& [type, origin] : routines) more["routines"][to_string(type)] = origin;
  return with_keys(format_summary(report), more);
}

std::string CheckOutcome::junit() const {
  std::vector<std::string> tests;
  const auto add = [&](std::string_view name, std::string_view body) {
    tests.push_back(fmt::format(
        "    <testcase classname=\"gepp.check\" name=\"{}\">{}</testcase>\n", name, body));
  };
  for (const Finding& finding : report.findings) {
    add(finding.cause, fmt::format(R"(<failure type="{}" message="{}">{}</failure>)", finding.cause,
                                   escaped(finding.message), escaped(to_string(finding))));
  }
  for (const NumberType type : report.types) {
    const auto affects = [type](const Finding& finding) {
      return std::ranges::count(finding.types, type) > 0;
    };
    if (std::ranges::none_of(report.findings, affects)) add(to_string(type), "");
  }
  if (report.types.empty()) {
    add("any case", R"(<error message="the subject declined every case"/>)");
  }
  const std::string counts = fmt::format(R"(tests="{}" failures="{}" errors="{}")", tests.size(),
                                         report.findings.size(), report.types.empty() ? 1 : 0);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n"
      "  <testsuite name=\"gepp check {1}\" {0}>\n{2}  </testsuite>\n</testsuites>\n",
      counts, escaped(subject), fmt::join(tests, ""));
}

}  // namespace gepp::cli
