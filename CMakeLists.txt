cmake_minimum_required(VERSION 3.25)
project(gepp VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Verification suite and oracle for Gaussian elimination with partial pivoting")

option(GEPP_BUILD_TESTS "Build the test suites" ${PROJECT_IS_TOP_LEVEL})
option(GEPP_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/CompileOptions.cmake)
add_subdirectory(lib)
add_subdirectory(cli)

if(GEPP_BUILD_TESTS)
  enable_testing()
  include(cmake/Suites.cmake)
  add_subdirectory(support)
  add_subdirectory(properties)
  add_subdirectory(exact)
  add_subdirectory(stats)
  add_subdirectory(cli/tests)
endif()
