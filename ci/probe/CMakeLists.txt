# ci/setup configures this project as a test, which succeeds if every library that a build needs is
# present.
cmake_minimum_required(VERSION 3.21)
project(FastAlignProbe LANGUAGES C CXX)
include(../../cmake/Libraries.cmake)
if(WITH_TESTS)
  find_package(GTest REQUIRED)
  get_target_property(type GTest::gmock TYPE)
endif()
