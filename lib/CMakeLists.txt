find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GEPP_MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr gmp)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(ZLIB REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(LAPACKE_INCLUDE_DIR lapacke.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(gepp STATIC ${sources})
add_library(gepp::gepp ALIAS gepp)
gepp_compile_options(gepp)
set_target_properties(gepp PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(gepp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE src)
target_include_directories(gepp SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR} ${LAPACKE_INCLUDE_DIR})
target_link_libraries(gepp
  PUBLIC Eigen3::Eigen Boost::headers PkgConfig::GEPP_MPFR
  PRIVATE fmt::fmt hwy::hwy OpenMP::OpenMP_CXX ZLIB::ZLIB ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Trials are the unit of parallel work, never one product.
target_compile_definitions(gepp PRIVATE EIGEN_DONT_PARALLELIZE)
target_precompile_headers(gepp PRIVATE
  <Eigen/Core> <boost/multiprecision/gmp.hpp> <boost/multiprecision/mpfr.hpp> <fmt/format.h>)

# Highway compiles each kernel once per instruction set, by including it again. The kernels keep
# vectors in arrays, which needs a width known in advance, and are unusably slow unoptimized.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS src/*_simd.cpp)
set_source_files_properties(${kernels} PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O3 COMPILE_DEFINITIONS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
