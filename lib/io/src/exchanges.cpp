#include "gepp/io/protocol.hpp"
#include "json.hpp"

namespace gepp {
namespace {

using detail::Json;
using detail::refuse;

/// Calls `read` with each line of the file that is not blank, from its first mark on. A refusal
/// names the file and the line.
void read_lines(const std::filesystem::path& path,
                const std::function<void(std::string_view)>& read) {
  parse_file(path, [&](std::string bytes) {
    const std::string text = detail::text_of_file(std::move(bytes));
    std::size_t number = 1;
    for (std::size_t first = 0, end = 0; first < text.size(); first = end + 1, ++number) {
      end = std::min(text.find('\n', first), text.size());
      first = std::min(text.find_first_not_of(" \t\r", first), end);
      try {
        if (first < end) read(std::string_view(text).substr(first, end - first));
      } catch (const std::invalid_argument& error) {
        refuse("line {}: {}", number, error.what());
      }
    }
  });
}

std::uint64_t id_of(const Json& json) {
  if (!json.contains("id") || !json["id"].is_number() || json["id"] < 1 || json["id"] > 0x1p53) {
    refuse("it has no id");
  }
  return json["id"];
}

Exchange read_request(detail::MatrixLine& line) {
  const Json& json = line.json();
  Exchange exchange{{}, {}, json.contains("batch")};
  if (!json.value("id", Json()).is_number_unsigned() || !json.value("type", Json()).is_string() ||
      (!exchange.is_batch && !json.contains("a"))) {
    refuse("a request needs an id, a type and a matrix a");
  }
  const NumberType type = parse_number_type(printable(json["type"].get<std::string>()));
  const auto listed = [&](const Json& value) {
    return value.is_array() ? value : Json::array({value});
  };
  const Json families = listed(json.value("family", Json()));
  for (const Json& a : exchange.is_batch ? listed(json["batch"]) : Json::array({json["a"]})) {
    const std::size_t place = exchange.cases.size();
    const bool is_named = place < families.size() && families[place].is_string();
    exchange.cases.push_back({is_named ? printable(families[place].get<std::string>()) : "", type,
                              line.take(a, "a", 0, 0)});
  }
  if (exchange.cases.empty()) refuse("its batch is empty");
  return exchange;
}

void read_reply(std::string_view line, Exchange& exchange) try {
  std::vector<const Case*> batch;
  for (const Case& given : exchange.cases) batch.push_back(&given);
  exchange.responses = parse_responses(line, {0, batch, exchange.is_batch});
} catch (const std::invalid_argument& error) {
  exchange.responses = {Failure{
      "protocol", fmt::format("the reply {} is malformed: {}", excerpt(line), error.what())}};
}

}  // namespace

Request parse_request(std::string_view line) {
  const detail::DefaultEnvironment environment;
  detail::MatrixLine read(line);
  Case given = std::move(read_request(read).cases[0]);
  return {read.json()["id"], std::move(given)};
}

std::uint64_t write_requests(std::vector<Case> cases, const CheckOptions& options,
                             const std::function<void(const std::string&)>& write) {
  std::uint64_t id = 0;
  const auto note_down = [&](Batch batch) {
    write(format_question({++id, batch, options.longest_batch > 1}, true) + '\n');
    return std::vector<Response>{Declined{}};
  };
  check_batches(note_down, std::move(cases), options);
  return id;
}

CheckReport check_replies(const std::filesystem::path& requests,
                          const std::filesystem::path& replies, const CheckOptions& options) {
  const detail::DefaultEnvironment environment;
  std::vector<Exchange> exchanges;
  std::map<std::uint64_t, std::size_t> places;
  read_lines(requests, [&](std::string_view text) {
    detail::MatrixLine line(text);
    if (!places.emplace(id_of(line.json()), exchanges.size()).second) refuse("its id is not new");
    for (const Case& given : exchanges.emplace_back(read_request(line)).cases) {
      if (given.a.size() == 0) refuse("a matrix has no entries");
    }
  });
  if (exchanges.empty()) refuse("{}: it has no requests", display_name(requests));

  // A console adds lines of its own, and a crash cuts one short.
  std::vector<std::string> others;
  std::size_t answered = 0;
  read_lines(replies, [&](std::string_view text) {
    std::uint64_t id = 0;
    try {
      id = id_of(detail::MatrixLine(text).json());
    } catch (const std::invalid_argument&) {
      return others.push_back(excerpt(text));
    }
    if (!places.contains(id)) refuse("no request has the id {}", id);
    Exchange& exchange = exchanges[places[id]];
    if (!exchange.responses.empty()) refuse("it is the second reply with the id {}", id);
    read_reply(text, exchange);
    ++answered;
  });
  std::vector<std::string> notes;
  if (!others.empty()) {
    notes.push_back(
        fmt::format("among the replies, {} line{} no JSON object with an id, such as {}",
                    others.size(), others.size() == 1 ? " is" : "s are", others[0]));
  }
  for (const auto& [id, place] : places) {
    if (!exchanges[place].responses.empty()) continue;
    notes.push_back(fmt::format("{} of the {} requests have no reply, the first with the id {}",
                                exchanges.size() - answered, exchanges.size(), id));
    break;
  }
  CheckReport report = check_exchanges(std::move(exchanges), options);
  report.notes.insert(report.notes.begin(), notes.begin(), notes.end());
  return report;
}

}  // namespace gepp
