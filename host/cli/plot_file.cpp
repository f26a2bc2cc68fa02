// The picture is made in memory, so that a killed search leaves no draft of it.
#include "cli/plot_file.h"

#include <sstream>

#include "burstcode/errors.h"
#include "system/draft.h"

namespace burstcode::cli {

PlotFile::PlotFile(const Invocation& call) : call_(call) {
  if (!call.has("--plot")) return;
  const std::string path = call.text("--plot");
  if (!path.ends_with(".svg") && !path.ends_with(".SVG"))
    throw InputError("--plot must name a file that ends in .svg");
  const Draft trial("--plot", path);
}

bool PlotFile::draw(bool whole, const std::function<void(std::ostream&)>& write) {
  if (!call_.has("--plot")) return true;
  std::ostringstream picture;
  write(picture);
  try {
    Draft draft("--plot", call_.text("--plot"));
    draft.write(picture.str());
    const std::string path = draft.commit(whole);
    if (!whole)
      call_.console().note(
          Severity::warning,
          call_.text("--plot") + " was left alone; the partial plot is in " + path);
  } catch (const RunError& error) {
    call_.console().error(error.what());
    return false;
  }
  return true;
}

}  // namespace burstcode::cli
