cmake_minimum_required(VERSION 3.21)
project(CmfptNative LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Lets an installed shim find a SuiteSparse that is outside the system's search path.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# The generator expression stops Visual Studio and Xcode from adding a folder per configuration.
set(CMFPT_OUTPUT "${PROJECT_BINARY_DIR}" CACHE PATH "The folder for the built libraries")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "$<1:${CMFPT_OUTPUT}>")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${CMFPT_OUTPUT}>")

if(MSVC)
    add_compile_options(/W3 /WX)
else()
    add_compile_options(-Wall -Wextra -Werror)
endif()
if(WIN32)
    set(CMAKE_SHARED_LIBRARY_PREFIX "")
endif()

# For the tests alone, so it has no install rule.
add_library(cmfpt_pardiso_double SHARED
    pardiso_double/contract.c pardiso_double/dense_lu.c pardiso_double/layers.c pardiso_double/pardiso_double.c)
if(UNIX)
    target_link_libraries(cmfpt_pardiso_double PRIVATE m pthread ${CMAKE_DL_LIBS})
endif()

# SuiteSparse 5 has no CMake package, and this way finds every version.
find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse)
find_path(UMFPACK_INCLUDE umfpack.h PATH_SUFFIXES suitesparse)
find_library(CHOLMOD_LIBRARY cholmod)
find_library(UMFPACK_LIBRARY umfpack)
if(CHOLMOD_INCLUDE AND UMFPACK_INCLUDE AND CHOLMOD_LIBRARY AND UMFPACK_LIBRARY)
    add_library(cmfpt_suitesparse SHARED suitesparse/shim.c)
    target_include_directories(cmfpt_suitesparse SYSTEM PRIVATE "${CHOLMOD_INCLUDE}" "${UMFPACK_INCLUDE}")
    target_link_libraries(cmfpt_suitesparse PRIVATE "${CHOLMOD_LIBRARY}" "${UMFPACK_LIBRARY}")
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
        target_sources(cmfpt_suitesparse PRIVATE suitesparse/one_thread.c)
        target_link_libraries(cmfpt_suitesparse PRIVATE ${CMAKE_DL_LIBS})
    endif()
    install(TARGETS cmfpt_suitesparse LIBRARY DESTINATION . RUNTIME DESTINATION .)
else()
    set(missing "SuiteSparse was not found. Install it (Debian: libsuitesparse-dev; Homebrew: suite-sparse), \
or name its folder in the environment variable CMAKE_PREFIX_PATH.")
    message(STATUS "Skipping the SuiteSparse shim. ${missing}")
    install(CODE "message(FATAL_ERROR \"There is no shim to install. ${missing}\")")
endif()
