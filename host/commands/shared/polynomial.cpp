// Passes the text to the readers of polynomials and models, and passes their warnings on.
#include "commands/shared/polynomial.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "commands/shared/sizes.h"
#include "formats/read/quantity.h"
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

}  // namespace

Options polynomial_options() {
  return with_convention(
      {"POLY", "POLY", "The generator: 0x5B9, 'x^3+x+1', '[3,1,0]', or a name such as CRC-32"});
}

Options named_model_options() {
  return with_convention(
      {"MODEL", "MODEL", "A name such as CRC-16/MODBUS or RDS-A, or a polynomial"});
}

Options model_part_options() {
  return {{"--init", "VALUE", "The initial value, as the CRC catalogues give it"},
          {"--xorout", "VALUE", "The final XOR or offset word, likewise"},
          flag("--reflect", "Each byte is sent from its lowest bit up"),
          flag("--no-reflect", "It is not, whatever the model says"),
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
      throw InputError(fmt::format("{} and {} are both the degree, and differ", argument("--width"),
                                   argument("--check-bits")));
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
  if (!reading.warning.empty()) call.note(Severity::warning, reading.warning);
  return reading.generator;
}

Code read_code(const Call& call) {
  Code code{read_generator(call), {}};
  const Sizes given = read_sizes(call);
  if (!given.length && !given.data_bits) {
    throw InputError(fmt::format("give the length with {}, {} or {}", argument("--n"),
                                 argument("--k"), argument("--data-bytes")));
  }
  if (given.check_bits && *given.check_bits != code.check_bits()) {
    throw InputError(fmt::format(
        "{} is {}, but the polynomial has degree {}; if its top term was left out, add {}",
        length_less_data(), *given.check_bits, code.check_bits(),
        setting("--width", *given.check_bits)));
  }
  code.cell.length = given.length.value_or(given.data_bits.value_or(0) + code.check_bits());
  if (code.data_bits() < 1) {
    throw InputError(
        fmt::format("{} must be more than the degree, {}", argument("--n"), code.check_bits()));
  }
  if (call.has("--wrap") && !call.has("--burst"))
    throw InputError(argument("--wrap") + " needs " + argument("--burst"));
  code.cell.burst = call.number("--burst", {1, max_length}, 1);
  code.cell.wrap = call.number("--wrap", {1, code.cell.burst}, 1);
  return code;
}

ModelOptions read_model_parts(const Call& call) {
  ModelOptions options;
  options.convention = read_convention(call);
  if (call.has("--init")) options.init = read_value(argument("--init"), call.text("--init"));
  if (call.has("--xorout"))
    options.xorout = read_value(argument("--xorout"), call.text("--xorout"));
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

Model read_named_model(const Call& call, const std::string& name) {
  const ModelReading reading = read_model(call.text(name), read_model_parts(call));
  call.note(Severity::info,
            fmt::format("read as {}: {}", reading.name.empty() ? "a polynomial" : reading.name,
                        describe(reading.model)));
  if (!reading.warning.empty()) call.note(Severity::warning, reading.warning);
  return reading.model;
}

Model read_model_of_polynomial(const Call& call) {
  ModelOptions options = read_model_parts(call);
  const Name* name = find_name(trimmed(call.text("POLY")));
  if (name != nullptr && name->model == nullptr) options.xorout = options.xorout.value_or(0);
  return read_model(call.text("POLY"), options).model;
}

bool names_other_frames(const Call& call) {
  const Name* name = find_name(trimmed(call.text("POLY")));
  if (name == nullptr) return false;
  if (name->model != nullptr && !name->shared) return !name->model->model.plain();
  return std::ranges::any_of(models_of(name->generator),
                             [](const KnownModel* known) { return !known->model.plain(); });
}

}  // namespace burstcode::commands
