# This standalone project builds the example against an installed FastAlign:
#   cmake -S examples -B build-example -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build-example
cmake_minimum_required(VERSION 3.16)
project(Example LANGUAGES CXX)
find_package(FastAlign 0.1 REQUIRED)
add_executable(example align.cpp)
target_link_libraries(example PRIVATE FastAlign::FastAlign)
