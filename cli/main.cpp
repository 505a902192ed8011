#include "cli/application.hpp"

int main(int argc, char** argv) { return kwise::cli::run_main({argv + 1, argv + argc}); }
