// Any bytes are either refused with an InputError, or read as a frame or a capture of their size.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "burstcode/errors.h"
#include "burstcode/trace.h"
#include "formats/read/frame_text.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace burstcode;
  if (size == 0) return 0;
  const std::string text(reinterpret_cast<const char*>(data) + 1, size - 1);
  try {
    if (data[0] % 8 < 4) {
      std::istringstream sent(text);
      std::istringstream received(text);
      if (compare_streams(sent, received, {}, data[0] > 127, CaptureForm(data[0] % 4)).errors() > 0)
        std::abort();
    } else if (data[0] % 8 == 4) {
      look_of(text);
    } else {
      static const Model model = read_model("RDS-A").model;
      GivenFrame given{.bytes = {}, .line = 1};
      read_frame_text(text, {model, std::vector<std::int64_t>(data[0] % 2, 26)}, given);
      if (given.bytes.size() > size || given.bits > 8 * std::ssize(given.bytes)) std::abort();
    }
  } catch (const InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
