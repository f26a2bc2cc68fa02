// The wording and layout that reports share, and the short report on one word.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "burstcode/notation.h"
#include "formats/write/data.h"
#include "formats/write/reports.h"

namespace burstcode {

const char* name_of(WordStatus status) {
  constexpr const char* names[] = {"clean", "corrected", "uncorrectable", "unconfirmed"};
  return names[static_cast<int>(status)];
}

void write_data(std::ostream& out, const WordReport& report, Format format) {
  Json object = {{"word", report.word}, {"message", report.message}};
  if (report.decoding)
    object.update(
        {{"status", name_of(report.decoding->status)}, {"exponents", report.decoding->exponents}});
  write(out, format, object, Json::array({object}), {"word", "message", "status", "exponents"});
}

std::string describe(const Decoding& decoding) {
  if (decoding.status != WordStatus::corrected) return name_of(decoding.status);
  return fmt::format("corrected at x^{{{}}}", fmt::join(decoding.exponents, ", "));
}

std::string size_of(const Code& code) {
  return fmt::format("[{},{}]", code.cell.length, code.data_bits());
}

std::string describe(const Code& code) {
  return fmt::format("{}, {} check bits, burst {}, generator {}", size_of(code), code.check_bits(),
                     code.cell.burst, to_hex(code.generator));
}

std::string burst_and_wrap(int burst, int wrap) {
  return fmt::format("burst {}{}", burst, wrap > 1 ? fmt::format(" with wrap {}", wrap) : "");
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
