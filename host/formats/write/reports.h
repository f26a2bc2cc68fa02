// Reports for people, and the pieces that they share. Those for programs are in burstcode/report.h.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/design.h"
#include "burstcode/report.h"
#include "tools/codec/frames/repair_run.h"

namespace burstcode {

void write_text(std::ostream& out, const CheckReport& report);
void write_text(std::ostream& out, const VerifyReport& report);

/// What held, and which columns were not checked.
std::string verdict_of(const VerifyReport& report);

void write_text(std::ostream& out, const Machine& machine);
void write_text(std::ostream& out, const std::vector<Trial>& self_test);
void write_text(std::ostream& out, const BenchReport& report);

template <class Report>
void write_report(std::ostream& out, const Report& report, Format format) {
  format == Format::text ? write_text(out, report) : write_data(out, report, format);
}

/// It names parameters, so a client must spell it before it is shown.
std::string text_of(const Profile& profile);

std::string describe(const Decoding& decoding);

/// As write_design, with the verdict as the client has spelt it.
void write_design(std::ostream& out, const DesignResult& result, Format format,
                  const std::string& verdict);

/// Such as "[27,20], 7 check bits, burst 3, generator 0x93".
std::string describe(const Code& code);

/// These are empty if there is nothing to say.
std::string lacking_in(const LongestBlocks& blocks);
std::string beaten_guards_in(const Table& table);

std::string ranking_in_words(const Ranking& ranking);

/// A line with a newline before it, or nothing.
std::string bare_minimum_in_words(const DesignResult& result);

/// A limit on miscorrection, with every digit that it was given with.
std::string limit_in_words(double max_miscorrection);

/// The last lines of a verdict: the order of the bits, and the call that writes the code's source.
std::string export_in_words(const Model& model, const Cell& cell);

bool all_passed(const std::vector<Trial>& trials);

/// "[27,20]".
std::string size_of(const Code& code);

/// "burst 5", or "burst 5 with wrap 2".
std::string burst_and_wrap(int burst, int wrap);

/// A line with a name, and its value in a column of its own.
void write_field(std::ostream& out, const std::string& name, const std::string& value);

/// Its field, and another with its name if it is a known one.
void write_generator(std::ostream& out, Polynomial generator);

std::string describe(const RepairFindings& findings, const Model& model,
                     const RepairOptions& options);

/// As write_table, for Format::latex.
void write_latex_table(std::ostream& out, const Table& table);

}  // namespace burstcode
