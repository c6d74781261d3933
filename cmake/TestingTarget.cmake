# gepp::testing has generators and assertions for users' own tests. It exists where both
# frameworks are installed, in this build and in a project that finds the installed package.
find_package(GTest QUIET GLOBAL)
find_package(rapidcheck QUIET GLOBAL)
if(GTest_FOUND AND rapidcheck_FOUND AND NOT TARGET gepp::testing)
  add_library(gepp::testing INTERFACE IMPORTED GLOBAL)
  target_link_libraries(gepp::testing INTERFACE gepp::gepp GTest::gtest rapidcheck rapidcheck_gtest)
endif()
