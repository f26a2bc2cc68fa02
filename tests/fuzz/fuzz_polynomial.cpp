// Any text is either refused with an InputError, or read as a generator that prints and reads back.
#include <cstdint>
#include <cstdlib>

#include "burstcode/errors.h"
#include "burstcode/notation.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace burstcode;
  if (size < 2) return 0;
  Convention convention;
  if (data[0] >= 128) convention.width = data[0] - 128;
  convention.notation = static_cast<Notation>(data[1] % 3);
  Polynomial generator = 0;
  try {
    generator =
        read_polynomial({reinterpret_cast<const char*>(data) + 2, size - 2}, convention).generator;
  } catch (const InputError&) {
    return 0;
  }
  const bool sound = (generator & 1) == 1 && degree(generator) >= 1 &&
                     degree(generator) == convention.width.value_or(degree(generator));
  if (!sound || read_polynomial(to_terms(generator)).generator != generator) std::abort();
  return 0;
}
