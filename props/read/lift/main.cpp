// kwise-read SOURCE FLAG...: compiles SOURCE with Clang, and answers the requests on standard input with graphs.
#include <fstream>
#include <iostream>
#include <optional>
#include <regex>

#include "props/read/lift/interpreter.hpp"
#include "support/child_process.hpp"
#include "support/scratch_folder.hpp"

namespace {

using namespace kwise::read;

/// Also writes to `inputs` a rule for make that names the user's own files.
std::string compiled(const std::vector<std::string>& arguments, const std::string& inputs) {
  std::vector<std::string> command{KWISE_CLANG};
  command.insert(command.end(), arguments.begin(), arguments.end());
  // No pass runs: one would merge products across rotations, and another quietly make use of undefined behaviour. The
  // two checks bring into the IR the kinds of it that are not there otherwise.
  command.insert(command.end(), {"-Xclang", "-disable-llvm-passes", "-Xclang", "-disable-lifetime-markers",
                                 "-fsanitize=shift-base,array-bounds", "-fsanitize-trap=all", "-gline-tables-only",
                                 "-U_FORTIFY_SOURCE", "-fno-caret-diagnostics", "-emit-llvm", "-c", "-o", "-"});
  command.insert(command.end(), {"-MMD", "-MF", inputs});
  kwise::detail::child_process clang(command);
  std::string bitcode;
  const auto receive = [&](std::string_view arrived) { return bitcode.append(arrived).size() > 64 << 20; };
  const auto no_progress = [] { return 0; };
  if (clang.exchange({}, receive, no_progress, std::chrono::seconds(20)) != kwise::detail::exchange_outcome::ended)
    throw unreadable("Clang passes its limit of 20 s, or of 64 MiB of output");
  if (clang.finish()) return bitcode;
  if (clang.ending().ends_with("status 127")) throw unreadable("that takes Debian's clang-16, which is not installed");
  const std::string words = clang.last_words() + '\n';
  const std::size_t error = words.find("error: ");
  const std::size_t start = words.rfind('\n', error == std::string::npos ? 0 : error) + 1;
  throw unreadable("Clang cannot compile it: " + words.substr(start, words.find('\n', start) - start));
}

/// Whether a line may mean one thing to Clang and another to GCC. Both define __GNUC__, but as different numbers.
bool tells_compilers_apart(std::string line) {
  static const std::regex either(
      R"(defined\W*__GNUC__\W*\|\|\s*defined\W*__clang__|defined\W*__clang__\W*\|\|\s*defined\W*__GNUC__|(defined|ifn?def)\W*__GNUC__)");
  static const std::regex name(
      "__(clang|llvm|GNUC|GNUG|GCC_|GXX_|VERSION__|has_(builtin|feature|extension|(c_|cpp_)?attribute))");
  if (line.find("__") == std::string::npos) return false;
  if (line.size() > 1000) return true;
  const bool is_one_test = line.find_first_of("!&") == std::string::npos;
  if (is_one_test || line.find("__clang") == std::string::npos) line = std::regex_replace(line, either, "");
  return std::regex_search(line, name);
}

/// The first such line, if the user's compiler is not Clang. It may hide from this reading what the compiled function
/// does. kwise's own headers have them only to pick an instruction, and their tests cover both ways.
std::string line_for_clang_alone(const std::filesystem::path& source, const std::string& inputs) {
  const char* const compiler = std::getenv(source.extension() == ".c" ? "CC" : "CXX");
  if (compiler != nullptr && std::string_view(compiler).find("clang") != std::string_view::npos) return "";
  std::ifstream rule(inputs);
  for (std::string path, more; rule >> path;) {
    while (path.size() > 1 && path.back() == '\\' && rule >> more) path.replace(path.size() - 1, 1, ' ' + more);
    if (path.find("kwise/detail/") != std::string::npos) continue;
    std::ifstream file(path);
    std::string line;
    for (int number = 1; std::getline(file, line); ++number) {
      if (tells_compilers_apart(line))
        return std::filesystem::path(path).filename().string() + ':' + std::to_string(number);
    }
  }
  return "";
}

class source_file {
 public:
  explicit source_file(const std::vector<std::string>& arguments, const kwise::scratch_folder& scratch = {})
      : code_(compiled(arguments, scratch.path() / "inputs")),
        divergence_(line_for_clang_alone(arguments[0], scratch.path() / "inputs")) {}

  [[nodiscard]] graph lift(const lift_request& request) const {
    graph lifted = code_.lift(request);
    if (!divergence_.empty())
      lifted.hazards.push_back({lifted.append({.width = 1, .number = 1}),
                                "code that may differ between Clang and your compiler, at " + divergence_});
    return lifted;
  }

 private:
  bitcode_module code_;
  std::string divergence_;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "kwise-read is run by kwise; try 'kwise check FILE.c'\n";
    return 2;
  }
  std::optional<source_file> code;
  std::string refusal;
  for (lift_request asked;
       std::cin >> asked.seed_bits >> asked.takes_bytes >> asked.key_size >> asked.rounds >> asked.function;) {
    try {
      if (!code && !refusal.empty()) throw unreadable(refusal);
      if (!code) code.emplace(std::vector<std::string>(argv + 1, argv + argc));
      std::cout << to_text(code->lift(asked));
    } catch (const unreadable& failure) {
      refusal = failure.what();
      std::cout << "cannot " << refusal << '\n';
    }
    std::cout << std::endl;  // NOLINT(performance-avoid-endl): kwise is waiting
  }
}
