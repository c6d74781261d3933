file(GLOB sources CONFIGURE_DEPENDS ../*/tests/*_test.cpp)
gepp_add_suite(unit ${sources})

# It sees only what a user's program sees: no support library, and no precompiled header.
add_executable(release_tests release_e4a2170_test.cpp)
gepp_compile_options(release_tests)
target_compile_options(release_tests PRIVATE -O0)
target_link_libraries(release_tests PRIVATE gepp::testing GTest::gtest_main)
gtest_discover_tests(release_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS release)
