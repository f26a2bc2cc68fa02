// Streams, events, and graphs made by capturing one stream.
#include "runtime/runtime.h"

namespace ptxsim {
namespace {

struct Event {
  int device;
  bool sleeps;
  std::shared_ptr<Stream> stream{};
  u64 position = 0;
};

template <class Handle, class Object>
class Handles {
 public:
  static Handle add(Object object) {
    const auto handle = reinterpret_cast<Handle>(++runtime().handles);
    all()[handle] = std::make_shared<Object>(std::move(object));
    return handle;
  }

  static std::shared_ptr<Object> get(Handle handle) {
    require(all().contains(handle), cudaErrorInvalidResourceHandle, "no such handle");
    return all()[handle];
  }

  static void remove(Handle handle) {
    get(handle);
    all().erase(handle);
  }

 private:
  static auto& all() {
    static auto* const objects = new std::map<Handle, std::shared_ptr<Object>>;
    return *objects;
  }
};

using Events = Handles<cudaEvent_t, Event>;
using Graphs = Handles<cudaGraph_t, std::vector<Work>>;
using ReadyGraphs = Handles<cudaGraphExec_t, std::vector<Work>>;

void wait_for(Runtime& state, cudaEvent_t handle, bool may_sleep) {
  const auto event = Events::get(handle);
  if (event->stream) state.synchronize(*event->stream, event->position, may_sleep && event->sleeps);
}

u64 end_of(const Stream& stream) {
  return stream.finished + stream.pending.size();
}

}  // namespace

const std::shared_ptr<Stream>& Runtime::stream(cudaStream_t handle) {
  if (handle == cudaStreamPerThread) throw Unsupported("the per-thread default stream");
  if (handle == nullptr || handle == cudaStreamLegacy) {
    auto& stream = default_streams[current_device];
    if (!stream) stream = std::make_shared<Stream>(Stream{current_device, false});
    return stream;
  }
  require(streams.contains(handle), cudaErrorInvalidResourceHandle, "no such stream");
  return streams[handle];
}

void Runtime::enqueue(Stream& stream, Work work) {
  require_healthy(stream.device);
  if (stream.captured) return stream.captured->push_back(std::move(work));
  if (const auto& legacy = default_streams[stream.device]; legacy.get() == &stream) {
    for (const auto& [handle, other] : streams) {
      if (other->device == stream.device && other->blocking) drain(*other);
    }
  } else if (legacy && stream.blocking) {
    drain(*legacy);
  }
  stream.pending.push_back(std::move(work));
  static const bool eager = setting("PTXSIM_EAGER", 0) != 0;
  if (eager) drain(stream);
}

void Runtime::drain(Stream& stream, u64 until) {
  while (!stream.pending.empty() && stream.finished < until) {
    const Work work = std::move(stream.pending.front());
    stream.pending.pop_front();
    if (sticky_errors[stream.device] == cudaSuccess) work();
    ++stream.finished;
  }
}

void Runtime::drain_device(int device) {
  if (default_streams[device]) drain(*default_streams[device]);
  for (const auto& [handle, stream] : streams) {
    if (stream->device == device) drain(*stream);
  }
}

void Runtime::synchronize(Stream& stream, u64 until, bool sleeps) {
  require(!stream.captured, cudaErrorStreamCaptureUnsupported, "a wait during a capture");
  // Empty work makes the default stream wait for the streams that it takes turns with.
  if (&stream == default_streams[stream.device].get() && until == ~u64{0}) enqueue(stream, [] {});
  drain(stream, until);
  statistics().event("synchronize");
  ++tally.waits;
  since_wait = 0;
  tally.spinning_waits += sleeps ? 0 : 1;
  require_healthy(stream.device);
}

}  // namespace ptxsim

using namespace ptxsim;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* handle, unsigned flags) {
  return api(__func__, [&](Runtime& state) {
    state.require_healthy(current_device);
    *handle = reinterpret_cast<cudaStream_t>(++state.handles);
    state.streams[*handle] =
        std::make_shared<Stream>(Stream{current_device, (flags & cudaStreamNonBlocking) == 0});
    ++state.open_resources;
  });
}

cudaError_t cudaStreamCreate(cudaStream_t* handle) {
  return cudaStreamCreateWithFlags(handle, cudaStreamDefault);
}

cudaError_t cudaStreamDestroy(cudaStream_t handle) {
  return api(__func__, [&](Runtime& state) {
    require(state.streams.contains(handle), cudaErrorInvalidResourceHandle, "no such stream");
    state.drain(*state.stream(handle));
    state.streams.erase(handle);
    --state.open_resources;
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t handle) {
  return api(__func__, [&](Runtime& state) { state.synchronize(*state.stream(handle)); });
}

cudaError_t cudaStreamQuery(cudaStream_t handle) {
  return cudaStreamSynchronize(handle);
}

cudaError_t cudaDeviceSynchronize() {
  return api(__func__, [&](Runtime& state) {
    state.drain_device(current_device);
    state.synchronize(*state.stream(nullptr));
  });
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned flags) {
  return api(__func__, [&](Runtime& state) {
    *event = Events::add({current_device, (flags & cudaEventBlockingSync) != 0});
    ++state.open_resources;
  });
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  return cudaEventCreateWithFlags(event, cudaEventDefault);
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return api(__func__, [&](Runtime& state) {
    Events::remove(event);
    --state.open_resources;
  });
}

cudaError_t cudaEventRecord(cudaEvent_t handle, cudaStream_t stream_handle) {
  return api(__func__, [&](Runtime& state) {
    const auto event = Events::get(handle);
    const auto& stream = state.stream(stream_handle);
    require(stream->device == event->device, cudaErrorInvalidResourceHandle,
            "the event and the stream are of different devices");
    if (stream->captured) throw Unsupported("an event in a capture");
    state.enqueue(*stream, [] {});
    event->stream = stream;
    event->position = end_of(*stream);
  });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return api(__func__, [&](Runtime& state) { wait_for(state, event, true); });
}

cudaError_t cudaEventQuery(cudaEvent_t event) {
  return api(__func__, [&](Runtime& state) { wait_for(state, event, false); });
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t handle, unsigned /*flags*/) {
  return api(__func__, [&](Runtime& state) {
    state.enqueue(*state.stream(stream), [event = *Events::get(handle)] {
      if (event.stream) runtime().drain(*event.stream, event.position);
    });
  });
}

cudaError_t cudaStreamBeginCapture(cudaStream_t handle, cudaStreamCaptureMode /*mode*/) {
  return api(__func__, [&](Runtime& state) {
    require(state.streams.contains(handle), cudaErrorStreamCaptureUnsupported,
            "not a created stream");
    require(!state.stream(handle)->captured, cudaErrorIllegalState, "it is being captured already");
    state.stream(handle)->captured.emplace();
  });
}

cudaError_t cudaStreamEndCapture(cudaStream_t handle, cudaGraph_t* graph) {
  return api(__func__, [&](Runtime& state) {
    auto& captured = state.stream(handle)->captured;
    require(captured.has_value(), cudaErrorIllegalState, "it is not being captured");
    *graph = Graphs::add(std::move(*captured));
    captured.reset();
  });
}

cudaError_t cudaGraphInstantiate(cudaGraphExec_t* ready, cudaGraph_t graph,
                                 unsigned long long /*flags*/) {
  return api(__func__, [&](Runtime&) { *ready = ReadyGraphs::add(*Graphs::get(graph)); });
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t ready, cudaStream_t stream) {
  return api(__func__, [&](Runtime& state) {
    statistics().event("graph");
    for (const Work& work : *ReadyGraphs::get(ready)) state.enqueue(*state.stream(stream), work);
  });
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  return api(__func__, [&](Runtime&) { Graphs::remove(graph); });
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t ready) {
  return api(__func__, [&](Runtime&) { ReadyGraphs::remove(ready); });
}
