// The known models' tables are made when the first frame fails, and kept.
#include "codec/frames/other_models.h"

#include <utility>
#include "codec/frames/checker.h"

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

bool is_clean(const Checker& checker, std::span<const std::uint8_t> frame, std::int64_t length,
              const Model& placing) {
  if (length == 0) length = checker.usual_length(frame.size());
  const Wire wire{placing, length};
  return length > placing.width() && length <= 8 * std::ssize(frame) &&
         (placing.length == 0 || length == placing.length) &&
         checker.remainder(frame.data(), wire) == 0 && !fails_parity(frame.data(), wire);
}

Model with_check_bytes_swapped(Model model) {
  const bool little =
      model.check_order ? model.check_order == CheckOrder::little : model.reflect_in;
  model.check_order = little ? CheckOrder::big : CheckOrder::little;
  return model;
}

bool is_clean_swapped(const Checker& checker, std::span<const std::uint8_t> frame,
                      std::int64_t length) {
  const Model& model = checker.model();
  return model.width() > 8 && model.width() % 8 == 0 &&
         is_clean(checker, frame, length, with_check_bytes_swapped(model));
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

std::string other_reflection_of(const Model& model) {
  return model.reflect_in ? "this model with `reflect = false`" : "this model with `reflect`";
}

bool agrees_with(const Model& model, const Model& given, const ModelOptions& stated) {
  return (!stated.init || model.init == given.init) &&
         (!stated.xorout || model.xorout == given.xorout) &&
         (!stated.reflect || model.reflect_in == given.reflect_in) &&
         (!stated.check_order || swaps_check_bytes(model) == swaps_check_bytes(given)) &&
         (!stated.check_first || model.check_first);
}

Polynomial with_bytes_swapped(Polynomial value, int width) {
  Polynomial swapped = 0;
  for (int bit = 0; bit < width; bit += 8) swapped = (swapped << 8) | ((value >> bit) & 0xFF);
  return swapped;
}

}  // namespace

NearModels::NearModels(const Model& given, const ModelOptions& stated) {
  const auto add = [&](std::string name, const Model& model, bool swaps_value = false) {
    if (model != given && agrees_with(model, given, stated))
      models_.push_back({std::move(name), Checker(model), swaps_value});
  };
  const bool telling = given.width() >= telling_width;
  for (const KnownModel& known : known_models()) {
    const Model& model = known.model;
    const bool same_protocol = given.length != 0 && model.length == given.length;
    if (model.generator == given.generator && (telling || same_protocol)) add(known.name, model);
  }
  if (!telling) return;
  add(other_reflection_of(given), with_other_reflection(given));
  if (given.width() % 8 == 0)
    add("this model with " + swap_of(given), with_check_bytes_swapped(given), true);
}

const std::string* NearModels::clean(std::span<const std::uint8_t> frame,
                                     const RepairOptions& options) const {
  for (const auto& [name, checker, swaps_value] : models_) {
    const Model& model = checker.model();
    if (!options.check) {
      if (is_clean(checker, frame, options.length, model)) return &name;
      continue;
    }
    const Wire wire{model,
                    options.length != 0 ? options.length : checker.length_with(frame.size())};
    if (wire.data_bits() < 0 || wire.data_bits() > 8 * std::ssize(frame)) continue;
    const Polynomial value = checker.compute(frame.data(), 0, wire.data_bits());
    if ((swaps_value ? with_bytes_swapped(value, model.width()) : value) == *options.check)
      return &name;
  }
  return nullptr;
}

OtherModels::OtherModels(const Checker& tried)
    : tried_(tried), reflected_(with_other_reflection(tried.model())) {}

std::vector<std::string> OtherModels::giving_check(std::span<const std::uint8_t> data,
                                                   Polynomial check, std::int64_t length) const {
  const Model& tried = tried_.model();
  const Wire wire{tried, length != 0 ? length : tried_.length_with(data.size())};
  std::vector<std::string> names;
  if (wire.data_bits() < 0 || wire.data_bits() > 8 * std::ssize(data)) return names;
  auto checker = known_checkers().begin();
  for (const KnownModel& known : known_models()) {
    const Checker& own = *checker++;
    if (known.model.width() == tried.width() && known.model != tried &&
        own.compute(data.data(), 0, wire.data_bits()) == check)
      names.push_back(known.name);
  }
  return names;
}

std::vector<std::string> OtherModels::clean(std::span<const std::uint8_t> frame,
                                            std::int64_t length) const {
  const Model& tried = tried_.model();
  std::vector<std::string> names;
  if (is_clean_swapped(tried_, frame, length)) return {"this model with " + swap_of(tried)};
  auto checker = known_checkers().begin();
  for (const KnownModel& known : known_models()) {
    const Model& model = known.model;
    const bool telling = model.width() >= telling_width || model.width() == tried.width();
    const Checker& own = *checker++;
    if (!telling || model == tried) continue;
    if (is_clean(own, frame, length, model)) {
      names.push_back(known.name);
    } else if (model.generator == tried.generator && is_clean_swapped(own, frame, length)) {
      names.push_back(known.name + " with " + swap_of(model));
    }
  }
  if (names.empty() && tried.width() >= telling_width &&
      is_clean(reflected_, frame, length, reflected_.model()))
    names.push_back(other_reflection_of(tried));
  return names;
}

}  // namespace burstcode
