find_package(fmt REQUIRED)
find_package(hwy REQUIRED)

add_library(gepp_support STATIC main.cpp reference.cpp statistics.cpp)
gepp_compile_options(gepp_support)
target_compile_options(gepp_support PRIVATE -O1)
# The suites also reach the library's internals.
target_include_directories(gepp_support PUBLIC ${PROJECT_SOURCE_DIR})
gepp_see_internals(gepp_support PUBLIC experiment)
# The paper's claims need neither check nor io, so of gepp::testing they take only the headers.
target_include_directories(gepp_support PUBLIC ${PROJECT_SOURCE_DIR}/lib/testing/include)
target_link_libraries(gepp_support PUBLIC gepp::experiment GTest::gtest rapidcheck rapidcheck_gtest fmt::fmt hwy::hwy)
target_precompile_headers(gepp_support PRIVATE
  <gtest/gtest.h> <rapidcheck.h> <rapidcheck/gtest.h> <Eigen/Dense> <gepp/numbers/scalars.hpp>
  <fmt/format.h>)
