// What `devices`, `selftest` and `bench` share: the description of the machine, and of a trial.
#pragma once

#include "commands/call.h"
#include "formats/write/json.h"

namespace burstcode::commands {

Json machine_json(const Machine& machine);
Json trial_json(const Trial& trial);
void write_machine_text(std::ostream& out, const Machine& machine);
bool all_passed(const std::vector<Trial>& trials);

}  // namespace burstcode::commands
