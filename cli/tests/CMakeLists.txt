# Debian's NumPy and SciPy belong to its own interpreter, which may not be the first on the PATH.
find_program(GEPP_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${module})
  get_filename_component(module_name ${module} NAME_WE)
  file(STRINGS ${module} classes REGEX "^class [A-Za-z]+\\(CommandTest\\)")
  list(TRANSFORM classes REPLACE "^class ([A-Za-z]+).*" "\\1")
  foreach(class IN LISTS classes)
    add_test(NAME Command.${class} COMMAND ${GEPP_PYTHON} -B -m unittest -v ${module_name}.${class}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(Command.${class} PROPERTIES LABELS cli
                         ENVIRONMENT "GEPP_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER}")
  endforeach()
endforeach()
set_tests_properties(Command.Packaging PROPERTIES LABELS install)

# One library for each fault, and two correct ones: with 64-bit integers, and in single precision
# with subnormals flushed on return.
foreach(fault IN ITEMS ignores-lda crashes long-ipiv from-zero wide leaves-modes)
  add_library(subject-${fault} MODULE subject.cpp)
  gepp_compile_options(subject-${fault})
  target_compile_definitions(subject-${fault} PRIVATE FAULT="${fault}"
                             INTEGER=$<IF:$<STREQUAL:${fault},wide>,long,int>
    "$<IF:$<STREQUAL:${fault},leaves-modes>,ROUTINE=sgetrf_;REAL=float,ROUTINE=dgetrf_;REAL=double>")
  target_include_directories(subject-${fault} PRIVATE ${PROJECT_SOURCE_DIR}/lib/tests)
endforeach()
