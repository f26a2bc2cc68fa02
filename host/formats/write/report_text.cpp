// The wording and layout that reports share.
#include "formats/write/report_text.h"

#include <fmt/format.h>

#include "burstcode/notation.h"
#include "burstcode/report.h"

namespace burstcode {

const char* name_of(WordStatus status) {
  return status == WordStatus::clean       ? "clean"
         : status == WordStatus::corrected ? "corrected"
                                           : "uncorrectable";
}

std::string share(double fraction) {
  return fraction >= 0.001 ? fmt::format("{:.3g}%", 100 * fraction)
                           : fmt::format("{:.2e}", fraction);
}

void write_field(std::ostream& out, const std::string& name, const std::string& value) {
  out << fmt::format("{:<11} {}\n", name, value);
}

void write_generator(std::ostream& out, Polynomial generator) {
  write_field(out, "generator", fmt::format("{} = {}", to_hex(generator), to_terms(generator)));
  if (const KnownCode* known = find_known_code(generator)) {
    write_field(out, "known as", fmt::format("{} ({})", known->name, known->use));
  } else if (const KnownCode* mirrored = find_known_code(reversed(generator))) {
    write_field(out, "known as",
                fmt::format("the reciprocal of {} ({})", mirrored->name, mirrored->use));
  }
}

}  // namespace burstcode
