// Rank 0: one thread answers the other ranks' requests with tasks from the scheduler.
#include <fmt/format.h>

#include <deque>

#include "cli/mpi/messages.h"
#include "cli/mpi/ranks.h"
#include "searcher/engine/scheduler.h"

namespace burstcode::mpi {

std::string Coordinator::attach(Scheduler& scheduler, const SearchOptions& options) {
  if (layout_.ranks == 1) return {};
  for (int rank = 1; rank < layout_.ranks; ++rank) send(rank, Kind::begin, pack(options));
  on_note_ = options.on_note;
  batches_ = 0;
  server_ = std::jthread(
      [this, &scheduler](const std::stop_token& over) { serve_requests(over, scheduler); });
  return fmt::format(", and {} more rank{}", layout_.ranks - 1, layout_.ranks == 2 ? "" : "s");
}

void Coordinator::detach() noexcept {
  if (!server_.joinable()) return;
  server_ = {};
  if (on_note_) on_note_(Severity::detail, fmt::format("{} batches went to other ranks", batches_));
}

void Coordinator::dismiss() const {
  for (int rank = 1; rank < layout_.ranks; ++rank) send(rank, Kind::quit);
}

void Coordinator::serve_requests(const std::stop_token& over, Scheduler& scheduler) {
  struct Request {
    int rank;
    double budget;
  };
  std::deque<Request> requests;
  for (int working = layout_.ranks - 1; working > 0;) {
    const std::optional<Message> message = try_receive();
    if (message && message->kind == Kind::request) {
      requests.push_back({message->rank, message->as<double>()});
    } else if (message && message->kind == Kind::is_over) {
      send(message->rank, over.stop_requested() ? Kind::leave : Kind::stay);
    } else if (message && message->kind == Kind::outcome) {
      scheduler.give(message->as<TaskResult>());
    } else if (message && message->kind == Kind::failure) {
      scheduler.fail(RunError(fmt::format("rank {}: {}", message->rank, message->bytes)));
    } else if (message && message->kind == Kind::wrong_answer) {
      scheduler.fail(WrongAnswer(fmt::format("rank {}: {}", message->rank, message->bytes)));
    } else if (message) {
      --working;
    }
    for (; !requests.empty(); requests.pop_front()) {
      if (over.stop_requested()) {
        send(requests.front().rank, Kind::leave);
      } else if (const auto assignment = scheduler.try_take(requests.front().budget)) {
        send(requests.front().rank, Kind::task, pack(assignment->task));
        ++batches_;
      } else {
        break;
      }
    }
    if (!message) pause_briefly();
  }
}

}  // namespace burstcode::mpi
