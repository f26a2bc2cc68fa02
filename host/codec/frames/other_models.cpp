// The known models' tables are made when the first frame fails, and kept.
#include "codec/frames/other_models.h"

#include <deque>

#include "codec/frames/checker.h"
#include "system/argument_names.h"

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
  return length > checker.model().width() && length <= 8 * std::ssize(frame) &&
         checker.remainder(frame.data(), {placing, length}) == 0;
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
  return "its check bytes swapped (" + setting("--check-order", big ? "big" : "little") + ")";
}

}  // namespace

std::vector<std::string> other_clean_models(const Checker& failed,
                                            std::span<const std::uint8_t> frame,
                                            std::int64_t length) {
  const Model& tried = failed.model();
  std::vector<std::string> names;
  if (is_clean_swapped(failed, frame, length)) return {"this model with " + swap_of(tried)};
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
  return names;
}

}  // namespace burstcode
