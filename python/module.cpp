// The package's compiled part. Options go in as the command's, and results come out as its JSON, so
// that neither has a second definition.
#include <nanobind/stl/map.h>
#include <nanobind/stl/vector.h>

#include <sstream>

#include "burstcode/burstcode.h"
#include "codec/frames/repair_run.h"
#include "job.h"
#include "system/draft.h"

namespace burstcode::python {
namespace {

namespace nb = nanobind;
using Bytes = std::vector<std::uint8_t>;

template <class Write>
void draw(const Request& request, const Write& result) {
  if (!request.has("--plot")) return;
  std::ostringstream picture;
  write_plot(picture, result);
  Draft draft("--plot", request.text("--plot"));
  draft.write(picture.str());
  draft.commit(true);
}

void answer_search(Job& job, std::ostream& out) {
  const SearchQuery query = job.request.search_query();
  const bool all = job.request.has("--all");
  std::vector<Code> codes;
  const SearchResult result =
      all ? search_all(
                query, [&](const Code& code) { codes.push_back(code); }, job.options())
          : search(query, job.options());
  if (!all && result.code) codes.push_back(*result.code);
  write_codes(out, codes, verdict_of(query, result, all), Format::json);
}

void answer_table(Job& job, bool compute, std::ostream& out) {
  const Range bursts = job.request.bursts();
  const Range guards = job.request.guards();
  // Before a search that may take hours.
  if (job.request.has("--plot")) const Draft trial("--plot", job.request.text("--plot"));
  const Table result = compute ? table(bursts, guards, job.options()) : lookup(bursts, guards);
  job.end_if_stopped();
  write_table(out, result, Format::json);
  draw(job.request, result);
}

void answer(const std::string& command, Job& job, const std::string& input, std::ostream& out) {
  const Request& request = job.request;
  if (command == "search") return answer_search(job, out);
  if (command == "best") return write_best(out, request.best(job.options()), Format::json);
  if (command == "table" || command == "lookup") return answer_table(job, command == "table", out);
  if (command == "design")
    return write_design(out, design(request.design_query(), job.options()), Format::json);
  if (command == "check") return write_data(out, request.check(job.watcher()), Format::json);
  if (command == "profile") return write_data(out, request.profile(job.watcher()), Format::json);
  if (command == "encode") return write_data(out, request.encode_word(), Format::json);
  if (command == "decode") return write_data(out, request.decode_word(), Format::json);
  if (command == "export") {
    out << request.exported();
  } else if (command == "channel") {
    const ChannelReport report = request.channel();
    write_channel(out, report, Format::json);
    draw(request, report);
  } else if (command == "verify") {
    CodeFile file;
    std::istringstream text(input);
    const auto read = [&](std::istream& source) { file = read_codes(source); };
    request.has("FILE") ? request.read_file(read) : read(text);
    write_data(out, request.verify(std::move(file), job.options()), Format::json);
  } else {
    throw InputError("there is no command " + command);
  }
}

std::string run(const std::string& command, Arguments arguments, const nb::bytes& input,
                nb::object on_note, nb::object on_progress) {
  Job job(std::move(arguments), std::move(on_note), std::move(on_progress));
  const std::string text(input.c_str(), input.size());
  return job.run([&] {
    std::ostringstream out;
    answer(command, job, text, out);
    return out.str();
  });
}

void answer_frames(Job& job, bool repair, std::vector<Bytes>& frames, std::ostream& out) {
  const Model model = job.request.model("MODEL");
  const Framer framer(model);
  RepairRun repairs(framer);
  const RepairOptions options = job.request.repair_options(model);
  FrameWriter writer(out, model, Format::json, Spelling::hex);
  for (std::size_t index = 0; index < frames.size(); ++index) {
    job.end_if_stopped();
    try {
      if (!repair) {
        writer.add(0, framer.frame(frames[index], options.length));
      } else {
        const auto [result, clean_under, doubt] = repairs.repair(frames[index], options);
        if (doubt) job.request.note(Severity::warning, *doubt);
        writer.add(0, frames[index], result, clean_under);
      }
    } catch (const InputError& error) {
      if (frames.size() == 1) throw;
      throw InputError("frame " + std::to_string(index) + ": " + error.what());
    }
    out << (index + 1 < frames.size() ? "," : "");
  }
}

std::string run_frames(bool repair, Arguments arguments, const std::vector<nb::bytes>& inputs,
                       nb::object on_note) {
  Job job(std::move(arguments), std::move(on_note));
  std::vector<Bytes> frames;
  frames.reserve(inputs.size());
  for (const nb::bytes& input : inputs)
    frames.emplace_back(input.c_str(), input.c_str() + input.size());
  return job.run([&] {
    std::ostringstream out;
    answer_frames(job, repair, frames, out);
    return "[" + out.str() + "]";
  });
}

nb::tuple run_stream(bool decode, Arguments arguments, const nb::bytes& input, nb::object on_note) {
  Job job(std::move(arguments), std::move(on_note));
  std::istringstream source(std::string(input.c_str(), input.size()));
  std::ostringstream out;
  const StreamReport report = job.run([&] {
    if (decode) return job.request.decode(source, out);
    job.request.encode(source, out);
    return StreamReport{};
  });
  const std::string_view bytes = out.view();
  return nb::make_tuple(nb::bytes(bytes.data(), bytes.size()), report.blocks, report.corrected,
                        report.uncorrectable, report.problem);
}

}  // namespace
}  // namespace burstcode::python

NB_MODULE(_core, core) {  // NOLINT(performance-unnecessary-value-param): the macro's own
  using namespace burstcode;
  namespace nb = nanobind;
  nb::class_<Progress>(core, "Progress", "How far a search has got.")
      .def_ro("burst", &Progress::burst)
      .def_ro("degree", &Progress::degree)
      .def_ro("fraction", &Progress::fraction, "Of the candidates of this degree.")
      .def_ro("candidates_per_second", &Progress::candidates_per_second)
      .def_ro("seconds", &Progress::seconds)
      .def_ro("seconds_left", &Progress::seconds_left, "An estimate for the whole job.");
  core.def("version", version);
  core.def("run", python::run, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  core.def("run_frames", python::run_frames);
  core.def("run_stream", python::run_stream);
}
