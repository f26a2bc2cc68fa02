// From a name or a polynomial, and the options beside it, to a model.
#include "burstcode/model.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "burstcode/errors.h"
#include "formats/read/model_line.h"
#include "standards/names.h"
#include "system/text.h"

namespace burstcode {
namespace {

std::string names_of_models(Polynomial generator) {
  std::vector<std::string_view> names;
  for (const KnownModel* known : models_of(generator)) names.push_back(known->name);
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace

ModelReading read_model(std::string_view text, const ModelOptions& options) {
  const Reading polynomial = read_polynomial(text, options.convention);
  ModelReading reading{{}, {}, polynomial.warning};
  Model& model = reading.model;
  model.generator = polynomial.generator;
  const Name* name = find_name(trimmed(text));
  if (const std::optional<Model> line = read_model_line(text)) {
    model = *line;
  } else if (name != nullptr && name->model != nullptr) {
    model = name->model->model;
    reading.name = name->model->name;
    if (name->shared) {
      reading.warning =
          fmt::format("people use the name {} for several models. It was taken as {}, of: {}",
                      name->text, reading.name, names_of_models(model.generator));
    }
  } else if (name != nullptr && !options.xorout && !models_of(model.generator).empty()) {
    throw InputError(fmt::format("{} has several kinds of frame; name one of {}", name->text,
                                 names_of_models(model.generator)));
  }
  model.init = options.init.value_or(model.init);
  model.xorout = options.xorout.value_or(model.xorout);
  if (options.reflect) model.reflect_in = model.reflect_out = *options.reflect;
  if (options.check_order) model.check_order = options.check_order;
  model.check_first = model.check_first || options.check_first;
  // A final XOR that is given stands for the address, even if it is 0.
  model.mode_s = model.mode_s && !options.xorout;
  validate(model);
  return reading;
}

}  // namespace burstcode
