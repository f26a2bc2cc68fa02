// The limits of a model, and its description.
#include "burstcode/model.h"

#include <fmt/format.h>

#include "burstcode/code.h"
#include "burstcode/errors.h"
#include "common/math/residue.h"
#include "tools/codec/frames/checker.h"

namespace burstcode {

void require_check_value(const Model& model, const char* name, Polynomial value) {
  if (degree(value) < model.width()) return;
  throw InputError(fmt::format("{} {} is too wide: it is wider than the {} check bits", name,
                               to_hex(value), model.width()));
}

void validate(const Model& model) {
  // Each of its runs of places is solved on its own.
  constexpr std::int64_t max_parity_length = 1 << 10;
  validate(Code{model.generator, {max_length, 1, 1}});
  require_check_value(model, "`init`", model.init);
  require_check_value(model, "`xorout`", model.xorout);
  if (model.parity_bit && (model.width() == max_degree || model.length > max_parity_length))
    throw InputError(
        fmt::format("a model with a parity bit may have up to {} check bits and {} in all",
                    max_degree - 1, max_parity_length));
  if (swaps_check_bytes(model) && model.width() % 8 != 0)
    throw InputError(fmt::format(
        "`check_order` cannot swap {} check bits, which are not whole bytes", model.width()));
}

Polynomial check_offset(const Model& model, std::int64_t data_bits) {
  const Modulus<Polynomial> modulus(model.generator);
  return modulus.product(model.init, modulus.power_of_x(data_bits)) ^
         unreflected(model, model.xorout);
}

Polynomial catalogue_check(const Model& model) {
  const std::uint8_t digits[] = {'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  return Checker(model).compute(digits, 0, 8 * sizeof digits);
}

std::string model_line(const Model& model) {
  validate(model);
  return fmt::format(
      "width={0} poly=0x{2:0{1}x} init=0x{3:0{1}x} refin={4} refout={5} xorout=0x{6:0{1}x} "
      "check=0x{7:0{1}x}",
      model.width(), (model.width() + 3) / 4, model.generator ^ Polynomial{1} << model.width(),
      model.init, model.reflect_in, model.reflect_out, model.xorout, catalogue_check(model));
}

std::string describe(const Model& model) {
  const char* reflection = model.reflect_in && model.reflect_out ? ", reflected"
                           : model.reflect_in                    ? ", data reflected"
                           : model.reflect_out                   ? ", check value reflected"
                                                                 : "";
  return fmt::format(
      "{}, init {}, xorout {}{}{}{}{}{}", to_hex(model.generator), to_hex(model.init),
      to_hex(model.xorout), reflection, swaps_check_bytes(model) ? ", check bytes swapped" : "",
      model.check_first ? ", check bits first" : "", model.parity_bit ? ", and a parity bit" : "",
      has_mode_s_overlays(model) ? ", with addresses over the check bits" : "");
}

}  // namespace burstcode
