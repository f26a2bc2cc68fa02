// A whole model on one line, as CRC RevEng prints it.
#pragma once

#include <optional>
#include <string_view>

#include "burstcode/model.h"

namespace burstcode {

/// Nothing if the text has none of a line's keys. Throws InputError if it is a faulty line.
std::optional<Model> read_model_line(std::string_view text);

}  // namespace burstcode
