gepp_find_package(Eigen3 eigen)
find_package(nlohmann_json REQUIRED)

function(gepp_add_example name)
  get_filename_component(target ${name} NAME)
  add_executable(${target} ${name}.cpp)
  gepp_compile_options(${target})
  target_compile_options(${target} PRIVATE -O1)
  target_link_libraries(${target} PRIVATE nlohmann_json::nlohmann_json ${ARGN})
endfunction()

gepp_add_example(eigen_adapter Eigen3::Eigen)

# The other libraries of the survey, where they are installed.
find_package(GSL QUIET)
find_library(GEPP_ALGLIB alglib)
find_path(GEPP_GMM gmm/gmm_kernel.h)
if(GEPP_ALGLIB)
  gepp_add_example(alglib_adapter ${GEPP_ALGLIB})
endif()
if(GSL_FOUND)
  gepp_add_example(gsl_adapter GSL::gsl)
  gepp_add_example(faults/gsl_fault GSL::gsl)
endif()
if(GEPP_GMM)
  gepp_add_example(gmm_adapter)
  gepp_add_example(faults/gmm_fault)
endif()

add_subdirectory(conjecture conjectures) # In an older build folder, "conjecture" is a program.
gepp_compile_options(conjectures)
target_compile_options(conjectures PRIVATE -O1)
set_property(DIRECTORY conjecture PROPERTY LABELS examples)
