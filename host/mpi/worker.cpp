// Every rank but 0: a crew whose dealer is at the other end of a message.
#include <algorithm>
#include <bit>
#include <cstdio>

#include "cuda_backend.h"
#include "mpi/messages.h"
#include "mpi/ranks.h"
#include "search/crew.h"

namespace burstcode::mpi {
namespace {

/// Longer than in one process, so that a batch hides its three messages.
constexpr double remote_batch_seconds = 0.1;

class RemoteDealer final : public Dealer {
 public:
  /// Each request gets one answer. It does not matter which of the rank's threads receives which.
  std::optional<Assignment> take(double budget, const std::stop_token& /*leave*/) override {
    send(0, Kind::request, {std::bit_cast<std::uint64_t>(budget)});
    const Message answer = receive();
    if (answer.kind != Kind::task) {
      over_.request_stop();
      return std::nullopt;
    }
    return Assignment{unpack_task(answer.words), over_.get_token()};
  }

  void give(Outcome outcome) override { send(0, Kind::outcome, pack(outcome)); }
  void fail(const std::string& message) override { send(0, Kind::failure, pack(message)); }

 private:
  std::stop_source over_;
};

void work(SearchOptions options) {
  RemoteDealer dealer;
  options.on_note = [](Severity severity, const std::string& note) {
    if (severity == Severity::warning)
      std::fprintf(stderr, "burstcode: warning: %s\n", note.c_str());
  };
  try {
    std::optional<Equipment> equipment = wanted_gpu_equipment(options);
    if (!equipment) equipment = cpu_equipment(options);
    equipment->batch_seconds = remote_batch_seconds;
    Crew(std::move(*equipment), dealer).join();
  } catch (const std::exception& error) {
    dealer.fail(error.what());
  }
  send(0, Kind::left);
}

}  // namespace

SearchOptions share_of(SearchOptions options, const Place& place) {
  if (options.threads == 0)
    options.threads = std::max(1, available_threads() / place.sharing_ranks);
  if (!options.devices.empty()) {
    options.devices = {options.devices[place.local_rank % options.devices.size()]};
  } else if (options.backend != Backend::cpu) {
    const auto gpus = static_cast<int>(cuda_status().gpus.size());
    if (gpus > 0) options.devices = {place.local_rank % gpus};
  }
  return options;
}

void serve(const Place& place) {
  for (Message order = receive(); order.kind == Kind::begin; order = receive()) {
    work(share_of(unpack_options(order.words), place));
  }
}

}  // namespace burstcode::mpi
