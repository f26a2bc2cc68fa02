// The package's compiled part. It runs the same commands as the command line: options go in as
// text, and results come out as JSON, so that neither has a second definition.
//
// Its interface is plain C, which burstcode/_library.py calls through ctypes. So one build serves
// every version of Python. No exception may leave these functions.
#include <algorithm>
#include <new>
#include <stdexcept>

#include "burstcode/machine.h"
#include "cli/commands/all.h"
#include "common/system/json.h"
#include "job.h"

namespace burstcode::python {
namespace {

struct Handle {
  Job job;
  commands::Arguments arguments;
  std::string reply;  ///< Python copies it before its next call.
};

/// The name of Python's exception, and its message.
Json describe_exception(const std::exception_ptr& exception) try {
  std::rethrow_exception(exception);
} catch (const std::bad_alloc& error) {
  return Json::array({"MemoryError", error.what()});
} catch (const std::invalid_argument& error) {
  return Json::array({"ValueError", error.what()});
} catch (const std::exception& error) {
  return Json::array({"RuntimeError", error.what()});
}

/// An object with the `value` that `work` returns, or with what it `raised`. It is null if there is
/// no memory even for that.
template <class Work>
const char* reply_with(std::string& reply, Work work) noexcept try {
  try {
    reply = dump({{"value", work()}});
  } catch (...) {
    reply = dump({{"raised", describe_exception(std::current_exception())}});
  }
  return reply.c_str();
} catch (...) {
  return nullptr;
}

/// For each option of each command, it says whether that is a flag.
Json describe_library() {
  Json commands = Json::object();
  for (const commands::Command& command : commands::all_commands()) {
    for (const commands::Option& option : command.options)
      commands[command.name][option.name] = option.kind == commands::Option::Kind::flag;
  }
  return {{"version", version()}, {"commands", commands}};
}

void give(Handle& handle, const std::string& name, std::string_view bytes) {
  PythonClient& client = handle.job.client();
  if (name == "input") {
    client.given_input.emplace(std::string(bytes));
  } else if (name == "frame") {
    client.given_frames.emplace_back(bytes.begin(), bytes.end());
  } else if (name.starts_with('<')) {
    client.given_contents[name.substr(1)] = bytes;
  } else {
    handle.arguments[name] = bytes;
  }
}

/// Returns the descriptor that can be read once the command has ended.
Json start(Handle& handle, const std::string& name) {
  const std::vector<commands::Command>& all = commands::all_commands();
  const auto command = std::ranges::find(all, name, &commands::Command::name);
  if (command == all.end()) throw InputError("there is no command " + name);
  handle.job.start(*command, handle.arguments);
  return handle.job.client().ended.number();
}

Json take_news(Job& job) {
  const auto [notes, progress] = job.client().take_news();
  if (!progress) return Json::array({notes, nullptr});
  const auto& [burst, degree, fraction, rate, seconds, seconds_left, degree_fraction] = *progress;
  return Json::array({notes, Json::array({burst, degree, fraction, rate, seconds, seconds_left,
                                          degree_fraction})});
}

Json take_ending(Job& job) {
  job.close();
  const PythonClient& client = job.client();
  if (client.exception) std::rethrow_exception(client.exception);
  const std::string_view bytes = client.written.view();
  const StreamReport& stream = client.stream;
  return {{"address", reinterpret_cast<std::uintptr_t>(bytes.data())},
          {"size", bytes.size()},
          {"failed", client.ending.status == commands::Ending::failed},
          {"error", client.last_error},
          {"counts", Json::array({stream.blocks, stream.corrected, stream.uncorrectable})}};
}

}  // namespace

extern "C" {

const char* burstcode_describe() {
  static std::string reply;
  return reply_with(reply, describe_library);
}

Handle* burstcode_new_job() try { return new Handle; } catch (const std::bad_alloc&) {
  return nullptr;
}

void burstcode_delete_job(Handle* handle) {
  delete handle;
}

/// `name` is "input", "frame", an option's, or for the contents of its file, that after a "<". It
/// is false if there is no memory.
bool burstcode_give(Handle* handle, const char* name, const char* bytes, std::size_t size) try {
  give(*handle, name, {bytes, size});
  return true;
} catch (const std::bad_alloc&) {
  return false;
}

const char* burstcode_start(Handle* handle, const char* command) {
  return reply_with(handle->reply, [&] { return start(*handle, command); });
}

const char* burstcode_take_news(Handle* handle) {
  return reply_with(handle->reply, [&] { return take_news(handle->job); });
}

const char* burstcode_take_ending(Handle* handle) {
  return reply_with(handle->reply, [&] { return take_ending(handle->job); });
}

void burstcode_stop(Handle* handle) {
  handle->job.client().stop = true;
}

void burstcode_close(Handle* handle) {
  handle->job.close();
}

}  // extern "C"
}  // namespace burstcode::python
