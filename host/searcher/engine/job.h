// The question that a checkpoint belongs to, with nothing about how it is run.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "burstcode/conditions.h"
#include "burstcode/search.h"

namespace burstcode {

/// Its text is stored in the file, so a question that has been asked before must keep the same
/// text. That is why the smallest generator and no limit on miscorrection are left unsaid.
struct Job {
  std::string text;  ///< It starts as the name of the command.

  /// An empty value is for a flag.
  Job& with(std::string_view parameter, std::string_view value = {});
  Job& with(std::string_view parameter, std::optional<std::int64_t> value);
  Job& with(const Conditions& conditions);
  Job& with(Prefer prefer);
  Job& with_max_miscorrection(double most);

  // A resumed job keeps these two from its checkpoint's text.
  [[nodiscard]] Prefer preference() const;
  [[nodiscard]] double max_miscorrection() const;
};

const char* name_of(Prefer prefer);

/// The CRC-32 in eight hexadecimal digits. A job of thousands of cells has only this of them.
std::string checksum_of(std::string_view bytes);

}  // namespace burstcode
