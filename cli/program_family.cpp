#include "cli/commands.hpp"
#include "cli/families.hpp"
#include "iec_lib/contract/architecture.hpp"

namespace takt::cli {
namespace {

constexpr const char* watch_help = "The variables to print (the programs' own and the globals)";
constexpr const char* vcd_help = "Also write the variables for a waveform viewer";

class ProgramFamily {
 public:
  explicit ProgramFamily(Parser& parser) : parser_(parser) {
    parser.begin_group("Commands");
    parser.add("new", "Create a small project with a test", [this] { return new_project(*output_); })
        .text("DIR", "", "A new or empty folder", output_)
        .required();
    add("check", "Report errors and warnings", [this] {
      return check(selection_, json_);
    }).flag("--json", "Print them as JSON on standard output", json_);
    with_cpu(add("build", "Compile to a bundle", [this] { return build(selection_, *output_); }))
        .text("-o,--output", "FILE.plc", "The bundle to write", output_)
        .required();
    add_sim();
    add_test();
    add_run();
    add_replay();
    add_chart();
    parser.add("explain", "Explain a diagnostic's code", [this] { return explain(code_); })
        .text("CODE", "", "Such as E301; without one, all are listed", code_);
  }

 private:
  /// A command that takes PATH...
  Command add(Text name, Text help, Action action) {
    return with_paths(parser_.add(name, help, std::move(action)), selection_);
  }

  Command with_cpu(Command command) {
    const Take take_cpu = [this](Text written) {
      selection_.architecture = iec_lib::architecture_of_cpu(written);
      if (!selection_.architecture) {
        throw BadValue(written, "generic, native, or on x86-64 one of x86-64-v2, x86-64-v3 and x86-64-v4");
      }
    };
    command.option("--cpu", "NAME", "Use the instructions of this processor, such as native (generic)", take_cpu);
    return command;
  }

  void add_sim() {
    const Command command = add("sim", "Run in virtual time at full speed, and print CSV",
                                [this] { return sim(selection_, simulation_, inputs_); });
    with_cpu(command);
    const Option scans = command.option("--scans", "N", "Run so many scans",
                                        [this](Text written) { simulation_.scans = to_count(written); });
    command.duration("--for", "Run for so much virtual time, such as 5s", simulation_.duration).excludes(scans);
    command.text("--inputs", "FILE.csv", "Values to write before certain scans", inputs_);
    command.repeated("--watch", "A,B", watch_help, [this](Text list) { simulation_.watch.push_back(list); });
    command.flag("--last", "Print the last scan only", simulation_.last_only);
    command.flag("--plant", "Run the plant model before each scan", simulation_.with_plant);
    command.text("--vcd", "FILE.vcd", vcd_help, simulation_.vcd);
    command.require("--scans or --for", [this] { return simulation_.scans || simulation_.duration.count() != 0; });
  }

  void add_test() {
    const Command command = add("test", "Run the tests written in ST, in virtual time",
                                [this] { return test(selection_, testing_, output_); });
    with_cpu(command);
    command.text("--filter", "TEXT", "Run only the tests with this in their name", testing_.filter);
    command.text("--junit", "FILE.xml", "Also write the results as JUnit XML", output_);
    command.duration("--timeout", "The real time after which a test fails (10s)", testing_.timeout);
  }

  void add_run() {
    const Command command = add("run", "Run in real time against the devices, until Ctrl-C",
                                [this] { return run(selection_, running_, listening_); });
    with_cpu(command);
    command.flag("--simulate", "Use simulated devices and the plant model", running_.simulate);
    command.duration("--for", "Stop after this time, such as 5s", running_.duration);
    command.text("--state", "DIR", "Keep retained data in this folder, and take commands there", running_.state_folder);
    const Take take_address = [this](Text written) {
      listening_.address = runtime::parse_network_address(written);
      if (!listening_.address) {
        throw BadValue(written, "HOST:PORT, such as 192.168.0.10:8443");
      }
    };
    command.option("--listen", "HOST:PORT", "Also serve the console and take commands, by HTTPS", take_address);
  }

  void add_replay() {
    const Command command = parser_.add("replay", "Run the scans of a recording again, and print CSV",
                                        [this] { return replay(*recording_, selection_, trusted_keys_, replaying_); });
    command.text("FILE", "", "A recording, such as 0001-fault.taktrec", recording_).required();
    command.repeated("--watch", "A,B", watch_help, [this](Text list) { replaying_.watch.push_back(list); });
    command.flag("--last", "Print the last scan only", replaying_.last_only);
    command.option("--from", "N", "Print no scan before this one",
                   [this](Text written) { replaying_.from = to_count(written); });
    command.option("--to", "N", "Print no scan after this one",
                   [this](Text written) { replaying_.to = to_count(written); });
    command.text("--task", "NAME", "Print the scans of this task only", replaying_.task);
    command.text("--vcd", "FILE.vcd", vcd_help, replaying_.vcd);
    command.flag("--inexact", "Also print the scans after one that differs from the recording", replaying_.goes_on);
    const Option program = command.repeated("--program", "PATH", "Run these changed sources, and compare the outputs",
                                            [this](Text path) { selection_.paths.emplace_back(path); });
    command.text("--dialect", "NAME", "The dialect of those sources", selection_.overrides.dialect).needs(program);
    command.text("--encoding", "NAME", "Their code page", selection_.overrides.encoding).needs(program);
    command.repeated("--trust", "FILE.pub", "Run the recording's own code if this key has signed it",
                     [this](Text path) { trusted_keys_.emplace_back(path); });
  }

  void add_chart() {
    const Command command =
        add("chart", "Draw a sequential function chart", [this] { return chart(selection_, pou_, output_); });
    command.text("--pou", "NAME", "The program or function block, if several have a chart", pou_);
    command.text("-o,--output", "FILE", "SVG if it ends in .svg, else Graphviz DOT (standard output)", output_);
  }

  Parser& parser_;
  project::Selection selection_;
  OptionalPath output_;
  OptionalPath inputs_;
  bool json_ = false;
  std::string pou_;
  std::optional<std::string> code_;
  runtime::SimulationOptions simulation_;
  OptionalPath recording_;
  std::vector<std::filesystem::path> trusted_keys_;
  runtime::ReplayOptions replaying_;
  runtime::TestOptions testing_;
  runtime::RunOptions running_;
  runtime::ListenOptions listening_;
};

}  // namespace

Command with_paths(Command command, project::Selection& selection) {
  const Take take_path = [&selection](Text path) { selection.paths.emplace_back(path); };
  command.arguments("PATH", "Source files, a project folder or a bundle", take_path).required();
  command.text("--dialect", "NAME", "The language's dialect: iec, codesys or openplc", selection.overrides.dialect);
  command.text("--encoding", "NAME", "The code page of files that are not Unicode (windows-1252)",
               selection.overrides.encoding);
  return command;
}

void add_program_family(Parser& parser) { parser.install<ProgramFamily>(); }

}  // namespace takt::cli
