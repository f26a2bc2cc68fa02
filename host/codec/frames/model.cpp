// The limits of a model, and its description.
#include "burstcode/model.h"

#include <fmt/format.h>

#include "burstcode/code.h"
#include "burstcode/errors.h"
#include "codec/frames/wire.h"
#include "system/argument_names.h"

namespace burstcode {

void validate(const Model& model) {
  validate(Code{model.generator, {max_length, 1, 1}});
  for (const auto& [name, value] : {std::pair{"--init", model.init}, {"--xorout", model.xorout}}) {
    if (degree(value) >= model.width())
      throw InputError(fmt::format("{} {} is wider than the {} check bits", argument(name),
                                   to_hex(value), model.width()));
  }
  if (swaps_check_bytes(model) && model.width() % 8 != 0)
    throw InputError(fmt::format("{} cannot swap {} check bits, which are not whole bytes",
                                 argument("--check-order"), model.width()));
}

std::string describe(const Model& model) {
  const char* reflection = model.reflect_in && model.reflect_out ? ", reflected"
                           : model.reflect_in                    ? ", data reflected"
                           : model.reflect_out                   ? ", check value reflected"
                                                                 : "";
  return fmt::format("{}, init {}, xorout {}{}{}{}", to_hex(model.generator), to_hex(model.init),
                     to_hex(model.xorout), reflection,
                     swaps_check_bytes(model) ? ", check bytes swapped" : "",
                     model.check_first ? ", check bits first" : "");
}

}  // namespace burstcode
