#include "support/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <fstream>
#include <utility>

#include "support/input_error.hpp"

namespace kwise::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{50};

[[noreturn]] void throw_cannot_start() {
  throw input_error(fmt::format("cannot start a process: {}", std::strerror(errno)));
}

[[noreturn]] void become_child(pid_t parent, int channel, int errors, const std::function<void()>& body) noexcept {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  for (const int signal : {SIGINT, SIGTERM, SIGPIPE}) std::signal(signal, SIG_DFL);
  dup2(channel, STDIN_FILENO);
  dup2(channel, STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);
  body();
  _exit(0);
}

void replace_with_program(const std::vector<std::string>& command) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& argument : command) arguments.push_back(const_cast<char*>(argument.c_str()));
  arguments.push_back(nullptr);
  // Unlike execvp, this never hands a file that is not a program to the shell.
  if (command[0].find('/') != std::string::npos) {
    execv(arguments[0], arguments.data());
  } else {
    const char* const variable = std::getenv("PATH");
    for (std::string_view path = variable != nullptr ? variable : "/usr/bin:/bin"; !path.empty();) {
      const std::string_view folder = path.substr(0, path.find(':'));
      execv(fmt::format("{}/{}", folder, command[0]).c_str(), arguments.data());
      path.remove_prefix(std::min(path.size(), folder.size() + 1));
    }
  }
  dprintf(STDERR_FILENO, "cannot run '%s': %s\n", arguments[0], std::strerror(errno));
  _exit(127);
}

}  // namespace

child_process::child_process(const std::function<void()>& body) {
  std::array<int, 2> channel{};
  std::array<int, 2> errors{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, channel.data()) != 0) throw_cannot_start();
  if (pipe2(errors.data(), O_CLOEXEC) != 0) throw_cannot_start();
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) throw_cannot_start();
  if (pid_ == 0) become_child(parent, channel[1], errors[1], body);
  setpgid(pid_, pid_);
  close(channel[1]);
  close(errors[1]);
  channel_ = channel[0];
  errors_ = errors[0];
  fcntl(errors_, F_SETFL, O_NONBLOCK);
  resident_at_start_ = resident_bytes();
}

child_process::child_process(const std::vector<std::string>& command, const std::vector<std::string>& variables)
    : child_process([&] {
        for (const std::string& variable : variables) putenv(const_cast<char*>(variable.c_str()));
        replace_with_program(command);
      }) {}

child_process::~child_process() {
  kill_and_reap();
  close(channel_);
  if (errors_ >= 0) close(errors_);
}

exchange_outcome child_process::exchange(std::string_view request, const std::function<bool(std::string_view)>& receive,
                                         const std::function<std::uint64_t()>& progress,
                                         std::chrono::milliseconds patience) {
  using clock = std::chrono::steady_clock;
  if (pid_ < 0) return exchange_outcome::ended;
  std::array<char, 1 << 16> buffer;
  std::uint64_t progress_seen = progress();
  clock::duration waited{};
  for (clock::time_point before = clock::now();;) {
    std::array<pollfd, 2> watched{pollfd{channel_, static_cast<short>(request.empty() ? POLLIN : POLLIN | POLLOUT), 0},
                                  pollfd{errors_, POLLIN, 0}};
    poll(watched.data(), watched.size(), static_cast<int>(poll_interval.count()));
    if (watched[1].revents != 0) read_errors();
    if ((watched[0].revents & POLLOUT) != 0) {
      const ssize_t sent = send(channel_, request.data(), request.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
      if (sent > 0) request.remove_prefix(static_cast<std::size_t>(sent));
    }
    if ((watched[0].revents & (POLLIN | POLLHUP | POLLERR)) != 0) {
      const ssize_t got = recv(channel_, buffer.data(), buffer.size(), MSG_DONTWAIT);
      if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR)) return exchange_outcome::ended;
      if (got > 0 && receive({buffer.data(), static_cast<std::size_t>(got)})) return exchange_outcome::answered;
    }

    const clock::time_point now = clock::now();
    // A longer gap means that this process was suspended, which is not the child's fault.
    waited += std::min<clock::duration>(now - before, 2 * poll_interval);
    before = now;
    if (const std::uint64_t made = progress(); made != progress_seen) {
      progress_seen = made;
      waited = {};
    }
    if (waited > patience) return exchange_outcome::silent;
    if (now >= next_memory_check_) {
      next_memory_check_ = now + poll_interval;
      if (resident_bytes() > resident_at_start_ + memory_limit) return exchange_outcome::out_of_memory;
    }
  }
}

bool child_process::finish() {
  for (int tries = 0; pid_ >= 0 && tries < 2000; ++tries) {
    siginfo_t info{};
    // It is not reaped yet, so that its id still names its process group.
    if (waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0) break;
    read_errors();
    poll(nullptr, 0, 1);
  }
  kill_and_reap();
  read_errors();
  return WIFEXITED(status_) && WEXITSTATUS(status_) == 0;
}

std::string child_process::ending() const {
  if (WIFSIGNALED(status_))
    return fmt::format("crashed with signal {} ({})", WTERMSIG(status_), strsignal(WTERMSIG(status_)));
  return fmt::format("exited with status {}", WEXITSTATUS(status_));
}

std::string child_process::last_words() const {
  std::string text = error_text_.substr(0, error_text_.find_last_not_of('\n') + 1);
  for (char& letter : text) {
    if (letter != '\n' && static_cast<unsigned char>(letter) < ' ') letter = ' ';
  }
  return text.empty() ? text : '\n' + text;
}

void child_process::read_errors() {
  if (errors_ < 0) return;
  std::array<char, 1 << 16> buffer;
  const ssize_t got = read(errors_, buffer.data(), buffer.size());
  if (got == 0) close(std::exchange(errors_, -1));
  if (got <= 0) return;
  constexpr std::size_t kept = 3000;
  error_text_.append(buffer.data(), static_cast<std::size_t>(got));
  if (error_text_.size() > kept) error_text_.erase(0, error_text_.size() - kept);
}

void child_process::kill_and_reap() {
  if (pid_ < 0) return;
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);  // in case it has left its group
  double first_thread_nanoseconds = 0;
  std::ifstream(fmt::format("/proc/{}/schedstat", pid_)) >> first_thread_nanoseconds;
  rusage all{};
  while (wait4(pid_, &status_, 0, &all) < 0 && errno == EINTR) {
  }
  const double nanoseconds = 1e9 * static_cast<double>(all.ru_utime.tv_sec + all.ru_stime.tv_sec) +
                             1e3 * static_cast<double>(all.ru_utime.tv_usec + all.ru_stime.tv_usec);
  constexpr double time_to_die = 3e5;
  shared_its_work_ = first_thread_nanoseconds > 0 && nanoseconds > 1.01 * first_thread_nanoseconds + time_to_die;
  pid_ = -1;
}

std::uint64_t child_process::resident_bytes() const {
  std::uint64_t total_pages = 0;
  std::uint64_t resident_pages = 0;
  std::ifstream(fmt::format("/proc/{}/statm", pid_)) >> total_pages >> resident_pages;
  return resident_pages * static_cast<std::uint64_t>(getpagesize());
}

std::vector<std::string> split_command(std::string_view line) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (const char letter : line) {
    if (quote == 0 && (letter == ' ' || letter == '\t')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (quote == 0 && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else if (letter == quote) {
      quote = 0;
    } else {
      words.back() += letter;
    }
  }
  return words;
}

}  // namespace kwise::detail
