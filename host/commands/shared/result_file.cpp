// Chooses between a file and its partial twin.
#include "commands/shared/result_file.h"

#include <fmt/format.h>

#include <sstream>

#include "burstcode/errors.h"
#include "system/text.h"

namespace burstcode::commands {
namespace {

std::string regular_file_in(const Call& call, const std::string& option) {
  std::string path = call.text(option);
  std::error_code unknown;
  const auto status = std::filesystem::status(path, unknown);
  if (path.empty() || path.ends_with('/') || (exists(status) && !is_regular_file(status)))
    throw InputError(argument(option) + " must name a regular file");
  return path;
}

bool is_file(const std::filesystem::path& path) {
  std::error_code unknown;
  return is_regular_file(symlink_status(path, unknown));
}

}  // namespace

ResultFile::ResultFile(const Call& call, const std::string& option)
    : call_(call),
      name_(regular_file_in(call, option)),
      resuming_(call.has("--checkpoint") && is_file(followed_path(call.text("--checkpoint")))),
      contents_(name_, name_) {}

std::filesystem::path ResultFile::partial_path() const {
  std::filesystem::path path = contents_.path();
  const std::string ending = ".partial" + path.extension().string();
  path.replace_extension(ending);
  // That name may be the run's own input or checkpoint, which must be left alone.
  while (call_.uses_file(path)) path.replace_filename(path.stem().string() + ending);
  return path;
}

void ResultFile::commit(bool whole) {
  contents_.replace(whole ? contents_.path() : partial_path());
  if (whole) return deal_with_old_partial();
  call_.note(Severity::warning, fmt::format("{} was left alone; the partial result is in {}", name_,
                                            partial_path().string()));
}

/// A run that resumes has superseded the partial result of the run that stopped. Any other partial
/// file may hold something else, such as all that could be saved of a damaged stream.
void ResultFile::deal_with_old_partial() const {
  const std::filesystem::path partial = partial_path();
  if (!is_file(partial)) return;
  std::error_code kept;
  const bool removed = resuming_ && remove(partial, kept);
  call_.note(Severity::info, fmt::format("{} is from an earlier run, and was {}", partial.string(),
                                         removed ? "removed" : "left as it is"));
}

PlotFile::PlotFile(const Call& call) : call_(call) {
  if (!call.has("--plot")) return;
  // Python has always taken any name, such as that of a temporary file.
  const bool any_name = call.client().caller() == Caller::python;
  const std::string extension = std::filesystem::path(call.text("--plot")).extension().string();
  if (simplified(extension) != "svg" && !any_name)
    throw InputError(argument("--plot") + " must name a file that ends in .svg");
  if (simplified(extension) != "svg" && !extension.empty())
    call.note(Severity::warning, call.text("--plot") + " will hold SVG");
  file_.emplace(call, "--plot");
}

bool PlotFile::draw(bool whole, const std::function<void(std::ostream&)>& write) {
  if (!file_) return true;
  std::ostringstream picture;
  write(picture);
  try {
    file_->contents().write(picture.view());
    file_->commit(whole);
  } catch (const RunError& error) {
    call_.client().error(error.what());
    return false;
  }
  return true;
}

}  // namespace burstcode::commands
