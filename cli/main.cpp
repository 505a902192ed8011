#include <iostream>

#include "cli/application.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(kwise::cli::run_application({argv + 1, argv + argc}, {std::cout, std::cerr}));
}
