// From the name that a user typed to a generator, and to the models that it may mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "burstcode/model.h"

namespace burstcode {

struct Name {
  std::string text;
  Polynomial generator = 0;
  const KnownModel* model = nullptr;  ///< Null if people use it for several of the generator's.
};

/// Letter case, hyphens and slashes do not matter. Null if it is no name.
const Name* find_name(std::string_view typed);

/// The CRC catalogue's two models of CAN FD differ from the standard's in one bit of the initial
/// value, so they would "correct" every good frame.
inline bool is_early_can_fd(const Name& name) {
  return name.text.ends_with("/CAN-FD");
}

/// Empty if no name is near.
std::string nearest_name(std::string_view typed);

std::vector<const KnownModel*> models_of(Polynomial generator);

}  // namespace burstcode
