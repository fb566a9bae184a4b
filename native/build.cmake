# Configures and builds this folder in one command, on any system.
#   cmake -P native/build.cmake              builds into artifacts/native
#   cmake -DINTO=DIR -P native/build.cmake   also installs the SuiteSparse shim, alone, into DIR
cmake_minimum_required(VERSION 3.21)

cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH root)
set(work "${root}/artifacts/native-build")

execute_process(
    COMMAND "${CMAKE_COMMAND}" -S "${CMAKE_CURRENT_LIST_DIR}" -B "${work}"
        -DCMAKE_BUILD_TYPE=Release "-DCMFPT_OUTPUT=${root}/artifacts/native"
    COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${CMAKE_COMMAND}" --build "${work}" --config Release COMMAND_ERROR_IS_FATAL ANY)

if(DEFINED INTO)
    file(TO_CMAKE_PATH "${INTO}" INTO)
    cmake_path(ABSOLUTE_PATH INTO)
    execute_process(
        COMMAND "${CMAKE_COMMAND}" --install "${work}" --config Release --prefix "${INTO}" COMMAND_ERROR_IS_FATAL ANY)
endif()
