# The core alone, with its tests and fuzz targets. The Makefile builds the extension.
cmake_minimum_required(VERSION 3.20)
project(aho_corasick LANGUAGES CXX)

option(AC_TESTS "Build the GoogleTest suite" ON)
option(AC_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(AC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
set(AC_PREBUILT "" CACHE PATH "Where `make` has built the extension, to test its objects in place of new ones")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  # -O2, as PostgreSQL builds the extension.
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()

add_compile_options(-Wall -Wextra -Wshadow)
if(AC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(AC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET icu-uc icu-i18n libcrypto)
# Of Highway, only the headers are used.
pkg_check_modules(highway REQUIRED libhwy)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/core/*.cpp)
if(AC_PREBUILT)
  list(TRANSFORM core_sources REPLACE "^.*/(src/core/.*)\\.cpp$" "${AC_PREBUILT}/\\1.o")
endif()
add_library(ac_core STATIC ${core_sources})
set_target_properties(ac_core PROPERTIES LINKER_LANGUAGE CXX)
target_include_directories(ac_core PUBLIC src)
target_include_directories(ac_core SYSTEM PRIVATE ${highway_INCLUDE_DIRS})
target_compile_definitions(ac_core PRIVATE AC_CORE)
target_link_libraries(ac_core PUBLIC PkgConfig::libraries)

if(AC_TESTS OR AC_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
