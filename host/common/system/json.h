// The one writer of JSON. nlohmann-json holds the trees, and does all reading.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

using Json = nlohmann::ordered_json;

/// JSON has integers of any size, but nlohmann-json stops at 64 bits. A larger one is held as the
/// library's binary type, which nothing else here uses, and JsonWriter writes it as a number.
Json whole_number(Uint128 value);

/// Writes JSON as it comes, since a list of millions of codes cannot be held as a tree.
class JsonWriter {
 public:
  enum Layout { compact, lines };

  /// `bracket` is { or [.
  void open(char bracket, Layout layout);
  void close();

  /// The name of the next value, in an object.
  JsonWriter& key(std::string_view name);
  void value(const Json& value, Layout layout = compact);

  /// Gives what has been written since the last call.
  std::string take() { return std::exchange(text_, {}); }

 private:
  struct Level {
    char closing;
    Layout layout;
    bool is_empty = true;
  };

  void start_item();
  void break_line(Layout layout);
  void add_string(std::string_view text);

  std::string text_;
  std::vector<Level> levels_;
  bool after_key_ = false;
};

std::string dump(const Json& value, JsonWriter::Layout layout = JsonWriter::compact);

bool is_utf8(const std::string& text);

}  // namespace burstcode
