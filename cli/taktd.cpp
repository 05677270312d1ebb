#include <getopt.h>

#include <array>

#include "cli/process.hpp"
#include "runtime/api/daemon.hpp"

namespace takt::cli {
namespace {

constexpr std::string_view usage = R"(The Takt controller. It resumes its last program and run state.
Usage: taktd --state DIR [OPTIONS]

Options:
  --state DIR           The folder for the program, retained data, log and socket
  --listen HOST:PORT    Also serve the API by HTTPS, and print the address; port 0 is any free one
  --certificate FILE    Use this certificate, in PEM, instead of the controller's own
  --key FILE            Its private key
  --simulate            Use simulated devices and the plant model
  -h,--help             Print this help message and exit
  --version             Print the version and exit

'takt load FILE.plc --plc DIR' gives it a program. SIGINT and SIGTERM end it, with the outputs safe.
)";

constexpr std::array<option, 8> known_options{{{"state", required_argument, nullptr, 's'},
                                               {"listen", required_argument, nullptr, 'l'},
                                               {"certificate", required_argument, nullptr, 'c'},
                                               {"key", required_argument, nullptr, 'k'},
                                               {"simulate", no_argument, nullptr, 'm'},
                                               {"help", no_argument, nullptr, 'h'},
                                               {"version", no_argument, nullptr, 'v'},
                                               {}}};

ExitStatus wrong_usage(const std::string& message) {
  report("taktd: " + text::printable(message) + "\n'taktd --help' shows the usage.\n");
  return ExitStatus::wrong_usage;
}

ExitStatus run_taktd(int count, char** arguments) {
  runtime::DaemonOptions options;
  runtime::ListenOptions& listen = options.listen;
  for (int word = optind, letter = 0;
       (letter = getopt_long(count, arguments, "+:h", known_options.data(), nullptr)) != -1; word = optind) {
    switch (letter) {
      case 's': options.state_folder = optarg; break;
      case 'c': listen.certificate = optarg; break;
      case 'k': listen.key = optarg; break;
      case 'm': options.simulate = true; break;
      case 'l':
        listen.address = runtime::parse_network_address(optarg);
        if (!listen.address) {
          return wrong_usage("--listen: '" + std::string(optarg) + "' is not HOST:PORT, such as 192.168.0.10:8443");
        }
        break;
      case 'h': print(usage); return ExitStatus::success;
      case 'v': print("taktd " TAKT_VERSION "\n"); return ExitStatus::success;
      case ':': return wrong_usage(std::string(arguments[word]) + " needs a value");
      default: return wrong_usage("there is no option " + std::string(arguments[word]));
    }
  }
  if (optind < count) {
    return wrong_usage("the argument '" + std::string(arguments[optind]) + "' was not expected");
  }
  if (options.state_folder.empty()) {
    return wrong_usage("--state is required");
  }
  if ((listen.certificate || listen.key) && !(listen.certificate && listen.key && listen.address)) {
    return wrong_usage("--certificate and --key need each other, and --listen");
  }
  runtime::run_daemon(options);
  return ExitStatus::success;
}

}  // namespace
}  // namespace takt::cli

int main(int count, char** arguments) {
  return takt::cli::run_process("taktd", [&] { return takt::cli::run_taktd(count, arguments); });
}
