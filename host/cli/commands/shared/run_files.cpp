// Two readers may share a file, and so may two streams, as after 2>&1. No other pair may.
#include "cli/commands/shared/run_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"

namespace burstcode::commands {

void RunFiles::add(Use use) {
  if (!use.file) return;
  for (const Use& other : uses_) {
    if (other.file != use.file || (other.access == use.access && use.access != Access::replace))
      continue;
    throw InputError(fmt::format("{} and {} {} the same file", other.label, use.label,
                                 use.is_named() && other.is_named() ? "name" : "are"));
  }
  uses_.push_back(std::move(use));
}

const RunFiles::Use* RunFiles::use_of(const std::string& path) const {
  // A named file is examined again, since a checkpoint becomes a new file at each save.
  const auto found = std::ranges::find_if(uses_, [file = identity_of(path)](const Use& use) {
    return file && file == (use.is_named() ? identity_of(use.path) : use.file);
  });
  return found == uses_.end() ? nullptr : &*found;
}

}  // namespace burstcode::commands
