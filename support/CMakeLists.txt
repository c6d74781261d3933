find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(gepp_support STATIC main.cpp reference.cpp statistics.cpp)
gepp_compile_options(gepp_support)
target_compile_options(gepp_support PRIVATE -O1)
# The suites also reach the library's internals.
target_include_directories(gepp_support PUBLIC ${PROJECT_SOURCE_DIR})
gepp_see_internals(gepp_support PUBLIC io)
target_link_libraries(gepp_support PUBLIC gepp::testing fmt::fmt hwy::hwy nlohmann_json::nlohmann_json)
target_precompile_headers(gepp_support PRIVATE
  <gtest/gtest.h> <rapidcheck.h> <rapidcheck/gtest.h> <Eigen/Dense> <gepp/numbers/scalars.hpp>
  <fmt/format.h>)
