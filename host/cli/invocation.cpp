// Numbers are read here and not by CLI11, which takes 010 for eight and has no ranges or units.
#include "cli/invocation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "burstcode/errors.h"
#include "burstcode/machine.h"
#include "burstcode/notation.h"
#include "cli/process.h"
#include "core/text.h"

namespace burstcode::cli {
namespace {

std::optional<std::int64_t> whole_number(std::string_view text, Range allowed,
                                         std::int64_t unit = 1) {
  text = trimmed(text);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0 ||
      value > allowed.last / unit || value * unit < allowed.first) {
    return std::nullopt;
  }
  return value * unit;
}

[[noreturn]] void refuse(const std::string& name, const char* kind, Range allowed,
                         const std::string& text) {
  throw InputError(fmt::format("{} must be {} from {} to {}, not {}", name, kind, allowed.first,
                               allowed.last, quoted_text(text)));
}

std::vector<int> device_list(const std::string& text) {
  constexpr Range allowed{0, 255};
  std::vector<int> devices;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const auto device = whole_number(std::string_view(text).substr(start, end - start), allowed);
    if (!device || std::count(devices.begin(), devices.end(), *device) > 0) {
      refuse("--devices", "a list such as 0,1 of different GPU numbers", allowed, text);
    }
    devices.push_back(static_cast<int>(*device));
    start = end + 1;
  }
  return devices;
}

}  // namespace

std::string Invocation::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? arguments_.at(name) : otherwise;
}

int Invocation::number(const std::string& name, Range allowed, int otherwise) const {
  if (!has(name)) return otherwise;
  const auto value = whole_number(text(name), allowed);
  if (!value) refuse(name, "a whole number", allowed, text(name));
  return static_cast<int>(*value);
}

std::int64_t Invocation::bits(const std::string& name, Range allowed) const {
  const std::string typed = text(name);
  const std::size_t split = std::min(typed.find_first_not_of("0123456789 "), typed.size());
  const std::string unit = typed.substr(split);
  const bool in_bytes = unit == "B" || unit == "byte" || unit == "bytes";
  const auto value = whole_number(typed.substr(0, split), allowed, in_bytes ? 8 : 1);
  if (!value || !(in_bytes || unit.empty() || unit == "bit" || unit == "bits")) {
    refuse(name, "a length (in bits, or in bytes as 516B) of a number of bits", allowed, typed);
  }
  return *value;
}

Range Invocation::range(const std::string& name, Range allowed) const {
  const std::string typed = text(name);
  const std::size_t dots = typed.find("..");
  const auto first = whole_number(typed.substr(0, dots), allowed);
  const auto last =
      dots == std::string::npos ? first : whole_number(typed.substr(dots + 2), allowed);
  if (!first || !last || *first > *last)
    refuse(name, "a number or an ascending range such as 5..10,", allowed, typed);
  return {*first, *last};
}

Format Invocation::format() const {
  static const std::map<std::string, Format> formats = {{"text", Format::text},
                                                        {"json", Format::json},
                                                        {"csv", Format::csv},
                                                        {"markdown", Format::markdown},
                                                        {"latex", Format::latex}};
  return formats.at(text("--format", "text"));
}

std::optional<std::int64_t> Invocation::data_bits(std::int64_t most) const {
  if (arguments_.count("--n") + arguments_.count("--data-bits") + arguments_.count("--data-bytes") >
      1) {
    throw InputError("give only one of --n, --data-bits and --data-bytes");
  }
  if (has("--data-bytes")) return 8 * number("--data-bytes", {1, most / 8});
  if (has("--data-bits")) return bits("--data-bits", {1, most});
  return std::nullopt;
}

Polynomial Invocation::generator() const {
  Convention convention;
  if (has("--width")) convention.width = number("--width", {1, max_degree});
  if (text("--notation") == "reversed") convention.notation = Notation::reversed;
  if (text("--notation") == "koopman") convention.notation = Notation::koopman;
  const Reading reading = read_polynomial(text("POLY"), convention);
  console_.note(Severity::info,
                fmt::format("read as {}: {} = {}", reading.form, to_hex(reading.generator),
                            to_terms(reading.generator)));
  if (!reading.warning.empty()) console_.note(Severity::warning, reading.warning);
  return reading.generator;
}

Code Invocation::code() const {
  Code code{generator(), {}};
  const auto data = data_bits(max_length - code.check_bits());
  if (!data && !has("--n"))
    throw InputError("give the length with --n, --data-bits or --data-bytes");
  code.cell.length =
      data ? *data + code.check_bits() : bits("--n", {code.check_bits() + 1, max_length});
  if (has("--wrap") && !has("--burst")) throw InputError("--wrap needs --burst");
  code.cell.burst = number("--burst", {1, max_length}, 1);
  code.cell.wrap = number("--wrap", {1, code.cell.burst}, 1);
  return code;
}

SearchOptions Invocation::search_options() const {
  SearchOptions options;
  if (text("--backend") == "cpu") options.backend = Backend::cpu;
  if (text("--backend") == "cuda") options.backend = Backend::cuda;
  if (text("--method") == "gray") options.method = Method::gray;
  options.threads = number("--threads", {1, max_threads});
  options.vector_target = text("--target");
  if (has("--devices")) options.devices = device_list(text("--devices"));
  if (has("--devices") && options.backend == Backend::cpu)
    throw InputError("--devices names GPUs, but --backend is cpu");
  options.checkpoint = text("--checkpoint");
  if (has("--checkpoint") && options.checkpoint.empty())
    throw InputError("--checkpoint needs a file name");
  options.cluster = cluster_;
  options.stop = catch_stop_signals();
  options.on_note = [&console = console_](Severity severity, const std::string& note) {
    console.note(severity, note);
  };
  options.on_progress = [&console = console_, saving = has("--checkpoint")](
                            const Progress& progress) { console.progress(progress, saving); };
  return options;
}

int Invocation::conclude(bool complete, int status) const {
  if (complete) return status;
  console_.note(
      Severity::warning,
      has("--checkpoint")
          ? "stopped; to go on from " + text("--checkpoint") + ", run the same command again"
          : "stopped; with --checkpoint FILE, a run that is stopped can go on later");
  return stop_status();
}

}  // namespace burstcode::cli
