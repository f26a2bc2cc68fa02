// One list of the models' names, their aliases, and the named generators.
#include "tools/standards/names.h"

#include <algorithm>

#include "burstcode/notation.h"
#include "common/system/text.h"

namespace burstcode {
namespace {

std::string key_of(std::string_view text) {
  return simplified(text, "+^(*");
}

const Name* find_in(const std::vector<Name>& names, std::string_view typed) {
  const auto found =
      std::ranges::find(names, key_of(typed), [](const Name& name) { return key_of(name.text); });
  return found == names.end() ? nullptr : &*found;
}

std::vector<Name> list_names() {
  std::vector<Name> names;
  for (const KnownModel& known : known_models()) {
    names.push_back({known.name, known.model.generator, &known});
    for (const std::string& alias : known.aliases)
      names.push_back({alias, known.model.generator, &known});
  }
  const std::pair<const char*, const char*> loose_names[] = {
      {"CCITT", "KERMIT"},      {"CRC-CCITT", "KERMIT"}, {"CRC-16-CCITT", "KERMIT"},
      {"CRC-16", "ARC"},        {"CRC-IBM", "ARC"},      {"CRC-16-IBM", "ARC"},
      {"CRC-8", "CRC-8"},       {"CRC-24", "CRC-24"},    {"CRC-64", "CRC-64"},
      {"CRC-64-ECMA", "CRC-64"}};
  for (const auto& [loose, usual] : loose_names)
    names.insert(names.begin(), {loose, find_in(names, usual)->generator});
  for (const KnownCode& code : known_codes())
    names.push_back({std::string(code.name), code.generator});
  return names;
}

const std::vector<Name>& all_names() {
  static const std::vector<Name> names = list_names();
  return names;
}

}  // namespace

const Name* find_name(std::string_view typed) {
  // Numbers are far more common than names in a file, and no name starts with a digit.
  if (typed.empty() || (typed.front() >= '0' && typed.front() <= '9')) return nullptr;
  return find_in(all_names(), typed);
}

std::string nearest_name(std::string_view typed) {
  std::vector<std::string> texts;
  for (const KnownCode& code : known_codes()) texts.emplace_back(code.name);
  for (const Name& name : all_names()) texts.push_back(name.text);
  return nearest(typed, texts);
}

std::vector<const KnownModel*> models_of(Polynomial generator) {
  std::vector<const KnownModel*> models;
  for (const KnownModel& known : known_models()) {
    if (known.model.generator == generator) models.push_back(&known);
  }
  return models;
}

}  // namespace burstcode
