// fuzz_replay TARGET FILE...: gives each file to a fuzz target, and prints the outcome.

#include "targets.hpp"

#include <fstream>
#include <iostream>
#include <iterator>

int main(int argc, char** argv) {
  for (int k = 2; k < argc; ++k) {
    std::ifstream file(argv[k], std::ios::binary);
    const std::string input(std::istreambuf_iterator<char>(file), {});
    const std::string refusal = fastalign::run_fuzz_target(argv[1], input);
    std::cout << (refusal.empty() ? "read" : refusal) << '\n';
  }
  return argc > 2 ? 0 : 2;
}
