// libcsv does the parsing.
#include "system/csv.h"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"
#include "system/text.h"

namespace burstcode {
namespace {

struct CsvState {
  Fields fields;
  bool complete = false;
};

}  // namespace

void require_short_line(std::size_t bytes, std::size_t line) {
  if (bytes <= max_code_line_bytes) return;
  throw InputError(
      fmt::format("line {} is longer than the limit of {} KiB, or has an unclosed quote", line,
                  max_code_line_bytes >> 10));
}

void read_csv(std::string_view text, char separator,
              const std::function<bool(std::size_t, const Fields&)>& each) {
  csv_parser parser;
  csv_init(&parser, 0);
  const std::unique_ptr<csv_parser, decltype(&csv_free)> owner(&parser, csv_free);
  csv_set_delim(&parser, separator);
  const auto on_field = [](void* data, std::size_t size, void* state) {
    static_cast<CsvState*>(state)->fields.emplace_back(
        size == 0 ? "" : trimmed({static_cast<char*>(data), size}));
  };
  const auto on_record = [](int, void* state) { static_cast<CsvState*>(state)->complete = true; };

  // The parser gets one line at a time, since it does not count them.
  CsvState state;
  std::size_t first_line = 1;
  std::size_t record_bytes = 0;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view content = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), content.size() + 1));
    if (record_bytes == 0 && trimmed(content).empty()) continue;
    if (record_bytes == 0) first_line = line;
    record_bytes += content.size() + 1;
    require_short_line(record_bytes, first_line);
    // The catalogue has a hundred thousand lines, and one with no quote needs no parser.
    if (line == first_line && content.find('"') == std::string_view::npos) {
      for (std::size_t start = 0, end = 0; start <= content.size(); start = end + 1) {
        end = std::min(content.find(separator, start), content.size());
        state.fields.emplace_back(trimmed(content.substr(start, end - start)));
      }
      state.complete = true;
    } else {
      csv_parse(&parser, content.data(), content.size(), on_field, on_record, &state);
      csv_parse(&parser, "\n", 1, on_field, on_record, &state);
    }
    if (!state.complete) continue;
    if (!each(first_line, state.fields)) return;
    state.fields.clear();
    state.complete = false;
    record_bytes = 0;
  }
  if (record_bytes > 0) throw InputError(fmt::format("line {} has an unclosed quote", first_line));
}

}  // namespace burstcode
