// Chooses between a file and its partial twin.
#include "cli/commands/shared/result_file.h"

#include <fmt/format.h>

#include <cerrno>
#include <sstream>
#include <system_error>

#include "burstcode/errors.h"
#include "common/system/text.h"

namespace burstcode::commands {
namespace {

void require_file_name(const std::string& path, const std::string& option) {
  std::error_code unknown;
  const auto status = std::filesystem::status(path, unknown);
  if (path.empty() || path.ends_with('/') || (exists(status) && !is_regular_file(status)))
    throw InputError(marked(option) + " must name a regular file, a pipe or a descriptor");
}

std::filesystem::path twin_of(std::filesystem::path path) {
  return path.replace_extension(".partial" + path.extension().string());
}

bool is_file(const std::filesystem::path& path) {
  std::error_code unknown;
  return is_regular_file(symlink_status(path, unknown));
}

}  // namespace

ResultFile::ResultFile(const Call& call, const std::string& option)
    : call_(call),
      name_(call.text(option)),
      resuming_(call.has("--checkpoint") && is_file(followed_path(call.text("--checkpoint")))) {
  if (call.files().streams.contains(option)) {
    stream_ = &call.files().streams.at(option);
    return;
  }
  require_file_name(name_, option);
  contents_.emplace(name_, name_);
}

int ResultFile::descriptor() const {
  return contents_ ? contents_->descriptor() : stream_->number();
}

void ResultFile::write(std::string_view bytes) {
  if (contents_) return contents_->write(bytes);
  if (!stream_->write(bytes))
    throw RunError("cannot write " + name_ + ": " + std::generic_category().message(errno));
}

std::filesystem::path ResultFile::partial_path() const {
  std::filesystem::path path = twin_of(followed_path(name_));
  // That name may be the run's own input, checkpoint or log, which must be left alone.
  while (call_.files().use_of(path) != nullptr) path = twin_of(path);
  return path;
}

/// The user has piped in a file whose name is kept for this run's partial result. A refusal loses
/// nothing, since the run can be made again from that file.
void ResultFile::require_twin_is_not_input() const {
  const std::filesystem::path twin = twin_of(followed_path(name_));
  const RunFiles::Use* use = call_.files().use_of(twin);
  if (use == nullptr || use->is_named() || use->access != RunFiles::Access::read) return;
  throw InputError(
      fmt::format("the result is partial, and would replace {}, which is the same file as standard "
                  "input. Nothing was written; give `--output` another name",
                  twin.string()));
}

void ResultFile::save_partial(std::string_view bytes) {
  AtomicFile partial(contents_.value().path(), name_);
  partial.write(bytes);
  partial.replace(partial_path());
  has_saved_partial_ = true;
}

void ResultFile::commit(bool whole) {
  if (!contents_) return;
  if (whole) {
    contents_->replace(contents_->path());
    return deal_with_old_partial();
  }
  require_twin_is_not_input();
  contents_->replace(partial_path());
  call_.note(Severity::warning, fmt::format("{} was left alone; the partial result is in {}", name_,
                                            partial_path().string()));
}

/// A run that resumes has superseded the partial result of the run that stopped. Any other partial
/// file may hold something else, such as all that could be saved of a damaged stream.
void ResultFile::deal_with_old_partial() const {
  const std::filesystem::path partial = partial_path();
  if (!is_file(partial)) return;
  std::error_code kept;
  if (has_saved_partial_ && remove(partial, kept)) return;
  const bool removed = resuming_ && remove(partial, kept);
  call_.note(Severity::info, fmt::format("{} is from an earlier run, and was {}", partial.string(),
                                         removed ? "removed" : "left as it is"));
}

SideFile::SideFile(const Call& call, const std::string& option) : call_(call) {
  if (call.has(option)) file_.emplace(call, option);
}

SideFile plot_file(const Call& call) {
  if (!call.has("--plot")) return {call, "--plot"};
  // A program may give any name, such as that of a temporary file.
  const bool any_name = !call.client().uses_standard_streams();
  const std::string extension = std::filesystem::path(call.text("--plot")).extension().string();
  if (simplified(extension) != "svg" && !any_name)
    throw InputError("`--plot` must name a file that ends in .svg");
  if (simplified(extension) != "svg" && !extension.empty())
    call.note(Severity::warning, call.text("--plot") + " will hold SVG");
  return {call, "--plot"};
}

bool SideFile::fill(bool whole, const std::function<void(std::ostream&)>& write) {
  if (!file_) return true;
  std::ostringstream text;
  write(text);
  try {
    file_->write(text.view());
    file_->commit(whole);
  } catch (const RunError& error) {
    call_.error(error.what());
    return false;
  }
  return true;
}

}  // namespace burstcode::commands
