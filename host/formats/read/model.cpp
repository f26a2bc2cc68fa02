// From a name or a polynomial, and the options beside it, to a model.
#include "burstcode/model.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "formats/read/model_line.h"
#include "formats/read/spelling.h"
#include "tools/standards/names.h"

namespace burstcode {
namespace {

Model with_parts(Model model, const ModelOptions& options) {
  model.init = options.init.value_or(model.init);
  model.xorout = options.xorout.value_or(model.xorout);
  if (options.reflect) model.reflect_in = model.reflect_out = *options.reflect;
  if (options.check_order) model.check_order = options.check_order;
  model.check_first = model.check_first || options.check_first;
  // A final XOR that is given stands for the address, even if it is 0.
  model.mode_s = model.mode_s && !options.xorout;
  return model;
}

/// A name for a generator alone stands for one model if the options give every part in which the
/// generator's known models differ.
Model only_model_of(const Name& name, const ModelOptions& options) {
  std::vector<std::string_view> names;
  std::vector<Model> models;
  for (const KnownModel* known : models_of(name.generator)) {
    names.push_back(known->name);
    models.push_back(with_parts(known->model, options));
    models.back().length = 0;
  }
  if (std::ranges::count(models, models.at(0)) == std::ssize(models)) return models[0];
  throw InputError(fmt::format(
      "{} has several kinds of frame. Name one of {}; or give the parts in which they differ, of "
      "`init`, `xorout` and `reflect`; or for plain codewords, write {} with `width = {}`",
      name.text, fmt::join(names, ", "), to_hex(name.generator), degree(name.generator)));
}

}  // namespace

ModelReading read_model(std::string_view text, const ModelOptions& options, const NumberUse& use) {
  ModelReading reading;
  reading.model.generator = read_polynomial(text, options.convention, use).generator;
  if (const std::optional<Model> line = read_model_line(text)) {
    reading.model = *line;
  } else if (const Name* name = name_in(text); name != nullptr && name->model != nullptr) {
    reading = {name->model->model, name->model->name};
  } else if (name != nullptr) {
    reading.model = only_model_of(*name, options);
  }
  reading.model = with_parts(reading.model, options);
  validate(reading.model);
  return reading;
}

ModelReading read_model(std::string_view text, const ModelOptions& options) {
  return read_model(text, options, {.changes_data = true});
}

}  // namespace burstcode
