// Passes the text to the readers of polynomials and models, and passes their warnings on.
#include "commands/shared/polynomial.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "commands/shared/sizes.h"
#include "formats/read/model_line.h"
#include "formats/read/quantity.h"
#include "formats/read/spelling.h"
#include "standards/names.h"
#include "system/text.h"

namespace burstcode::commands {
namespace {

constexpr Option notation_option =
    choice("--notation", "normal|reversed|koopman", "How a number is to be read (default: normal)");
constexpr Option check_order_option = choice(
    "--check-order", "big|little", "The order of the check bytes (default: little if reflected)");

Options with_convention(const Option& positional) {
  return {required(positional),
          {"--width", "W", "The degree; the top term may then be left out"},
          {"--check-bits", "R", "The same as --width"},
          notation_option};
}

/// Only a number with no width beside it can lack its top term.
bool may_lack_top_term(const Call& call, const std::string& name) {
  const Convention convention = read_convention(call);
  return !convention.width && convention.notation == Notation::normal &&
         find_name(trimmed(call.text(name))) == nullptr && !read_model_line(call.text(name));
}

void tell_if_hexadecimal(const Call& call, const std::string& name, int width, Doubt doubt) {
  const std::string text = call.text(name);
  const auto other = value_if_hexadecimal(text, width);
  if (!other) return;
  const std::string readings = fmt::format(
      "{} {} has two readings, since it has the hexadecimal digits of {} bits\n"
      "  if hexadecimal, write 0x{:0{}X}\n  if {}, write {}",
      marked(name), quoted_text(text), width, *other, (width + 3) / 4,
      simplified(text)[1] == 'd' ? "decimal" : "binary", to_hex(read_value(marked(name), text)));
  if (doubt == Doubt::refused) throw InputError(readings);
  call.note(Severity::warning, readings + "\n  It was taken as the second.");
}

/// The values of the registers are judged first, since only here is it known how they were typed.
ModelReading read_model_in(const Call& call, const std::string& name, const ModelOptions& options,
                           Doubt doubt) {
  const int width = degree(read_polynomial(call.text(name), options.convention).generator);
  for (const char* option : {"--init", "--xorout", "--check"}) {
    if (!call.has(option)) continue;
    tell_if_hexadecimal(call, option, width, doubt);
    const Polynomial value = read_value(marked(option), call.text(option));
    const int likely_width = degree(value) / 4 * 4 + 4;
    if (degree(value) < width || likely_width > max_degree || !may_lack_top_term(call, name) ||
        find_known_code(read_polynomial(call.text(name)).generator) != nullptr)
      continue;
    throw InputError(
        fmt::format("{} {} is wider than the {} check bits; if the polynomial's top term was left "
                    "out, give its degree, such as `--width = {}`",
                    marked(option), to_hex(value), width, likely_width));
  }
  return read_model(call.text(name), options);
}

}  // namespace

Options polynomial_options() {
  return with_convention(
      {"POLY", "POLY",
       "The generator: 0x5B9, 'x^3+x+1', '[3,1,0]', a name such as CRC-32, or a model line"});
}

Options named_model_options() {
  return with_convention(
      {"MODEL", "MODEL", "A name such as CRC-16/MODBUS or RDS-A, a model line, or a polynomial"});
}

Options model_part_options() {
  return {{"--init", "VALUE", "The initial value, as the CRC catalogues give it"},
          {"--xorout", "VALUE", "The final XOR or offset word, likewise"},
          reflect_option,
          no_reflect_option,
          check_order_option,
          flag("--check-first", "The check bits come before the data")};
}

Convention read_convention(const Call& call) {
  Convention convention;
  if (call.has("--check-bits"))
    convention.width = static_cast<int>(call.bits("--check-bits", {1, max_degree}));
  if (call.has("--width")) {
    const int width = call.number("--width", {1, max_degree});
    if (convention.width.value_or(width) != width) {
      throw InputError("`--width` and `--check-bits` are both the degree, and differ");
    }
    convention.width = width;
  }
  const std::string notation = call.chosen(notation_option);
  if (notation == "reversed") convention.notation = Notation::reversed;
  if (notation == "koopman") convention.notation = Notation::koopman;
  return convention;
}

Polynomial read_generator(const Call& call) {
  const Reading reading = read_polynomial(call.text("POLY"), read_convention(call));
  call.note(Severity::info, fmt::format("read as {}: {} = {}", reading.form,
                                        to_hex(reading.generator), to_terms(reading.generator)));
  // With both n and k, a wrong degree is refused, and a right one leaves no doubt.
  const bool confirmed =
      !read_convention(call).width && read_sizes(call).check_bits == degree(reading.generator);
  if (!reading.warning.empty() && !confirmed) call.note(Severity::warning, reading.warning);
  if (const auto width = read_convention(call).width)
    tell_if_hexadecimal(call, "POLY", *width, Doubt::warned_of);
  return reading.generator;
}

Code read_code(const Call& call, int least_burst) {
  Code code{read_generator(call), {}};
  const Sizes given = read_sizes(call);
  if (!given.length && !given.data_bits) {
    throw InputError("give the length with `--n`, `--k` or `--data-bytes`");
  }
  if (given.check_bits && *given.check_bits != code.check_bits()) {
    const bool curable = *given.check_bits > code.check_bits() && may_lack_top_term(call, "POLY");
    throw InputError(fmt::format(
        "`--n` less `--k` is {}, but the polynomial has degree {}{}", *given.check_bits,
        code.check_bits(),
        curable
            ? fmt::format("; if its top term was left out, add `--width = {}`", *given.check_bits)
            : ""));
  }
  code.cell.length = given.length.value_or(given.data_bits.value_or(0) + code.check_bits());
  if (code.data_bits() < 1) {
    throw InputError(fmt::format("`--n` must be more than the degree, {}", code.check_bits()));
  }
  if (call.has("--wrap") && !call.has("--burst")) throw InputError("`--wrap` needs `--burst`");
  code.cell.burst = call.number("--burst", {least_burst, max_length}, 1);
  code.cell.wrap = call.number("--wrap", {1, std::max(code.cell.burst, 1)}, 1);
  return code;
}

ModelOptions read_model_parts(const Call& call) {
  ModelOptions options;
  options.convention = read_convention(call);
  if (call.has("--init")) options.init = read_value("`--init`", call.text("--init"));
  if (call.has("--xorout")) options.xorout = read_value("`--xorout`", call.text("--xorout"));
  call.allow_only_one_of({"--reflect", "--no-reflect"});
  if (call.has("--reflect") || call.has("--no-reflect")) options.reflect = call.has("--reflect");
  if (call.has("--check-order")) {
    options.check_order =
        call.chosen(check_order_option) == "big" ? CheckOrder::big : CheckOrder::little;
  }
  options.check_first = call.has("--check-first");
  return options;
}

bool has_model_parts(const Call& call) {
  return std::ranges::any_of(model_part_options(),
                             [&call](const Option& option) { return call.has(option.name); });
}

Model read_named_model(const Call& call, const std::string& name, Doubt doubt) {
  const ModelOptions options = read_model_parts(call);
  if (const auto width = options.convention.width) tell_if_hexadecimal(call, name, *width, doubt);
  const ModelReading reading = read_model_in(call, name, options, doubt);
  call.note(Severity::info, fmt::format("read as {}: {}",
                                        read_model_line(call.text(name)) ? "a model line"
                                        : reading.name.empty()           ? "a polynomial"
                                                                         : reading.name,
                                        describe(reading.model)));
  if (!reading.warning.empty()) call.note(Severity::warning, reading.warning);
  return reading.model;
}

ModelDoubts read_model_doubts(const Call& call) {
  ModelDoubts doubts{.stated = read_model_parts(call), .other_generators = {}};
  if (const Name* name = find_name(trimmed(call.text("MODEL")))) {
    doubts.is_loosely_named = name->shared;
  } else if (const std::optional<Model> line = read_model_line(call.text("MODEL"))) {
    doubts.stated.init = doubts.stated.init.value_or(line->init);
    doubts.stated.xorout = doubts.stated.xorout.value_or(line->xorout);
    doubts.stated.reflect = doubts.stated.reflect.value_or(line->reflect_in);
  } else {
    doubts.other_generators = other_generators(call.text("MODEL"), doubts.stated.convention);
  }
  return doubts;
}

Model read_model_of_polynomial(const Call& call) {
  ModelOptions options = read_model_parts(call);
  const Name* name = find_name(trimmed(call.text("POLY")));
  if (name != nullptr && name->model == nullptr) options.xorout = options.xorout.value_or(0);
  return read_model_in(call, "POLY", options, Doubt::warned_of).model;
}

bool is_loose_name(const Call& call) {
  const Name* name = find_name(trimmed(call.text("POLY")));
  return name != nullptr && (name->shared || name->model == nullptr);
}

bool names_other_frames(const Call& call) {
  const Name* name = find_name(trimmed(call.text("POLY")));
  if (const std::optional<Model> line = read_model_line(call.text("POLY"))) return !line->plain();
  if (name == nullptr) return false;
  if (name->model != nullptr && !name->shared) return !name->model->model.plain();
  return std::ranges::any_of(models_of(name->generator),
                             [](const KnownModel* known) { return !known->model.plain(); });
}

}  // namespace burstcode::commands
