// Runs one command on a thread of its own, as Python's client of the commands.
//
// Nothing here touches the interpreter or waits for it. Python waits on a file descriptor instead,
// because a thread that retakes the GIL while the interpreter exits is killed in a way that would
// abort the process if C++ frames were on its stack.
#pragma once

#include <sys/eventfd.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

#include "burstcode/errors.h"
#include "cli/commands/shared/call.h"
#include "common/system/descriptor.h"
#include "common/system/text.h"

namespace burstcode::python {

using Notes = std::vector<std::pair<int, std::string>>;

/// Such as "burstcode.design(burst=5)" or "backend='cpu'".
inline std::string as_python(const commands::NamedParameters& named) {
  std::string text;
  for (const auto& [option, value] : named.parameters) {
    std::string keyword = simplified(option.substr(option.find_first_not_of('-')), "-");
    std::ranges::replace(keyword, '-', '_');
    text.append(text.empty() ? "" : ", ").append(keyword);
    const char* quote =
        simplified(value, ".").find_first_not_of("0123456789") == std::string::npos ? "" : "'";
    if (!value.empty()) text += value == "false" ? "=False" : "=" + (quote + value) + quote;
    if (value.empty() && !named.command.empty()) text += "=True";
  }
  if (named.command.empty()) return text;
  return "burstcode." + named.command + (text.empty() ? "" : "(" + text + ")");
}

/// What a job is given, and what it has given back so far. Its thread shares the ownership.
class PythonClient final : public commands::Client {
 public:
  [[nodiscard]] commands::Spell spelling() const override { return as_python; }
  std::istream& input() override { return given_input ? *given_input : std::cin; }
  std::ostream& output() override { return written; }
  std::vector<commands::Bytes>* frames() override { return &given_frames; }
  void error(const std::string& text) override { last_error = text; }
  void on_stream_end(const StreamReport& report) override { stream = report; }

  [[nodiscard]] std::optional<std::string_view> contents_of(
      const std::string& option) const override {
    const auto found = given_contents.find(option);
    return found == given_contents.end() ? std::nullopt
                                         : std::optional<std::string_view>(found->second);
  }

  [[nodiscard]] std::string input_name() const override {
    return given_input ? "the file" : Client::input_name();
  }

  void note(Severity severity, const std::string& text) override {
    const std::lock_guard lock(mutex_);
    notes_.emplace_back(static_cast<int>(severity), text);
  }

  [[nodiscard]] const std::atomic<bool>& stop_flag() const override { return stop; }

  void attach_to(SearchOptions& options) override {
    options.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      progress_ = progress;
    };
  }

  /// The notes and the latest progress since the last call.
  std::pair<Notes, std::optional<Progress>> take_news() {
    const std::lock_guard lock(mutex_);
    return {std::exchange(notes_, {}), std::exchange(progress_, std::nullopt)};
  }

  std::optional<std::istringstream> given_input;
  std::vector<commands::Bytes> given_frames;
  commands::Arguments given_contents;
  std::atomic<bool> stop = false;
  Descriptor ended;  ///< It can be read once the command has ended.

  // These may be read only after that.
  std::ostringstream written;
  commands::Ending ending;
  std::string last_error;
  StreamReport stream;
  std::exception_ptr exception;

 private:
  std::mutex mutex_;
  Notes notes_;
  std::optional<Progress> progress_;
};

/// One thread runs it, and at exit another may close it.
class Job {
 public:
  Job() = default;
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// It must not wait, since after a fork the thread does not exist.
  ~Job() {
    client_->stop = true;
    if (thread_.joinable()) thread_.detach();
  }

  [[nodiscard]] PythonClient& client() const { return *client_; }

  void start(const commands::Command& command, const commands::Arguments& arguments) {
    const std::lock_guard lock(mutex_);
    if (closed_) throw RunError("the interpreter is exiting");
    client_->ended = Descriptor(eventfd(0, EFD_CLOEXEC));
    if (!client_->ended.is_open())
      throw std::system_error(errno, std::generic_category(), "cannot start a job");
    thread_ = std::thread([client = client_, &command, arguments] {
      try {
        commands::Call call(command.options, arguments, *client);
        client->ending = call.run(command);
        if (client->ending.status == commands::Ending::stopped_empty) throw RunError("stopped");
      } catch (...) {
        client->exception = std::current_exception();
      }
      eventfd_write(client->ended.number(), 1);
    });
  }

  /// Stops the command, and waits for its thread. The job can never start afterwards.
  void close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    client_->stop = true;
    if (thread_.joinable()) thread_.join();
  }

 private:
  std::shared_ptr<PythonClient> client_ = std::make_shared<PythonClient>();
  std::mutex mutex_;
  std::thread thread_;
  bool closed_ = false;
};

}  // namespace burstcode::python
