// One command's arguments, read as the types that it needs. Each reader throws an InputError that
// names the option and what it allows.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "burstcode/output.h"
#include "cli/console.h"

namespace burstcode::cli {

using Arguments = std::map<std::string, std::string>;

class Invocation {
 public:
  Invocation(Arguments arguments, Console& console, Cluster* cluster)
      : arguments_(std::move(arguments)), console_(console), cluster_(cluster) {}

  [[nodiscard]] bool has(const std::string& name) const { return arguments_.contains(name); }
  [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = {}) const;

  /// Without the option, `otherwise`.
  [[nodiscard]] int number(const std::string& name, Range allowed, int otherwise = 0) const;

  /// A number of bits, or with a unit, of bytes.
  [[nodiscard]] std::int64_t bits(const std::string& name, Range allowed) const;
  [[nodiscard]] Range range(const std::string& name, Range allowed) const;
  [[nodiscard]] Format format() const;

  /// From --data-bits or --data-bytes. Refuses more than one of those and --n.
  [[nodiscard]] std::optional<std::int64_t> data_bits(std::int64_t most) const;

  /// POLY, which is echoed as it was understood.
  [[nodiscard]] Polynomial generator() const;

  /// POLY with its block length, --burst and --wrap.
  [[nodiscard]] Code code() const;

  /// From now on the first signal stops the search in good order.
  [[nodiscard]] SearchOptions search_options() const;

  /// `status`; or if the search did not finish, the signal's, after saying how to go on.
  [[nodiscard]] int conclude(bool complete, int status) const;

  [[nodiscard]] Console& console() const { return console_; }

 private:
  Arguments arguments_;
  Console& console_;
  Cluster* cluster_;
};

}  // namespace burstcode::cli
