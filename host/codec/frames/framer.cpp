// Frames, and the promise that a code must make before one is repaired.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "burstcode/errors.h"
#include "burstcode/frame.h"
#include "codec/frames/other_models.h"
#include "codec/frames/wire_bursts.h"
#include "math/reach.h"
#include "system/argument_names.h"

namespace burstcode {
namespace {

void require_length(const Model& model, std::int64_t length, std::int64_t least_data_bits) {
  if (length < model.width() + least_data_bits) {
    throw InputError(
        fmt::format("the frame is too short for data and {} check bits", model.width()));
  }
  if (length > max_length)
    throw InputError(fmt::format("the frame is longer than the limit of {} bits", max_length));
}

std::string describe_places(const Collision& collision) {
  if (collision.second.empty())
    return fmt::format("errors at bits {{{}}} leave no syndrome", fmt::join(collision.first, ", "));
  return fmt::format("errors at bits {{{}}} and at bits {{{}}} have the same syndrome",
                     fmt::join(collision.first, ", "), fmt::join(collision.second, ", "));
}

[[noreturn]] void refuse_burst(const Wire& wire, int burst, Collision collision) {
  for (Places* pattern : {&collision.first, &collision.second}) {
    for (std::int64_t& bit : *pattern) bit = wire.place(bit);
    std::ranges::sort(*pattern);
  }
  ScanProgress unwatched;
  const auto reaches = reaches_of(wire.model.generator, wire.length, unwatched);
  throw InputError(fmt::format(
      "{} cannot correct burst {} in a frame of {} bits: {}. The longest burst that it can is {}",
      to_hex(wire.model.generator), burst, wire.length, describe_places(collision),
      std::count(reaches.begin() + 1, reaches.end(), wire.length)));
}

void require_run(const Wire& wire, Range run) {
  if (run.first < 0 || run.first > run.last || run.last >= wire.length) {
    throw InputError(fmt::format("{} {}..{} is not inside the frame's bits, 0..{}",
                                 argument("--within"), run.first, run.last, wire.length - 1));
  }
  if (run.last - run.first >= wire.model.width()) {
    throw InputError(fmt::format("{} covers {} bits, and {} check bits can restore at most as many",
                                 argument("--within"), run.last - run.first + 1,
                                 wire.model.width()));
  }
}

}  // namespace

struct Framer::Tables {
  explicit Tables(const Model& model)
      : checker(model), syndromes(static_cast<double>((Uint128{1} << model.width()) - 1)) {}

  /// Throws unless the code corrects the burst at this length. It then does so at every shorter
  /// length, so the longest that is proved is remembered, and few frames need the verifier.
  void require_promise(const Wire& wire, int burst) const {
    const Polynomial generator = wire.model.generator;
    if (2 * burst <= wire.model.width()) {
      if (wire.length <= promised[burst]) return;
      const std::int64_t reach = reach_of(generator, burst, std::min(2 * wire.length, max_length));
      if (reach >= wire.length && holds({generator, {reach, burst, 1}})) {
        promised[burst] = reach;
        return;
      }
    }
    if (const auto collision = find_collision({generator, {wire.length, burst, 1}}))
      refuse_burst(wire, burst, *collision);
  }

  Checker checker;
  double syndromes;
  mutable std::array<std::atomic<std::int64_t>, max_degree / 2 + 1> promised{};
};

Framer::Framer(const Model& model) {
  validate(model);
  tables_ = std::make_shared<const Tables>(model);
}

const Model& Framer::model() const {
  return tables_->checker.model();
}

Frame Framer::frame(std::span<const std::uint8_t> data, std::int64_t length) const {
  const Wire wire{model(), length != 0 ? length : 8 * std::ssize(data) + model().width()};
  require_length(model(), wire.length, 0);
  const std::int64_t data_bits = wire.data_bits();
  if (std::ssize(data) != (data_bits + 7) / 8) {
    throw InputError(fmt::format("{} has {} data bits, which are {} bytes, not {}",
                                 setting("--n", length), data_bits, (data_bits + 7) / 8,
                                 data.size()));
  }
  Frame result{std::vector<std::uint8_t>((wire.length + 7) / 8), wire.length,
               tables_->checker.compute(data.data(), 0, data_bits)};
  const auto set = [&](std::int64_t place) { result.bytes[place / 8] |= wire.mask(place); };
  const std::int64_t whole_bytes = wire.data_start() % 8 == 0 ? data_bits / 8 : 0;
  std::copy_n(data.begin(), whole_bytes, result.bytes.begin() + wire.data_start() / 8);
  for (std::int64_t bit = 8 * whole_bytes; bit < 8 * std::ssize(data); ++bit) {
    if ((data[bit / 8] & wire.mask(bit)) == 0) continue;
    if (bit >= data_bits)
      throw InputError(fmt::format("bit {} of the data is set, but {} has only {} data bits", bit,
                                   setting("--n", length), data_bits));
    set(wire.data_start() + bit);
  }
  for (std::int64_t place = wire.check_start(); wire.is_check(place); ++place) {
    if (((result.check >> wire.check_bit(place)) & 1) != 0) set(place);
  }
  return result;
}

Repair Framer::repair(std::span<std::uint8_t> frame, const RepairOptions& options) const {
  const Wire wire{
      model(), options.length != 0 ? options.length : tables_->checker.usual_length(frame.size())};
  require_length(model(), wire.length, options.burst != 0 ? 1 : 0);
  if (wire.length > 8 * std::ssize(frame))
    throw InputError(fmt::format("the frame has {} bits, but {} is {}", 8 * frame.size(),
                                 argument("--n"), wire.length));
  if (options.burst < 0 || options.burst > max_length)
    throw InputError(argument("--burst") + " must be a number of bits");
  if (options.burst != 0 && options.within)
    throw InputError(
        fmt::format("give only one of {} and {}", argument("--burst"), argument("--within")));
  Repair result;
  result.length = wire.length;
  if (options.burst != 0) {
    tables_->require_promise(wire, options.burst);
    result.miscorrection =
        static_cast<double>(correctable_patterns({wire.length, options.burst, 1})) /
        tables_->syndromes;
  } else if (options.within) {
    require_run(wire, *options.within);
    const auto width = static_cast<int>(options.within->last - options.within->first + 1);
    result.spare_bits = model().width() - width;
    result.miscorrection = (std::ldexp(1.0, width) - 1) / tables_->syndromes;
  }
  result.remainder = tables_->checker.remainder(frame.data(), wire);
  if (result.remainder == 0) return result;

  const Polynomial syndrome = unreflected(model(), result.remainder);
  Fits fits;
  if (options.burst != 0) fits = bursts_with(wire, options.burst, syndrome);
  if (options.within) fits = fits_within(wire, *options.within, syndrome);
  result.in_doubt = fits.several;
  if (!fits.several) result.flipped = std::move(fits.pattern);
  result.status = result.flipped.empty() ? WordStatus::uncorrectable : WordStatus::corrected;
  for (const std::int64_t place : result.flipped) frame[place / 8] ^= wire.mask(place);
  return result;
}

std::vector<std::string> Framer::clean_under(std::span<const std::uint8_t> frame,
                                             std::int64_t length) const {
  return other_clean_models(tables_->checker, frame, length);
}

std::optional<std::string> Framer::doubt(std::int64_t length, int burst) const {
  if (is_straight(model()) || burst < 1) return std::nullopt;
  const Wire wire{model(), length};
  require_length(model(), length, 1);
  tables_->require_promise(wire, burst);
  const auto collision = colliding_bursts(wire, burst);
  if (!collision) return std::nullopt;
  return fmt::format(
      "as these check bits are sent, some bursts of up to {} bits are in doubt, and repair calls "
      "them uncorrectable: {}",
      burst, describe_places(*collision));
}

}  // namespace burstcode
