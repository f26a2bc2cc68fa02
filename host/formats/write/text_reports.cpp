// The wording and layout of each report.
#include "formats/write/text_reports.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/notation.h"
#include "formats/write/grid.h"

namespace burstcode {
namespace {

void field(std::ostream& out, const std::string& name, const std::string& value) {
  out << fmt::format("{:<11} {}\n", name, value);
}

void write_generator(std::ostream& out, Polynomial generator) {
  field(out, "generator", fmt::format("{} = {}", to_hex(generator), to_terms(generator)));
  if (const KnownCode* known = find_known_code(generator)) {
    field(out, "known as", fmt::format("{} ({})", known->name, known->use));
  } else if (const KnownCode* mirrored = find_known_code(reversed(generator))) {
    field(out, "known as", fmt::format("the reciprocal of {} ({})", mirrored->name, mirrored->use));
  }
}

/// A burst as its bits, highest power first, and where it lies. It may run round the block's end.
std::string picture(std::vector<std::int64_t> exponents, std::int64_t length) {
  const std::string listed = fmt::format("x^{{{}}}", fmt::join(exponents, ", "));
  const auto gap = std::adjacent_find(
      exponents.begin(), exponents.end(),
      [&](std::int64_t low, std::int64_t high) { return 2 * (high - low) > length; });
  const bool wraps = gap != exponents.end();
  if (wraps) std::rotate(exponents.begin(), gap + 1, exponents.end());
  std::string bits((exponents.back() - exponents.front() + length) % length + 1, '0');
  for (const std::int64_t exponent : exponents)
    bits[(exponents.back() - exponent + length) % length] = '1';
  return fmt::format("{} from bit {} of the block{}: {}", bits, length - 1 - exponents.back(),
                     wraps ? ", round its end" : "", listed);
}

void write_claim(std::ostream& out, const CheckReport& report, Claim claim) {
  out << fmt::format("\nBurst {} with wrap {} {}", claim.burst, claim.wrap,
                     report.collision ? "FAILS" : "holds");
  if (report.collision) {
    out << ". These two errors have the same syndrome (bit 0 is sent first):\n  "
        << picture(report.collision->first, report.length) << "\n  "
        << picture(report.collision->second, report.length) << '\n';
    return;
  }
  const Safety& safety = report.trade.front();
  out << fmt::format(
      ". It uses {} syndromes, so {} of garbled blocks are miscorrected.\n"
      "No single burst of up to {} bits is ever taken for another.\n",
      safety.correctable, share(safety.miscorrection), safety.detection_span);
}

}  // namespace

std::string share(double fraction) {
  return fraction >= 0.001 ? fmt::format("{:.3g}%", 100 * fraction)
                           : fmt::format("{:.2e}", fraction);
}

void write_text(std::ostream& out, const CheckReport& report) {
  const int check_bits = degree(report.generator);
  write_generator(out, report.generator);
  field(out, "code",
        fmt::format("[{},{}], {} check bits, {}", report.length, report.length - check_bits,
                    check_bits, report.cyclic ? "cyclic" : "not cyclic"));
  field(out, "burst",
        report.burst > 0 ? fmt::format("{} at most", report.burst)
                         : "0: the block is longer than the period, so single errors collide");
  if (report.burst > 0) {
    field(out, "wrap",
          fmt::format("{} at that burst, for a guard of {} bits in a stream", report.wrap,
                      report.length - report.wrap));
  }
  if (report.claim) write_claim(out, report, *report.claim);
  if (report.trade.empty()) return;
  out << "\nA decoder that corrects less miscorrects less:\n";
  Grid grid(out, Format::text, {"burst", "wrap", "correctable", "miscorrection", "detection span"},
            false);
  for (const Safety& safety : report.trade) {
    grid.add({std::to_string(safety.cell.burst), std::to_string(safety.cell.wrap),
              fmt::format("{}", safety.correctable), share(safety.miscorrection),
              std::to_string(safety.detection_span)});
  }
  grid.finish();
}

void write_text(std::ostream& out, const Profile& profile) {
  write_generator(out, profile.generator);
  const int width = degree(profile.generator);
  field(out, "degree", std::to_string(width));
  std::string factors;
  for (auto factor = profile.factors.begin(); factor != profile.factors.end();) {
    const auto repeats = std::count(factor, profile.factors.end(), *factor);
    factors +=
        fmt::format("({}){}", to_terms(*factor), repeats > 1 ? fmt::format("^{}", repeats) : "");
    factor += repeats;
  }
  const bool primitive = profile.period == (Uint128{1} << width) - 1;
  field(out, "factors",
        profile.factors.size() > 1 ? factors
        : primitive                ? "irreducible and primitive"
                                   : "irreducible");
  field(out, "period", fmt::format("{}", profile.period));
  field(out, "Fire code",
        profile.fire
            ? fmt::format("yes, (x^{} + 1)({}), designed for burst {}", profile.fire->cycle,
                          to_terms(profile.fire->factor), profile.fire->designed_burst)
            : "no");
  field(out, "reciprocal", to_hex(reversed(profile.generator)) + ", which corrects the same");

  out << "\nIn each notation:\n";
  for (const auto& [name, text] : notations(profile.generator)) {
    const bool needs_flags = name == "normal" || name == "reversed" || name == "koopman";
    field(out, "  " + name,
          needs_flags ? fmt::format("{} --width {} --notation {}", text, width, name) : text);
  }
  if (profile.reach.empty()) {
    out << "\nIt corrects no error in any block.\n";
    return;
  }
  out << "\nThe longest block for each burst, in bits:\n";
  Grid grid(out, Format::text, {"burst", "block", "data"}, false);
  for (const Reach& reach : profile.reach) {
    const char* bound = reach.exact ? "" : "at least ";
    grid.add({std::to_string(reach.burst), fmt::format("{}{}", bound, reach.length),
              fmt::format("{}{}", bound, reach.length - width)});
  }
  grid.finish();
  if (!profile.reach.front().exact) out << "--max-n walks further.\n";
}

void write_text(std::ostream& out, const VerifyReport& report) {
  const auto& failures = report.verification.failures;
  for (const auto& [index, reason] : failures) {
    const ClaimedCode& row = report.file.rows[index];
    const Cell& cell = row.code.cell;
    out << row.place
        << (row.unreadable.empty() ? fmt::format(" ({}, burst {}, guard {}, wrap {}, n {})",
                                                 to_hex(row.code.generator), cell.burst,
                                                 cell.guard(), cell.wrap, cell.length)
                                   : " is unreadable")
        << ": " << reason << '\n';
  }
  if (!report.verification.complete) {
    out << fmt::format("Stopped before the end, with {} of {} rows failed so far.\n",
                       failures.size(), report.file.rows.size());
  } else if (failures.empty()) {
    out << fmt::format("{} {} rows hold{}{}.\n", report.file.partial ? "Its" : "All",
                       report.file.rows.size(), report.optimal ? " and are optimal" : "",
                       report.file.partial ? ", but the file is marked as incomplete" : "");
  } else {
    out << fmt::format("{} of {} rows fail.\n", failures.size(), report.file.rows.size());
  }
}

void write_text(std::ostream& out, const Machine& machine) {
  const CudaStatus& cuda = machine.cuda;
  field(out, "burstcode", version());
  field(out, "processor",
        fmt::format("{}, {} thread{}", machine.processor, machine.threads,
                    machine.threads == 1 ? "" : "s"));
  field(out, "vectors", fmt::format("{}", fmt::join(machine.vector_targets, ", ")));
  field(out, "CUDA",
        cuda.built ? fmt::format("runtime {}, driver {}", cuda.runtime_version,
                                 cuda.driver_version.empty() ? "none" : cuda.driver_version)
                   : "not built in");
  for (const Gpu& gpu : cuda.gpus) {
    field(out, fmt::format("GPU {}", gpu.number),
          fmt::format("{}, sm_{}, {} multiprocessors, {} MiB, {} KiB shared{}", gpu.name,
                      gpu.capability, gpu.multiprocessors, gpu.memory_bytes >> 20,
                      gpu.shared_bytes >> 10, gpu.watchdog ? ", with a watchdog" : ""));
  }
  if (cuda.gpus.empty())
    field(out, "GPU", machine.unused_gpus.empty() ? cuda.problem : "no usable GPU");
  if (!machine.engine.empty()) field(out, "searches on", machine.engine);
  for (const std::string& reason : machine.unused_gpus) field(out, "unused", reason);
}

void write_text(std::ostream& out, const std::vector<Trial>& self_test) {
  for (const Trial& trial : self_test) {
    out << (trial.passed ? "passed  " + trial.engine
                         : "FAILED  " + trial.engine + ": " + trial.problem)
        << '\n';
  }
}

void write_text(std::ostream& out, const BenchReport& report) {
  write_text(out, report.machine);
  for (const Throughput& work : report.works) {
    out << fmt::format("\n{} candidates: {}\n", work.candidates, work.work);
    Grid grid(out, Format::text, {"seconds", "candidates/s", "ratio", "answers", "engine"});
    const Trial& reference = work.trials.front();
    for (const Trial& trial : work.trials) {
      grid.add(
          {fmt::format("{:.4f}", trial.seconds), fmt::format("{:.3g}", trial.candidates_per_second),
           fmt::format("{:.1f}", trial.candidates_per_second / reference.candidates_per_second),
           &trial == &reference ? "reference"
           : trial.passed       ? "agree"
                                : "FAILED",
           trial.passed ? trial.engine : trial.engine + ": " + trial.problem});
    }
    grid.finish();
  }
}

}  // namespace burstcode
