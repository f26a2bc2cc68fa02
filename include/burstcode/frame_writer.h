// Writes frames as they come: as they are, or as a line of JSON or CSV each.
#pragma once

#include <cstdint>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "burstcode/frame.h"
#include "burstcode/output.h"

namespace burstcode {

enum class Spelling { hex, bits, raw };

/// A line number of 0 is for a frame that did not come as a line, and is left out.
class FrameWriter {
 public:
  FrameWriter(std::ostream& out, const Model& model, Format format, Spelling spelling)
      : out_(out), model_(model), format_(format), spelling_(spelling) {}

  void add(std::uint64_t line, const Frame& frame);

  /// If the frame came as so many bits, just as many are written for Spelling::bits.
  void add(std::uint64_t line, std::span<const std::uint8_t> frame, const Repair& repair,
           const std::vector<std::string>& clean_under, std::int64_t given_bits = 0);

 private:
  void spell(std::span<const std::uint8_t> frame, std::int64_t length, Spelling spelling);
  void add_text(std::span<const std::uint8_t> frame, std::int64_t length);

  template <class Object>
  void add_data(std::uint64_t line, std::span<const std::uint8_t> frame, std::int64_t length,
                Object object, const Object& last);

  std::ostream& out_;
  Model model_;
  Format format_;
  Spelling spelling_;
  std::string text_;
  std::int64_t given_bits_ = 0;
  bool started_ = false;
};

/// With 0x, and as many digits as the check bits need.
std::string check_text(const Model& model, Polynomial value);

}  // namespace burstcode
