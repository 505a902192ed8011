#include "cli/check_progress.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <sstream>

namespace kwise::cli {
namespace {

using namespace std::chrono_literals;

class flush_watcher : public std::stringbuf {
 public:
  void wait_for_flush() const { flushed_.wait(false); }

 private:
  int sync() override {
    flushed_ = true;
    flushed_.notify_all();
    return 0;
  }

  std::atomic<bool> flushed_ = false;
};

TEST(check_progress, a_long_check_shows_its_stage_and_the_time_left) {
  flush_watcher written;
  std::ostream stream(&written);
  {
    check_progress shown(stream, "Try less.", 500ms);
    shown.meter().plan(1000);
    shown.meter().begin("pools of keys", 500);
    shown.meter().spend(2);
    written.wait_for_flush();
  }
  EXPECT_THAT(written.str(),
              testing::ContainsRegex("^Try less.\n\\[0%\\] about [0-9]+:[0-9]{2} left: pools of keys\n"));
}

TEST(check_progress, a_short_check_shows_nothing) {
  std::ostringstream stream;
  { const check_progress shown(stream, "Try less.", 1h); }
  EXPECT_EQ(stream.str(), "");
}

}  // namespace
}  // namespace kwise::cli
