find_package(benchmark REQUIRED)
gepp_find_package(Eigen3 eigen)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
find_library(ARB_LIBRARY NAMES flint-arb arb REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)

# Built for this very processor, as its user would. A shared library with hidden symbols keeps its
# Eigen apart from ours.
add_library(native_baseline SHARED native_baseline.cpp)
gepp_compile_options(native_baseline)
target_compile_options(native_baseline PRIVATE -O3 -march=native -ffp-contract=fast
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized;-Wno-maybe-uninitialized>") # GCC 12 on its own AVX-512 headers.
set_target_properties(native_baseline PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_libraries(native_baseline PRIVATE Eigen3::Eigen PkgConfig::OPENBLAS)

add_executable(gepp_bench main.cpp command_benchmarks.cpp oracle_benchmarks.cpp python_benchmarks.cpp
               sampling_benchmarks.cpp)
gepp_compile_options(gepp_bench)
gepp_see_headers(gepp_bench PRIVATE internal kernels)
target_compile_definitions(gepp_bench PRIVATE GEPP_MPI="${PROJECT_BINARY_DIR}/gepp-mpi"
  GEPP_COMMAND="${PROJECT_BINARY_DIR}/gepp" GEPP_PYTHON_FRONT="${CMAKE_CURRENT_SOURCE_DIR}/python_front.py")
target_link_libraries(gepp_bench PRIVATE gepp::gepp native_baseline benchmark::benchmark fmt::fmt
  hwy::hwy PkgConfig::OPENBLAS ${ARB_LIBRARY} ${FLINT_LIBRARY})

# faults/faulty_lus.py compiles its own copies. This one keeps the source under the warnings and the linters.
add_library(blocked_lu MODULE faults/library.cpp)
gepp_compile_options(blocked_lu)
