// Plain structs are sent as their bytes. MPI's default handler ends the job on any error.
#include "cli/mpi/messages.h"

#include <mpi.h>

#include <chrono>
#include <deque>
#include <mutex>
#include <thread>

#include "common/system/json.h"

namespace burstcode::mpi {
namespace {

/// MPI_THREAD_SERIALIZED allows one call at a time.
std::mutex call_mutex;

struct Sending {
  std::string bytes;
  MPI_Request request = MPI_REQUEST_NULL;
};

/// A send that waited for its receiver to look would hold up the coordinator for every other rank.
std::deque<Sending> under_way;

void forget_sent() {
  for (int done = 0; !under_way.empty(); under_way.pop_front()) {
    MPI_Test(&under_way.front().request, &done, MPI_STATUS_IGNORE);
    if (done == 0) return;
  }
}

class Writer {
 public:
  void operator()(const auto&... values) { (put(values), ...); }

  std::string bytes;

 private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (std::is_same_v<Value, PassSpec>) {
      put(dump(json_of(value)));
    } else if constexpr (requires { value.size(); }) {
      put(value.size());
      for (const auto& item : value) put(item);
    } else {
      fields(*this, const_cast<Value&>(value));
    }
  }
};

class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  void operator()(auto&... values) { (get(values), ...); }

  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

 private:
  template <class Value>
  void get(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      rest_.copy(reinterpret_cast<char*>(&value), sizeof value);
      rest_ = rest_.substr(sizeof value);
    } else if constexpr (std::is_same_v<Value, PassSpec>) {
      value = spec_from_json(Json::parse(next<std::string>()));
    } else if constexpr (requires { value.size(); }) {
      value.resize(next<std::size_t>());
      for (auto& item : value) get(item);
    } else {
      fields(*this, value);
    }
  }

  std::string_view rest_;
};

// One list of fields serves both directions. Each is a structured binding, which stops compiling
// when its struct gains a member, so that no rank can silently miss one.
void fields(auto& each, SearchOptions& options) {
  // The last seven concern only rank 0.
  auto& [backend, method, threads, vector_target, devices, checkpoint, stop, on_progress, on_note,
         cluster, on_pass, forecast] = options;
  each(backend, method, threads, vector_target, devices);
}

void fields(auto& each, Task& task) {
  auto& [pass, begin, end, spec, open_wraps, work, to_beat] = task;
  each(pass, begin, end, spec, open_wraps, work, to_beat);
}

void fields(auto& each, TaskResult& result) {
  auto& [pass, begin, end, work, findings] = result;
  each(pass, begin, end, work, findings);
}

template <class Value>
std::string packed(const Value& value) {
  Writer writer;
  writer(value);
  return writer.bytes;
}

}  // namespace

void send(int rank, Kind kind, std::string bytes) {
  const std::lock_guard lock(call_mutex);
  Sending& sending = under_way.emplace_back(Sending{std::move(bytes)});
  MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, rank,
            static_cast<int>(kind), MPI_COMM_WORLD, &sending.request);
}

void finish_sending() {
  const std::lock_guard lock(call_mutex);
  for (Sending& sending : under_way) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
  under_way.clear();
}

std::optional<Message> try_receive() {
  const std::lock_guard lock(call_mutex);
  forget_sent();
  MPI_Status status;
  int waiting = 0;
  // A first probe may only set the transfer going, and the second then sees it.
  for (int probe = 0; probe < 2 && waiting == 0; ++probe) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &status);
  }
  if (waiting == 0) return std::nullopt;
  int count = 0;
  MPI_Get_count(&status, MPI_BYTE, &count);
  Message message{status.MPI_SOURCE, static_cast<Kind>(status.MPI_TAG), std::string(count, '\0')};
  MPI_Recv(message.bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

void pause_briefly() {
  std::this_thread::sleep_for(std::chrono::microseconds(500));
}

Message receive() {
  for (;; pause_briefly()) {
    if (auto message = try_receive()) return std::move(*message);
  }
}

// clang-format off
std::string pack(const SearchOptions& options) { return packed(options); }
std::string pack(const Task& task) { return packed(task); }
std::string pack(const TaskResult& outcome) { return packed(outcome); }
std::string pack(double budget) { return packed(budget); }

template <class Value> Value Message::as() const { return Reader(bytes).next<Value>(); }
template SearchOptions Message::as() const;
template Task Message::as() const;
template TaskResult Message::as() const;
template double Message::as() const;
// clang-format on

}  // namespace burstcode::mpi
