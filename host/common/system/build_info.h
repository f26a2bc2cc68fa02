// Where this build came from.
#pragma once

#include <string_view>

namespace burstcode {

/// The git commit, with "-modified" after it if tracked files had changes. It is empty if the
/// source did not come with one.
std::string_view source_commit();

/// Such as "GNU 12.2.0".
std::string_view compiler_name();

}  // namespace burstcode
