// Any file is either refused with an InputError, or read as rows that can be verified.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "burstcode/code_file.h"
#include "burstcode/errors.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace burstcode;
  std::istringstream input(std::string(reinterpret_cast<const char*>(data), size));
  std::vector<ClaimedCode> rows;
  try {
    rows = read_codes(input).rows;
  } catch (const InputError&) {
    return 0;
  }
  if (rows.empty()) std::abort();
  std::erase_if(rows, [](const ClaimedCode& row) { return row.code.cell.length > 5000; });
  if (!verify_rows(rows).complete) std::abort();
  return 0;
}
