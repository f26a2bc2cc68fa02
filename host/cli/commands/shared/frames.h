// What `frame` and `repair` share: where their frames come from, and how they are printed.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "burstcode/frame_writer.h"
#include "cli/commands/shared/call.h"
#include "formats/read/frame_text.h"

namespace burstcode::commands {

/// How the frames of a run came to their end.
struct FrameCount {
  std::uint64_t answered = 0;  ///< Of those that came as lines.
  std::uint64_t bad_lines = 0;
  bool stopped = false;

  /// Nothing if every frame was read and answered.
  [[nodiscard]] std::optional<Ending> early_ending() const;
};

/// The model, and the ways to give and to print a frame.
Options frame_options();

/// The codeword's bits, or 0 if no length is given.
std::int64_t read_frame_length(const Call& call, const Model& model);

/// The bits of a frame with so many of data.
std::int64_t length_for(const Model& model, std::int64_t data_bits);

/// "line 7: ", or nothing for line 0.
std::string line_prefix(std::uint64_t line);

struct FrameHandler {
  /// It answers the frame through the writer.
  std::function<void(GivenFrame&, FrameWriter&)> each;

  /// Whether a FILE that looks like text is clean as one raw frame. It is empty if what is given is
  /// the data alone.
  std::function<bool(const Bytes&)> is_clean;
};

/// Calls `each` with the frame of --hex, --bits or FILE; or with those that the client holds; or
/// with each line of the input. An InputError at a line, from reading or from `each`, is reported
/// and the rest go on.
FrameCount for_each_frame(const Call& call, const Model& model, const FrameHandler& handler);

/// Refuses a frame that is not as long as its protocol's, unless a length was given.
class LengthGuard {
 public:
  LengthGuard(const Call& call, const Model& model);
  void require(std::int64_t length) const;

 private:
  std::vector<std::int64_t> expected_;  ///< Empty if any length will do.
};

}  // namespace burstcode::commands
