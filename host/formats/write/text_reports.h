// Reports for people.
#pragma once

#include <ostream>

#include "burstcode/report.h"

namespace burstcode {

/// As a percentage, unless it is tiny.
std::string share(double fraction);

void write_text(std::ostream& out, const CheckReport& report);
void write_text(std::ostream& out, const Profile& profile);
void write_text(std::ostream& out, const VerifyReport& report);
void write_text(std::ostream& out, const Machine& machine);
void write_text(std::ostream& out, const std::vector<Trial>& self_test);
void write_text(std::ostream& out, const BenchReport& report);

template <class Report>
void write_report(std::ostream& out, const Report& report, Format format) {
  if (format == Format::text) return write_text(out, report);
  write_data(out, report, format);
}

}  // namespace burstcode
