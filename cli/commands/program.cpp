#include <CLI/CLI.hpp>
#include <csignal>

#include "check/lapack_host.hpp"
#include "commands/commands.hpp"
#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

constexpr int most_threads = 4096;

void add_argument(CLI::App& parser, const Argument& argument) {
  if (argument.value.empty()) {
    parser.add_flag_callback(argument.names, [argument] { argument.take(""); }, argument.help);
    return;
  }
  CLI::Option* option = parser.add_option(argument.names)->description(argument.help);
  option->type_name(argument.value)->required(argument.required)->each(argument.take);
  if (argument.repeats) option->expected(1, -1)->allow_extra_args();
}

std::string add_command(CLI::App& app, Command& command, Context& context) {
  Command::Manual manual = command.manual();
  manual.arguments.push_back(switch_argument("--json", "Print one JSON object", context.json));
  manual.arguments.push_back(count_argument("--threads", "K",
                                            "Threads for parallel work (default: every core)",
                                            context.threads, 1, most_threads));
  CLI::App* parser = app.add_subcommand(manual.name, manual.summary);
  parser->footer("Example:\n  " + manual.example);
  for (const Argument& argument : manual.arguments) add_argument(*parser, argument);
  return manual.name;
}

Exit dispatch(const std::vector<std::string>& arguments, Communicator& world) {
  CLI::App app(
      "Gaussian elimination with partial pivoting: proved pivots, checks of other LU "
      "codes,\nand the experiments of arXiv:2301.13452.",
      world.samples_only ? "gepp-mpi" : "gepp");
  app.set_version_flag("--version", std::string("gepp ") + GEPP_VERSION);
  app.footer(world.samples_only
                 ? "Example:\n  mpirun -n 4 gepp-mpi sample ginibre -n 16 --trials 1e9"
                 : "Example:\n  gepp sample ginibre -n 16\n\nEvery command has its own --help.");
  app.require_subcommand(1);
  Context context{world};
  std::vector<std::unique_ptr<Command>> commands;
  std::vector<std::string> names;
  for (const auto make :
       {lu_command, check_command, vectors_command, sample_command, merge_command, fit_command,
        generate_command, spectrum_command, reproduce_command, law_command, list_command}) {
    if (!world.samples_only || make == sample_command) {
      names.push_back(add_command(app, *commands.emplace_back(make()), context));
    }
  }

  if (arguments.empty() || !arguments[0].starts_with('-')) {
    if (arguments.empty() && world.is_root()) fmt::print(stderr, "{}", app.help());
    if (arguments.empty()) return Exit::bad_input;
    parse_choice(arguments[0], "command", names);
  }
  try {
    app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    if (world.is_root()) app.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    refuse("{}; see {} {}--help", error.what(), app.get_name(),
           chosen.empty() ? "" : chosen[0]->get_name() + " ");
  }
  return commands[parse_choice(app.get_subcommands()[0]->get_name(), "command", names)]->run(
      context);
}

}  // namespace

int run_program(const std::vector<std::string>& arguments, Communicator& world) {
  if (arguments.size() == 2 && arguments[0] == lapack_host_argument) {
    return host_lapack(arguments[1]);
  }
  // A closed pipe or a file size limit then fails the write, and is reported like a full disk.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  Exit exit = Exit::unfinished;
  std::string cause;
  try {
    const Exit outcome = dispatch(arguments, world);
    flush_output();
    exit = outcome;
  } catch (const std::invalid_argument& error) {
    exit = Exit::bad_input;
    cause = error.what();
  } catch (const std::bad_alloc&) {
    cause = "out of memory";
  } catch (const std::exception& error) {
    cause = error.what();
  }
  if (!cause.empty() && world.is_root()) {
    // Bad input gets one line, whatever it holds. Other failures may quote a child's stderr.
    if (exit == Exit::bad_input) cause = printable(cause);
    for (const std::string& line : printable_lines(cause)) warn(line);
  }
  return static_cast<int>(exit);
}

}  // namespace gepp::cli
