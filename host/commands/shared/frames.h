// What `frame` and `repair` share: where their frames come from, and how they are printed.
#pragma once

#include <functional>

#include "burstcode/frame_writer.h"
#include "commands/call.h"

namespace burstcode::commands {

struct GivenFrame {
  Bytes bytes;
  std::int64_t bits = 0;   ///< How many were typed with --bits; otherwise 0.
  std::uint64_t line = 0;  ///< From 1, or 0 if the frame did not come as a line.
};

/// The model, and the ways to give and to print a frame.
Options frame_options();

/// The codeword's bits, or 0 if no length is given.
std::int64_t read_frame_length(const Call& call, const Model& model);

/// Calls `each` with the frame of --hex, --bits or FILE; or with those that the client holds; or
/// with each line of the input. An InputError at a line, from reading or from `each`, is reported
/// and the rest go on. Returns how many such lines there were.
std::uint64_t for_each_frame(const Call& call, const Model& model,
                             const std::function<void(GivenFrame&)>& each);

FrameWriter frame_writer_for(const Call& call, const Model& model);

}  // namespace burstcode::commands
