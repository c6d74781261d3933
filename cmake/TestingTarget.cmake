# gepp::testing has generators and assertions for users' own tests. It exists where both
# frameworks are installed, in this build and in a project that finds the installed package.
gepp_find_package(GTest gepp_gtest)
gepp_find_package(rapidcheck gepp_rapidcheck)
if(gepp_gtest AND gepp_rapidcheck AND TARGET gepp::gepp AND NOT TARGET gepp::testing)
  add_library(gepp::testing INTERFACE IMPORTED GLOBAL)
  target_link_libraries(gepp::testing INTERFACE gepp::gepp GTest::gtest rapidcheck rapidcheck_gtest)
endif()
