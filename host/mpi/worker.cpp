// Every rank but 0: a crew whose dealer is at the other end of a message.
#include <algorithm>
#include <bit>
#include <cstdio>
#include <utility>

#include "cuda_backend.h"
#include "mpi/messages.h"
#include "mpi/ranks.h"
#include "search/engine/crew.h"
#include "system/cores.h"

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

void work(SearchOptions options, int cores) {
  RemoteDealer dealer;
  options.on_note = [](Severity severity, const std::string& note) {
    if (severity == Severity::warning)
      std::fprintf(stderr, "burstcode: warning: %s\n", note.c_str());
  };
  try {
    std::optional<Equipment> equipment = gpu_equipment(options, cores);
    if (!equipment) equipment = cpu_equipment(options, cores);
    for (Station& station : equipment->stations) station.batch_seconds = remote_batch_seconds;
    Crew(std::move(*equipment), dealer).join();
  } catch (const std::exception& error) {
    dealer.fail(error.what());
  }
  send(0, Kind::left);
}

}  // namespace

SearchOptions share_of(SearchOptions options, const Place& place) {
  std::vector<int> all = std::exchange(options.devices, {});
  if (all.empty() && options.backend != Backend::cpu) {
    for (const Gpu& gpu : cuda_status().gpus) all.push_back(gpu.number);
  }
  if (all.empty()) return options;
  for (std::size_t index = place.local_rank % all.size(); index < all.size();
       index += place.local_ranks)
    options.devices.push_back(all[index]);
  return options;
}

int cores_of(const Place& place) {
  return std::max(1, available_threads() / place.sharing_ranks);
}

void serve(const Place& place) {
  for (Message order = receive(); order.kind == Kind::begin; order = receive()) {
    work(share_of(unpack_options(order.words), place), cores_of(place));
  }
}

}  // namespace burstcode::mpi
