# A project outside the checkout, with none of our flags: no optimisation, and no -march=native.
cmake_minimum_required(VERSION 3.16)
project(consumer LANGUAGES CXX)
find_package(kwise 0.1 REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE kwise::impl)
