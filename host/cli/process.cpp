// Everything in the handler is safe to call from a signal.
#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <ctime>
#include <iostream>

#include "cli/program.h"
#include "searcher/engine/gpu_start.h"

namespace burstcode::cli {
namespace {

std::atomic<bool> stop_flag{false};
std::atomic<int> stop_signal{SIGINT};
std::atomic<long> stop_milliseconds{0};

void on_signal(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!stop_flag) {
    stop_signal = number;
    stop_milliseconds = milliseconds;
    stop_flag = true;
  } else if (milliseconds - stop_milliseconds >= 1000) {
    // Sooner than that it is the same request again: `timeout` and job managers send it twice.
    _exit(128 + number);
  }
}

void exit_on_signal(int number) {
  _exit(128 + number);
}

}  // namespace

int leave(int status) {
  if (!has_abandoned_gpu_start()) return status;
  std::fflush(nullptr);
  _exit(status);
}

void end_on_signals() {
  if (getpid() != 1) return;
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) {
    // One that is ignored on purpose, as under nohup, stays so.
    if (std::signal(number, exit_on_signal) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

void prepare_streams() {
  // A file that was opened in a closed stream's place would get that stream's output.
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::ios::sync_with_stdio(false);
  std::cout.exceptions(std::ios::badbit);
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // Under nohup it is ignored, and must stay so.
  struct sigaction hangup {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

const std::atomic<bool>& stop_signalled() {
  return stop_flag;
}

void end_by_stop_signal() {
  std::signal(stop_signal, SIG_DFL);
  std::raise(stop_signal);
}

int stop_status() {
  return 128 + stop_signal;
}

}  // namespace burstcode::cli
