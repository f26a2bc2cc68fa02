// What `frame` and `repair` share: where their frames come from, and how they are printed.
#pragma once

#include <functional>
#include <vector>

#include "burstcode/frame_writer.h"
#include "commands/call.h"

namespace burstcode::commands {

struct GivenFrame {
  Bytes bytes;
  std::int64_t bits = 0;   ///< How many were typed with --bits, or counted by rtl_433; otherwise 0.
  std::uint64_t line = 0;  ///< From 1, or 0 if the frame did not come as a line.
};

/// The model, and the ways to give and to print a frame.
Options frame_options();

/// The codeword's bits, or 0 if no length is given.
std::int64_t read_frame_length(const Call& call, const Model& model);

/// The bits of a frame with so many of data.
std::int64_t length_for(const Model& model, std::int64_t data_bits);

/// "line 7: ", or nothing for line 0.
std::string line_prefix(std::uint64_t line);

/// Calls `each` with the frame of --hex, --bits or FILE; or with those that the client holds; or
/// with each line of the input. An InputError at a line, from reading or from `each`, is reported
/// and the rest go on. Returns how many such lines there were.
///
/// A FILE that looks like lines of hex is read as those, unless `is_meant_raw` says otherwise.
std::uint64_t for_each_frame(const Call& call, const Model& model,
                             const std::function<void(GivenFrame&)>& each,
                             const std::function<bool(const Bytes&)>& is_meant_raw);

/// Says so if a frame with no length of its own is not as long as its protocol's. Using the name
/// for a plain CRC is sound, so it is a warning only if such a frame fails its check. Neither is
/// repeated.
class LengthWatch {
 public:
  LengthWatch(const Call& call, const Model& model);
  void see(std::int64_t length, bool is_clean);

 private:
  const Call& call_;
  std::vector<std::int64_t> expected_;  ///< Empty if any length will do, or it has warned.
  bool mentioned_ = false;
};

FrameWriter frame_writer_for(const Call& call, const Model& model);

}  // namespace burstcode::commands
