# Copy this folder, and put your own conjectures in it. With gepp installed under PREFIX:
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.25)
project(conjectures CXX)

if(NOT TARGET gepp::testing)
  find_package(gepp REQUIRED COMPONENTS testing)
endif()
add_executable(conjectures counts_test.cpp growth_test.cpp laws_test.cpp)
target_link_libraries(conjectures PRIVATE gepp::testing GTest::gtest_main)

enable_testing()
include(GoogleTest)
set(replayable ENVIRONMENT "RC_PARAMS=seed=1 max_success=1000")
gtest_discover_tests(conjectures TEST_FILTER -False* DISCOVERY_MODE PRE_TEST PROPERTIES ${replayable})
# A suite whose name starts with False must be refuted. `ctest -R False -V` shows how.
gtest_discover_tests(conjectures TEST_FILTER False* DISCOVERY_MODE PRE_TEST
                     PROPERTIES ${replayable} PASS_REGULAR_EXPRESSION "Falsifiable|Refuted")
