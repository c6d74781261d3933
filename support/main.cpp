#include <fmt/format.h>
#include <hwy/targets.h>

#include <charconv>

#include "support/support.hpp"

namespace gepp::support {
namespace {

std::uint64_t from_environment(const char* name, std::uint64_t otherwise, std::uint64_t least) {
  const char* given = std::getenv(name);
  const std::string_view text = given == nullptr ? "" : given;
  if (text.empty()) return otherwise;
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value < least) {
    throw std::invalid_argument(fmt::format("{} must be a whole number, at least {}", name, least));
  }
  return value;
}

std::uint64_t effort() { return from_environment("GEPP_EFFORT", 1, 1); }

std::string full_name(const ::testing::TestInfo& test) {
  return fmt::format("{}.{}", test.test_suite_name(), test.name());
}

std::optional<RandomStream> seeds;

/// Seeds each test, and reports on it.
class Listener final : public ::testing::EmptyTestEventListener {
 public:
  void OnTestStart(const ::testing::TestInfo& test) override {
    std::uint64_t hash = 0;
    for (const char c : full_name(test)) {
      hash = hash * 1099511628211 + static_cast<unsigned char>(c);
    }
    seeds.emplace(suite_seed(), hash);
  }

  void OnTestEnd(const ::testing::TestInfo& test) override {
    write_evidence(test);
    if (!test.result()->Failed()) return;
    fmt::print("To replay: GEPP_SEED={} GEPP_EFFORT={} ctest --preset default -R '^{}$'\n",
               suite_seed(), effort(), full_name(test));
  }
};

}  // namespace

std::uint64_t suite_seed() { return from_environment("GEPP_SEED", default_seed, 0); }
std::uint64_t scaled(std::uint64_t count) { return count * effort(); }
std::uint64_t trials_of(std::uint64_t count) { return counted(scaled(count)); }
std::uint64_t fresh_seed() { return seeds ? seeds->bits() : suite_seed(); }

std::optional<std::filesystem::path> public_matrices() {
  const char* folder = std::getenv("GEPP_MATRICES");
  if (folder == nullptr || *folder == '\0') return std::nullopt;
  return folder;
}

void on_every_target(const std::function<void()>& work) {
  const std::int64_t supported = hwy::SupportedTargets();
  for (std::int64_t rest = supported; rest != 0; rest &= rest - 1) {
    const std::int64_t target = rest & -rest;
    SCOPED_TRACE(hwy::TargetName(target));
    // With the better ones switched off. A target that was not compiled falls to the next.
    hwy::SetSupportedTargetsForTest(rest);
    try {
      work();
    } catch (...) {
      hwy::SetSupportedTargetsForTest(0);
      throw;
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

std::vector<Index> from_paper(std::vector<Index> indices) {
  for (Index& index : indices) --index;
  return indices;
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

::testing::AssertionResult refused_with(std::string_view words, const std::function<void()>& work) {
  const std::string message = refusal(work);
  if (!message.empty() && message.find(words) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure()
         << "wanted a refusal with '" << words << "', got '" << message << "'";
}

}  // namespace gepp::support

int main(int argc, char** argv) try {
  using namespace gepp::support;
  const std::string parameters = fmt::format("seed={} max_success={}", suite_seed(), scaled(100));
  setenv("RC_PARAMS", parameters.c_str(), 0);
  setenv("OPENBLAS_NUM_THREADS", "1", 0);  // ctest runs tests side by side.
  ::testing::InitGoogleTest(&argc, argv);
  ::testing::UnitTest::GetInstance()->listeners().Append(new Listener);
  return RUN_ALL_TESTS();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
