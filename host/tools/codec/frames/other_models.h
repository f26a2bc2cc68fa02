// The mistake that people make most: a good frame, checked under the wrong model.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "burstcode/frame.h"
#include "tools/codec/frames/checker.h"

namespace burstcode {

struct OtherModel {
  enum Kind { swapped, known, reflected };  ///< The likeliest mistake comes first.

  Kind kind;
  std::string name;
  std::optional<Model> model;  ///< Left out if it takes two mistakes, and so is never near.
};

/// The names of those of the likeliest kind.
std::vector<std::string> likeliest_of(const std::vector<OtherModel>& models);

/// Whether a frame that is clean under `other` is more likely good than damaged. A part of the
/// given model that the user has stated is in no doubt.
bool is_near(const Model& other, const Model& given, const ModelOptions& stated);

class OtherModels {
 public:
  /// The checker must outlive this.
  explicit OtherModels(const Checker& tried);

  /// Those under which the frame is clean, or its data has `check` if that is kept apart. They come
  /// in the order of their kinds.
  [[nodiscard]] std::vector<OtherModel> clean(std::span<const std::uint8_t> frame,
                                              std::int64_t length,
                                              std::optional<Polynomial> check) const;

 private:
  const Checker& tried_;
  Checker reflected_;  ///< The same model, with its bytes sent the other way round.
};

}  // namespace burstcode
