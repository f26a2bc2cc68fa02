// Notes go through spdlog. The bar is redrawn in place, so it is written directly.
#include "cli/console.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "common/system/text.h"

namespace burstcode::cli {
namespace {

constexpr double long_run_seconds = 60;

spdlog::level::level_enum level_of(Severity severity) {
  return severity == Severity::detail ? spdlog::level::debug
         : severity == Severity::info ? spdlog::level::info
                                      : spdlog::level::warn;
}

std::string rate(double per_second) {
  if (per_second >= 1e9) return fmt::format("{:.1f}G", per_second / 1e9);
  if (per_second >= 1e6) return fmt::format("{:.1f}M", per_second / 1e6);
  return per_second >= 1e3 ? fmt::format("{:.1f}k", per_second / 1e3)
                           : fmt::format("{:.0f}", per_second);
}

bool can_redraw() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console::Console()
    : log_(std::make_shared<spdlog::logger>("burstcode",
                                            std::make_shared<spdlog::sinks::stderr_sink_mt>())),
      terminal_(can_redraw()) {
  log_->set_pattern("%n: %v");
}

void Console::show_from(Severity severity) {
  log_->set_level(level_of(severity));
}

void Console::note(Severity severity, const std::string& text) {
  if (!log_->should_log(level_of(severity))) return;
  const std::lock_guard lock(mutex_);
  clear_bar();
  log_->log(level_of(severity), "{}{}", severity == Severity::warning ? "warning: " : "", text);
}

void Console::error(const std::string& text) {
  clear_bar();
  log_->error("error: {}", text);
}

void Console::progress(const Progress& progress, bool saving) {
  if (!log_->should_log(spdlog::level::info) || progress.seconds < 0.5) return;
  const std::lock_guard lock(mutex_);
  silent_beats_ = 0;
  if (!estimate_given_ && progress.seconds >= 2 && progress.seconds_left >= long_run_seconds) {
    estimate_given_ = true;
    note(Severity::info,
         fmt::format("this will take about {}{}", duration(progress.seconds_left),
                     saving ? "" : "; with --checkpoint FILE it could be stopped and resumed"));
  }
  const std::string stage = fmt::format("burst {}, degree {}", progress.burst, progress.degree);
  const std::string state =
      fmt::format("{:.0f}%, {} candidates/s, {} left", 100 * progress.fraction,
                  rate(progress.candidates_per_second), duration(progress.seconds_left));
  if (terminal_) {
    constexpr std::size_t bar_width = 16;
    const std::string bar(static_cast<std::size_t>(progress.fraction * bar_width), '#');
    const std::string line = fmt::format("{} [{:.<{}}] {}", stage, bar, bar_width, state);
    std::fprintf(stderr, "\r%s\033[K", line.substr(0, terminal_width() - 1).c_str());
    bar_shown_ = true;
  } else {
    tell_now_and_then(progress.seconds, stage + ": " + state);
  }
}

void Console::tell_now_and_then(double seconds, const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (seconds < next_line_) return;
  next_line_ = seconds + std::clamp(seconds / 2, 5.0, 300.0);
  note(Severity::info, text);
}

std::jthread Console::start_heartbeat() {
  return std::jthread([this](const std::stop_token& over) {
    constexpr int beats_a_second = 4;
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    for (int beats = 1;; ++beats) {
      never.wait_for(lock, over, std::chrono::milliseconds(1000 / beats_a_second),
                     [] { return false; });
      if (over.stop_requested() || !beating_) return;
      if (++silent_beats_ < 2 * beats_a_second) continue;
      const double seconds = 1.0 * beats / beats_a_second;
      const double done = fraction_;
      tell_now_and_then(seconds, done > 0 ? fmt::format("{:.0f}%, about {} left", 100 * done,
                                                        duration(seconds * (1 - done) / done))
                                          : "still working after " + duration(seconds));
    }
  });
}

void Console::clear_bar() {
  const std::lock_guard lock(mutex_);
  if (bar_shown_) std::fputs("\r\033[K", stderr);
  bar_shown_ = false;
}

}  // namespace burstcode::cli
