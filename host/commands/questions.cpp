// The options that only one or two commands have.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "burstcode/request.h"
#include "formats/read/quantity.h"
#include "system/text.h"

namespace burstcode {
namespace {

constexpr Range any_burst{1, max_table_burst};
constexpr Range any_guard{1, max_length - max_table_burst};

void tell_what_was_read(const Request& request, const CodeFile& file) {
  // These are this program's own, and follow from the other columns.
  const std::set<std::string> derived = {"best", "rate", "Gallager", "polynomial"};
  std::vector<std::string> names;
  for (const std::string& name : file.ignored_columns) names.push_back(quoted_text(name));
  if (!names.empty()) {
    request.note(
        std::ranges::includes(derived, file.ignored_columns) ? Severity::info : Severity::warning,
        fmt::format("these columns were ignored: {}", fmt::join(names, ", ")));
  }
  if (file.partial)
    request.note(Severity::warning,
                 "the file is marked as the result of a search that was stopped");
  std::set<std::string_view> told;
  for (const ClaimedCode& row : file.rows) {
    if (!row.warning.empty() && told.insert(row.warning).second)
      request.note(Severity::warning, row.place + ": " + row.warning);
  }
}

Channel channel_of(const Request& request) {
  const auto real = [&](const char* name, double otherwise = 0) {
    return request.has(name) ? read_real(name, request.text(name)) : otherwise;
  };
  const auto count = [&](const char* one, const char* other) {
    return (request.has(one) ? 1 : 0) + (request.has(other) ? 1 : 0);
  };
  const int chances = count("--to-bad", "--to-good");
  if (chances + count("--mean-burst", "--ber") != 2 || chances == 1)
    throw InputError("give the channel as --to-bad and --to-good, or as --mean-burst and --ber");
  const Channel given{real("--to-bad"), real("--to-good"), real("--error-bad", 0.5),
                      real("--error-good")};
  return chances == 2 ? given
                      : channel_from_bursts(real("--mean-burst"), real("--ber"), given.error_bad,
                                            given.error_good);
}

}  // namespace

Range Request::bursts() const {
  return range("--burst", any_burst);
}

Range Request::guards() const {
  return range("--guard", any_guard);
}

SearchQuery Request::search_query() const {
  SearchQuery query;
  Cell& cell = query.cell;
  const Sizes given = sizes();
  if (!given.length || !given.check_bits)
    throw InputError("search takes two of --n, --k and --check-bits");
  cell.length = *given.length;
  query.check_bits = *given.check_bits;
  cell.burst = number("--burst", {1, max_length});
  cell.wrap = number("--wrap", {1, cell.burst}, 1);
  query.cyclic_only = has("--cyclic");

  return query;
}

DesignQuery Request::design_query() const {
  DesignQuery query;
  const Sizes given = sizes();
  // A checkpoint names its job as it was asked.
  if (has("--n")) query.length = given.length;
  if (!has("--n")) query.data_bits = given.data_bits;
  query.check_bits = given.check_bits;
  if (has("--burst")) query.burst = number("--burst", {1, max_search_burst});
  if (has("--guard")) query.guard = bits("--guard", any_guard);
  query.detect = number("--detect", {1, max_search_burst});
  if (has("--time-limit")) query.time_limit = read_seconds("--time-limit", text("--time-limit"));
  query.wrap = number("--wrap", {1, query.burst.value_or(max_search_burst)}, 1);
  return query;
}

RepairOptions Request::repair_options(const Model& model) const {
  const Sizes given = sizes();
  if (given.check_bits.value_or(model.width()) != model.width())
    throw InputError(fmt::format("--n less --k is {}, but the model has {} check bits",
                                 given.check_bits.value_or(0), model.width()));
  RepairOptions options;
  options.length = given.length.value_or(given.data_bits ? *given.data_bits + model.width() : 0);
  options.burst = number("--burst", {1, max_length});
  if (has("--within")) options.within = range("--within", {0, max_length - 1});
  if (options.within && options.burst > 0)
    throw InputError("give only one of --burst and --within");
  return options;
}

Best Request::best(const SearchOptions& options) const {
  const int burst = number("--burst", any_burst);
  return burstcode::best(burst, bits("--guard", any_guard), options);
}

CheckReport Request::check(const OnFraction& on_fraction) const {
  const Code asked = code();
  const Model model = model_of_polynomial();
  std::optional<Claim> claim;
  if (has("--burst")) claim = Claim{asked.cell.burst, asked.cell.wrap};
  CheckReport report = burstcode::check(asked.generator, asked.cell.length, claim, on_fraction);
  const Framer framer(model);
  if (const auto doubt =
          framer.doubt(report.length, report.trade.empty() ? 0 : report.trade.front().cell.burst))
    note(Severity::warning, *doubt);
  return report;
}

Profile Request::profile(const OnFraction& on_fraction) const {
  const Polynomial polynomial = generator();
  const std::int64_t limit = has("--max-n")
                                 ? bits("--max-n", {degree(polynomial) + 1, max_profile_length})
                                 : default_profile_length;
  return burstcode::profile(polynomial, limit, on_fraction);
}

VerifyReport Request::verify(CodeFile file, const SearchOptions& options) const {
  if (has("--checkpoint") && !has("--optimal")) throw InputError("--checkpoint needs --optimal");
  tell_what_was_read(*this, file);
  VerifyReport report{std::move(file), {}, has("--optimal")};
  report.verification = verify_rows(report.file.rows, report.optimal, options);
  return report;
}

ChannelReport Request::channel() const {
  const Channel given = channel_of(*this);
  if (has("--max-failure")) {
    if (has("--n") || has("--burst") || has("--wrap"))
      throw InputError(
          "--max-failure goes through the catalogue, and takes no --n, --burst or --wrap");
    return choose_codes(given, read_real("--max-failure", text("--max-failure")),
                        number("--count", {1, 1000}, 5));
  }
  if (!has("--n") || !has("--burst") || has("--count"))
    throw InputError("give --n and --burst, or else --max-failure and perhaps --count");
  const int burst = number("--burst", {1, max_channel_burst});
  return judge_cell(given, {bits("--n", {2, max_length}), burst, number("--wrap", {1, burst}, 1)});
}

}  // namespace burstcode
