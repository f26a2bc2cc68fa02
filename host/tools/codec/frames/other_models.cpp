// The known models' tables are made when the first frame fails, and kept.
#include "tools/codec/frames/other_models.h"

#include <deque>

namespace burstcode {
namespace {

/// Models with fewer check bits than this are not suggested, since they would fit too many frames
/// by chance.
constexpr int telling_width = 16;

const std::deque<Checker>& known_checkers() {
  static const std::deque<Checker> checkers = [] {
    std::deque<Checker> all;
    for (const KnownModel& known : known_models()) all.emplace_back(known.model);
    return all;
  }();
  return checkers;
}

Model with_check_bytes_swapped(Model model) {
  const bool little =
      model.check_order ? model.check_order == CheckOrder::little : model.reflect_in;
  model.check_order = little ? CheckOrder::big : CheckOrder::little;
  return model;
}

std::string swap_of(const Model& model) {
  const bool big = with_check_bytes_swapped(model).check_order == CheckOrder::big;
  return std::string("its check bytes swapped (`check_order = ") + (big ? "big`)" : "little`)");
}

Model with_other_reflection(Model model) {
  model.reflect_in = model.reflect_out = !model.reflect_in;
  model.check_order.reset();
  return model;
}

Polynomial with_bytes_swapped(Polynomial value, int width) {
  Polynomial swapped = 0;
  for (int bit = 0; bit < width; bit += 8) swapped = (swapped << 8) | ((value >> bit) & 0xFF);
  return swapped;
}

/// A frame as it came, with its check value if that is kept apart.
struct Received {
  std::span<const std::uint8_t> bytes;
  std::int64_t length;
  std::optional<Polynomial> check;

  [[nodiscard]] bool is_clean(const Checker& checker, bool swapped = false) const {
    const int width = checker.model().width();
    if (swapped && (width == 8 || width % 8 != 0)) return false;
    const Model model = swapped ? with_check_bytes_swapped(checker.model()) : checker.model();
    const std::int64_t bits = 8 * std::ssize(bytes);
    if (check) {
      const Wire wire{model, length != 0 ? length : checker.length_with(bytes.size())};
      if (wire.data_bits() < 0 || wire.data_bits() > bits) return false;
      const Polynomial value = checker.compute(bytes.data(), 0, wire.data_bits());
      return (swapped ? with_bytes_swapped(value, width) : value) == *check;
    }
    const Wire wire{model, length != 0 ? length : checker.usual_length(bytes.size())};
    return wire.length > width && wire.length <= bits &&
           (model.length == 0 || wire.length == model.length) &&
           checker.remainder(bytes.data(), wire) == 0 && !fails_parity(bytes.data(), wire);
  }
};

}  // namespace

std::vector<std::string> likeliest_of(const std::vector<OtherModel>& models) {
  std::vector<std::string> names;
  for (const OtherModel& other : models) {
    if (other.kind == models.front().kind) names.push_back(other.name);
  }
  return names;
}

bool is_near(const Model& other, const Model& given, const ModelOptions& stated) {
  const bool is_same_protocol = given.length != 0 && other.length == given.length;
  return other.generator == given.generator &&
         (given.width() >= telling_width || is_same_protocol) &&
         (!stated.init || other.init == given.init) &&
         (!stated.xorout || other.xorout == given.xorout) &&
         (!stated.reflect || other.reflect_in == given.reflect_in) &&
         (!stated.check_order || swaps_check_bytes(other) == swaps_check_bytes(given)) &&
         (!stated.check_first || other.check_first);
}

OtherModels::OtherModels(const Checker& tried)
    : tried_(tried), reflected_(with_other_reflection(tried.model())) {}

std::vector<OtherModel> OtherModels::clean(std::span<const std::uint8_t> frame, std::int64_t length,
                                           std::optional<Polynomial> check) const {
  const Received received{frame, length, check};
  const Model& tried = tried_.model();
  std::vector<OtherModel> found;
  if (received.is_clean(tried_, true))
    found.push_back({OtherModel::swapped, "this model with " + swap_of(tried),
                     with_check_bytes_swapped(tried)});
  auto checker = known_checkers().begin();
  for (const KnownModel& known : known_models()) {
    const Model& model = known.model;
    const Checker& own = *checker++;
    const bool telling =
        model.width() == tried.width() || (model.width() >= telling_width && !check);
    if (!telling || model == tried) continue;
    if (received.is_clean(own)) {
      found.push_back({OtherModel::known, known.name, model});
    } else if (model.generator == tried.generator && received.is_clean(own, true)) {
      found.push_back({OtherModel::known, known.name + " with " + swap_of(model), std::nullopt});
    }
  }
  if (tried.width() >= telling_width && received.is_clean(reflected_)) {
    found.push_back(
        {OtherModel::reflected,
         tried.reflect_in ? "this model with `reflect = false`" : "this model with `reflect`",
         reflected_.model()});
  }
  return found;
}

}  // namespace burstcode
