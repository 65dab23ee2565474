pkg_check_modules(hyperscan REQUIRED IMPORTED_TARGET libhs)

add_executable(core_bench core_bench.cpp contenders.cpp)
target_link_libraries(core_bench PRIVATE ac_core PkgConfig::hyperscan)
