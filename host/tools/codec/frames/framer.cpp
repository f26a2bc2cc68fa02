// Frames, and the promise that a code must make before one is repaired.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "burstcode/errors.h"
#include "burstcode/frame.h"
#include "searcher/lattice/math/reach.h"
#include "tools/codec/frames/damage.h"
#include "tools/codec/frames/mode_s.h"
#include "tools/codec/frames/other_models.h"
#include "tools/codec/frames/wire_scan.h"

namespace burstcode {
namespace {

void require_length(const Model& model, std::int64_t length) {
  if (length < model.width()) {
    throw InputError(fmt::format("the frame is too short for {} check bits", model.width()));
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

[[noreturn]] void refuse_burst(const Wire& wire, int burst) {
  ScanProgress unwatched;
  const int longest = longest_burst_on(wire, unwatched);
  throw InputError(
      fmt::format("{} cannot correct burst {} in a frame of {} bits: {}. The longest burst that it "
                  "can is {}; with `if_unique`, a longer one is repaired where only one fits",
                  to_hex(wire.model.generator), burst, wire.length,
                  describe_places(witness_against(wire, burst, longest, unwatched)), longest));
}

void flip(std::span<std::uint8_t> frame, const Wire& wire, std::int64_t place) {
  frame[place / 8] ^= wire.mask(place);
}

/// The check bits must be zero.
void put_check(std::span<std::uint8_t> frame, const Wire& wire, Polynomial check) {
  for (std::int64_t place = wire.check_start(); wire.is_check(place); ++place) {
    if (((check >> wire.check_bit(place)) & 1) != 0) flip(frame, wire, place);
  }
  if (fails_parity(frame.data(), wire)) flip(frame, wire, wire.length - 1);
}

void take_fits(Fits fits, Repair& result) {
  result.more_candidates = fits.lightest_left_out().has_value();
  std::vector<Places>& patterns = fits.patterns();
  result.in_doubt = patterns.size() > 1 || result.more_candidates;
  if (result.in_doubt) {
    result.candidates = std::move(patterns);
  } else if (!patterns.empty()) {
    result.flipped = std::move(patterns.front());
  }
  const bool has_spare_bits = result.spare_bits != 0 && result.miscorrection < 1;
  result.status = result.flipped.empty() ? WordStatus::uncorrectable
                  : has_spare_bits       ? WordStatus::corrected
                                         : WordStatus::unconfirmed;
}

}  // namespace

struct Framer::Tables {
  explicit Tables(const Model& model) : checker(model), others(checker) {}

  /// Throws unless the code corrects the burst at this length. It then does so at every shorter
  /// length, so the longest that is proved is remembered, and few frames need the verifier.
  void require_promise(const Wire& wire, int burst) const {
    const Polynomial generator = wire.model.generator;
    const std::int64_t length = wire.data_bits() + wire.model.width();
    if (wire.data_bits() == 0) return;
    if (2 * burst <= wire.model.width()) {
      if (length <= promised[burst]) return;
      const std::int64_t reach = reach_of(generator, burst, std::min(2 * length, max_length));
      if (reach >= length && holds({generator, {reach, burst, 1}})) {
        promised[burst] = reach;
        return;
      }
    }
    // In another order, or with a parity bit, the frame may correct what the codeword does not.
    ScanProgress unwatched;
    if (!wire.is_straight() && !collision_on_wire(wire, burst, unwatched)) return;
    if (!holds({generator, {length, burst, 1}})) refuse_burst(wire, burst);
  }

  [[nodiscard]] Repair repair(std::span<std::uint8_t> frame, const Wire& wire,
                              const RepairOptions& options) const {
    const Damage damage(wire, options);
    if (options.burst != 0 && !options.if_unique) require_promise(wire, options.burst);
    const bool is_mode_s = mode_s::applies_to(wire);
    const int hidden_bits = is_mode_s ? mode_s::hidden_bits(wire) : 0;
    Repair result;
    result.length = wire.length;
    result.miscorrection =
        std::min(std::ldexp(damage.patterns(), hidden_bits) / wire.syndromes(), 1.0);
    result.spare_bits = damage.spare_bits();
    if (result.spare_bits) result.spare_bits = std::max(*result.spare_bits - hidden_bits, 0);
    result.remainder = checker.remainder(frame.data(), wire);
    if (is_mode_s) result.overlay = mode_s::overlay_of(frame[0], wire, result.remainder);
    const Polynomial syndrome =
        unreflected(wire.model, result.remainder) |
        (Polynomial{fails_parity(frame.data(), wire)} << wire.model.width());
    if (syndrome != 0 && result.overlay && result.overlay->kind == Overlay::address)
      result.status = WordStatus::unconfirmed;
    if (syndrome == 0 || result.overlay) return result;

    Fits fits;
    if (is_mode_s) {
      fits = mode_s::fits(damage, frame[0], wire, syndrome);
    } else {
      damage.add_fits(syndrome, fits);
    }
    take_fits(std::move(fits), result);
    for (const std::int64_t place : result.flipped) flip(frame, wire, place);
    if (hidden_bits > 0 && !result.flipped.empty())
      result.overlay = mode_s::overlay_of(frame[0], wire, checker.remainder(frame.data(), wire));
    return result;
  }

  /// Joins the data and its check value into a frame, and repairs that.
  [[nodiscard]] Repair repair_apart(std::span<std::uint8_t> data, const RepairOptions& options,
                                    Polynomial check) const {
    Model joined = checker.model();
    require_check_value(joined, "`check`", check);
    const Wire sent{checker.model(),
                    options.length != 0 ? options.length : checker.length_with(data.size())};
    joined.check_first = joined.parity_bit = false;
    const Wire wire{joined, sent.data_bits() + joined.width()};
    require_length(joined, wire.length);
    if (wire.data_bits() > 8 * std::ssize(data))
      throw InputError(fmt::format("the data has {} bits, but `length = {}` needs {}",
                                   8 * data.size(), options.length, wire.data_bits()));
    std::vector<std::uint8_t> frame(bytes_for(wire.length));
    std::copy_n(data.begin(), bytes_for(wire.data_bits()), frame.begin());
    for (std::int64_t place = wire.data_bits(); place % 8 != 0; ++place)
      frame[place / 8] &= ~wire.mask(place);
    put_check(frame, wire, check);
    Repair result = repair(frame, wire, options);
    for (const std::int64_t place : result.flipped) {
      if (wire.is_check(place)) check ^= Polynomial{1} << wire.check_bit(place);
      if (!wire.is_check(place)) flip(data, wire, place);
    }
    result.check = check;
    return result;
  }

  Checker checker;
  OtherModels others;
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
  const Wire wire{model(), length != 0 ? length : tables_->checker.length_with(data.size())};
  require_length(model(), wire.length);
  const std::int64_t data_bits = wire.data_bits();
  if (std::ssize(data) != (data_bits + 7) / 8) {
    throw InputError(fmt::format("`length = {}` has {} data bits, which are {} bytes, not {}",
                                 length, data_bits, (data_bits + 7) / 8, data.size()));
  }
  Frame result{std::vector<std::uint8_t>((wire.length + 7) / 8), wire.length,
               tables_->checker.compute(data.data(), 0, data_bits)};
  const std::int64_t whole_bytes = wire.data_start() % 8 == 0 ? data_bits / 8 : 0;
  std::copy_n(data.begin(), whole_bytes, result.bytes.begin() + wire.data_start() / 8);
  for (std::int64_t bit = 8 * whole_bytes; bit < 8 * std::ssize(data); ++bit) {
    if ((data[bit / 8] & wire.mask(bit)) == 0) continue;
    if (bit >= data_bits)
      throw InputError(fmt::format("bit {} of the data is set, but {} has only {} data bits", bit,
                                   length == 0 ? "the model" : fmt::format("`length = {}`", length),
                                   data_bits));
    flip(result.bytes, wire, wire.data_start() + bit);
  }
  put_check(result.bytes, wire, result.check);
  return result;
}

Repair Framer::repair(std::span<std::uint8_t> frame, const RepairOptions& options) const {
  if (options.check) return tables_->repair_apart(frame, options, *options.check);
  const Wire wire{
      model(), options.length != 0 ? options.length : tables_->checker.usual_length(frame.size())};
  require_length(model(), wire.length);
  if (wire.length > 8 * std::ssize(frame))
    throw InputError(
        fmt::format("the frame has {} bits, but `length` is {}", 8 * frame.size(), wire.length));
  return tables_->repair(frame, wire, options);
}

std::vector<std::string> Framer::clean_under(std::span<const std::uint8_t> frame,
                                             std::int64_t length) const {
  std::vector<std::string> names = likeliest_of(tables_->others.clean(frame, length, {}));
  for (std::string& name : names) std::erase(name, '`');
  return names;
}

std::vector<std::string> Framer::giving_check(std::span<const std::uint8_t> data, Polynomial check,
                                              std::int64_t length) const {
  std::vector<std::string> names = likeliest_of(tables_->others.clean(data, length, check));
  for (std::string& name : names) std::erase(name, '`');
  return names;
}

std::optional<std::string> Framer::doubt(std::int64_t length, int burst) const {
  if (is_straight(model()) || burst < 1) return std::nullopt;
  const Wire wire{model(), length};
  require_length(model(), length);
  tables_->require_promise(wire, burst);
  ScanProgress unwatched;
  const auto collision = collision_over_check_bits(wire, burst, burst, unwatched);
  if (!collision) return std::nullopt;
  return fmt::format(
      "as these check bits are sent, some bursts of up to {} bits are in doubt, and repair calls "
      "them uncorrectable: {}",
      burst, describe_places(*collision));
}

}  // namespace burstcode
