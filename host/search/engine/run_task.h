// What a worker does with a task: filter its candidates, and verify the survivors.
#pragma once

#include <vector>

#include "search/engine/task.h"

namespace burstcode {

/// Once `cancel` is raised the result means nothing.
std::vector<Finding> run_task(Task task, Filter& filter, const std::stop_token& cancel);

}  // namespace burstcode
