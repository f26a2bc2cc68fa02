// `status`: what a checkpoint holds.
#include "burstcode/planning.h"
#include "cli/commands/shared/call.h"
#include "formats/write/run_reports.h"

namespace burstcode::commands {
namespace {

Ending run_status(Call& call) {
  CheckpointStatus status;
  const auto read = [&](std::istream& file) {
    try {
      status = read_status(file);
    } catch (const RunError& error) {
      throw RunError("checkpoint " + call.text("CHECKPOINT") + " " + error.what());
    }
  };
  call.read_file(read, "CHECKPOINT");
  write_status(call.output(), status, call.format());
  return {};
}

}  // namespace

Command status_command() {
  return {.name = "status",
          .summary = "Tell how far a checkpoint has got, and what it has settled",
          .options = {required({"CHECKPOINT", "CHECKPOINT",
                                "The file, which a job may be using; it is only read",
                                Option::Kind::input_file}),
                      report_format},
          .examples = {"status 11.checkpoint"},
          .run = run_status};
}

}  // namespace burstcode::commands
