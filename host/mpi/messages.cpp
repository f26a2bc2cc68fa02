// Every message is a list of 64-bit words. MPI's default handler ends the job on any error.
#include "mpi/messages.h"

#include <mpi.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <deque>
#include <mutex>
#include <thread>

namespace burstcode::mpi {
namespace {

/// MPI_THREAD_SERIALIZED allows one call at a time.
std::mutex call_mutex;

struct Sending {
  Words words;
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

std::size_t words_for(std::size_t bytes) {
  return (bytes + sizeof(std::uint64_t) - 1) / sizeof(std::uint64_t);
}

class Writer {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  Words words;

 private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_same_v<Value, double>) {
      words.push_back(std::bit_cast<std::uint64_t>(value));
    } else if constexpr (std::is_same_v<Value, Uint128>) {
      words.insert(words.end(),
                   {static_cast<std::uint64_t>(value >> 64), static_cast<std::uint64_t>(value)});
    } else if constexpr (std::is_scalar_v<Value>) {
      words.push_back(static_cast<std::uint64_t>(value));
    } else if constexpr (std::is_same_v<Value, PassSpec>) {
      put(to_json(value));
    } else if constexpr (std::is_same_v<Value, std::string>) {
      put(value.size());
      const std::size_t first = words.size();
      words.resize(first + words_for(value.size()));
      std::ranges::copy(value, reinterpret_cast<char*>(words.data() + first));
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
  explicit Reader(const Words& words) : words_(words) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

 private:
  template <class Value>
  void get(Value& value) {
    if constexpr (std::is_same_v<Value, double>) {
      value = std::bit_cast<double>(words_.at(next_++));
    } else if constexpr (std::is_same_v<Value, Uint128>) {
      value = (Uint128{words_.at(next_)} << 64) | words_.at(next_ + 1);
      next_ += 2;
    } else if constexpr (std::is_scalar_v<Value>) {
      value = static_cast<Value>(words_.at(next_++));
    } else if constexpr (std::is_same_v<Value, PassSpec>) {
      std::string text;
      get(text);
      value = spec_from_text(text);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      const std::size_t size = words_.at(next_++);
      const auto* letters = reinterpret_cast<const char*>(words_.data() + next_);
      value = std::string_view(letters, sizeof(std::uint64_t) * (words_.size() - next_))
                  .substr(0, size);
      next_ += words_for(size);
    } else if constexpr (requires { value.size(); }) {
      value.resize(words_.at(next_++));
      for (auto& item : value) get(item);
    } else {
      fields(*this, value);
    }
  }

  const Words& words_;
  std::size_t next_ = 0;
};

// One list of fields serves both directions. Each is a structured binding, which stops compiling
// when its struct gains a member, so that no rank can silently miss one.
void fields(auto& each, Goal& goal) {
  auto& [length, wrap] = goal;
  each(length, wrap);
}

void fields(auto& each, Finding& finding) {
  auto& [generator, cell] = finding;
  each(generator, cell);
}

void fields(auto& each, SearchOptions& options) {
  // The last five concern only rank 0.
  auto& [backend, method, threads, vector_target, devices, checkpoint, stop, on_progress, on_note,
         cluster] = options;
  each(backend, method, threads, vector_target, devices);
}

void fields(auto& each, Task& task) {
  auto& [pass, begin, end, spec, open_wraps, work] = task;
  each(pass, begin, end, spec, open_wraps, work);
}

void fields(auto& each, TaskResult& result) {
  auto& [pass, begin, end, work, findings] = result;
  each(pass, begin, end, work, findings);
}

template <class Value>
Words packed(const Value& value) {
  Writer writer;
  writer(value);
  return writer.words;
}

template <class Value>
Value unpacked(const Words& words) {
  Value value;
  Reader reader(words);
  reader(value);
  return value;
}

}  // namespace

void send(int rank, Kind kind, Words words) {
  const std::lock_guard lock(call_mutex);
  Sending& sending = under_way.emplace_back(Sending{std::move(words)});
  MPI_Isend(sending.words.data(), static_cast<int>(sending.words.size()), MPI_UINT64_T, rank,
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
  MPI_Get_count(&status, MPI_UINT64_T, &count);
  Message message{status.MPI_SOURCE, static_cast<Kind>(status.MPI_TAG), Words(count)};
  MPI_Recv(message.words.data(), count, MPI_UINT64_T, status.MPI_SOURCE, status.MPI_TAG,
           MPI_COMM_WORLD, MPI_STATUS_IGNORE);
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
Words pack(const SearchOptions& options) { return packed(options); }
Words pack(const Task& task) { return packed(task); }
Words pack(const TaskResult& outcome) { return packed(outcome); }
Words pack(const std::string& text) { return packed(text); }

SearchOptions unpack_options(const Words& words) { return unpacked<SearchOptions>(words); }
Task unpack_task(const Words& words) { return unpacked<Task>(words); }
TaskResult unpack_outcome(const Words& words) { return unpacked<TaskResult>(words); }
std::string unpack_text(const Words& words) { return unpacked<std::string>(words); }
// clang-format on

}  // namespace burstcode::mpi
