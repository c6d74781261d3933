gepp_find_package(Eigen3 eigen)
find_package(nlohmann_json REQUIRED)

add_executable(eigen_adapter eigen_adapter.cpp)
gepp_compile_options(eigen_adapter)
target_compile_options(eigen_adapter PRIVATE -O1)
target_link_libraries(eigen_adapter PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json)

add_executable(conjecture conjecture.cpp)
gepp_compile_options(conjecture)
target_link_libraries(conjecture PRIVATE gepp::gepp)
add_test(NAME Example.OwnConjecture COMMAND conjecture)
set_tests_properties(Example.OwnConjecture PROPERTIES LABELS examples)
