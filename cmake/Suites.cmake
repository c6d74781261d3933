find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# A GoogleTest program whose tests carry the ctest label `name`.
function(gepp_add_suite name)
  add_executable(${name}_tests ${ARGN})
  gepp_compile_options(${name}_tests)
  # The work happens in the library; optimizing the assertions would only slow the build.
  target_compile_options(${name}_tests PRIVATE -O1)
  target_link_libraries(${name}_tests PRIVATE gepp_support)
  target_precompile_headers(${name}_tests REUSE_FROM gepp_support)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       NO_PRETTY_VALUES PROPERTIES LABELS ${name})
endfunction()
