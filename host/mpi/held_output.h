// Keeps results apart from notes on their way through a launcher.
#pragma once

namespace burstcode::mpi {

/// Open MPI 5 keeps a rank's unfinished line of standard output, and if the rank's next text is on
/// standard error, sends it there. So results wait in a temporary file until the notes are over.
class HeldOutput {
 public:
  /// Holds nothing if there is no place for a temporary file.
  HeldOutput();
  HeldOutput(const HeldOutput&) = delete;
  HeldOutput& operator=(const HeldOutput&) = delete;
  ~HeldOutput();

  /// Passes on all that was written. False, with errno set, if that fails.
  [[nodiscard]] bool release() const;

 private:
  int real_output_ = -1;
  int held_ = -1;
};

}  // namespace burstcode::mpi
