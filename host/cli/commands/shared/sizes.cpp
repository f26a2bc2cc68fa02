// Reads the sizes, and checks that they agree.
#include "cli/commands/shared/sizes.h"

#include <fmt/format.h>

#include "burstcode/errors.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode::commands {

Options block_options() {
  return {length_option,
          {"--k", "K", "The message length, likewise"},
          {"--data-bits", "K", "The same as --k"},
          {"--data-bytes", "K", "The message length in bytes"}};
}

Sizes read_sizes(const Call& call) {
  call.allow_only_one_of({"--k", "--data-bits", "--data-bytes"});
  Sizes sizes;
  if (call.has("--n")) sizes.length = call.bits("--n", {2, max_length});
  for (const auto& [name, bits_each] :
       {std::pair{"--k", 1}, {"--data-bits", 1}, {"--data-bytes", 8}}) {
    if (call.has(name))
      sizes.data_bits = read_length(marked(name), call.text(name), {1, max_length - 1}, bits_each);
  }
  if (call.has("--check-bits"))
    sizes.check_bits = static_cast<int>(call.bits("--check-bits", {1, max_degree}));
  if (sizes.length && sizes.data_bits) {
    const std::int64_t difference = *sizes.length - *sizes.data_bits;
    if (difference < 1 || difference > max_degree ||
        sizes.check_bits.value_or(difference) != difference) {
      throw InputError(fmt::format("`--n` less `--k` is {}, but the check bits must be {}",
                                   difference,
                                   sizes.check_bits ? std::to_string(*sizes.check_bits)
                                                    : fmt::format("from 1 to {}", max_degree)));
    }
    sizes.check_bits = static_cast<int>(difference);
  }
  if (sizes.check_bits && sizes.data_bits) sizes.length = *sizes.data_bits + *sizes.check_bits;
  if (sizes.length && sizes.check_bits && *sizes.check_bits >= *sizes.length)
    throw InputError("`--check-bits` must be less than `--n`");
  return sizes;
}

}  // namespace burstcode::commands
