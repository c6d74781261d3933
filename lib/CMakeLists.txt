# cmake/Components.cmake says what each one links.
gepp_add_component(platform)
gepp_add_component(core INSTANTIATES Law Factorization detail::eliminate)
# Inlined into its callers, the change of modes would no longer keep their arithmetic inside it.
# Joined with law.cpp, the cumulants would be instantiated twice.
set_property(SOURCE core/src/environment.cpp core/src/cumulants.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
gepp_add_component(formats PACKAGES nlohmann_json HEADERS archive.h matio.h fast_float/fast_float.h)
gepp_add_component(kernels INSTANTIATES detail::factor_blocked detail::factor_with_peaks)
gepp_add_component(ensembles INSTANTIATES detail::make_sampler)
gepp_add_component(oracle INSTANTIATES detail::FloatProof)
gepp_add_component(check)
gepp_add_component(experiment HEADERS lapacke.h)
gepp_add_component(io PACKAGES nlohmann_json HEADERS fast_float/fast_float.h)

if(TARGET gepp_formats)
  # matio is loaded at run time, and its structs must be those of the header.
  find_library(MATIO_LIBRARY matio)
  file(REAL_PATH ${MATIO_LIBRARY} matio_path)
  set(matio_file libmatio.so)
  if(matio_path MATCHES "libmatio\\.so\\.[0-9]+")
    set(matio_file ${CMAKE_MATCH_0})
  endif()
  set_source_files_properties(formats/src/binary/mat_file.cpp PROPERTIES
    COMPILE_DEFINITIONS GEPP_MATIO_FILE="${matio_file}" SKIP_PRECOMPILE_HEADERS ON)
endif()

if(TARGET gepp_io)
  add_library(gepp INTERFACE)
  add_library(gepp::gepp ALIAS gepp)
  target_link_libraries(gepp INTERFACE gepp_io)
  target_include_directories(gepp INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/testing/include>)
endif()
