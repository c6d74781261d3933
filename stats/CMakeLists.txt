file(GLOB sources CONFIGURE_DEPENDS *.cpp)
gepp_add_suite(stats ${sources})
