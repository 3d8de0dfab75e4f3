#include "tools/imi/lsp/server.hpp"

#include "tools/imi/lsp/channel.hpp"
#include "tools/imi/lsp/features.hpp"
#include "tools/imi/lsp/message.hpp"

#include <algorithm>
#include <array>

namespace imi::tool::lsp {
namespace {

enum class ErrorCode : std::int16_t {
  parse_error = -32700,
  invalid_request = -32600,
  method_not_found = -32601,
  invalid_params = -32602,
  not_initialised = -32002,
};

struct Feature {
  std::string_view method;
  Json (*answer)(const Question&);
  bool needs_position;
};

constexpr std::array<Feature, 5> features{{{"textDocument/hover", hover, true},
                                           {"textDocument/definition", definition, true},
                                           {"textDocument/references", references, true},
                                           {"textDocument/completion", completion, true},
                                           {"textDocument/documentSymbol", outline, false}}};

Json server_description() {
  constexpr int whole_texts = 1;
  const Json synchronisation =
      Json::object({{"openClose", true}, {"change", whole_texts}, {"save", true}});
  return Json::object({{"capabilities", Json::object({{"textDocumentSync", synchronisation},
                                                      {"hoverProvider", true},
                                                      {"definitionProvider", true},
                                                      {"referencesProvider", true},
                                                      {"completionProvider", Json::object()},
                                                      {"documentSymbolProvider", true}})},
                       {"serverInfo", Json::object({{"name", "imi"}, {"version", IMI_VERSION}})}});
}

void send_result(const Json& id, Json result) {
  Channel::send(Json::object({{"id", id}, {"result", std::move(result)}}));
}

void send_error(const Json& id, ErrorCode code, const std::string& message) {
  const Json error = Json::object({{"code", static_cast<int>(code)}, {"message", message}});
  Channel::send(Json::object({{"id", id}, {"error", error}}));
}

void send_diagnostics(const std::string& uri, std::optional<std::int64_t> version, Json list) {
  Json params = Json::object({{"uri", uri}, {"diagnostics", std::move(list)}});
  if (version) {
    params.set("version", *version);
  }
  Channel::send(Json::object({{"method", "textDocument/publishDiagnostics"}, {"params", params}}));
}

class Server {
public:
  explicit Server(std::vector<std::string> languages) : workspace_(std::move(languages)) {}

  Status run() {
    while (const auto body = channel_.receive()) {
      auto message = parse_message(*body);
      if (!message) {
        send_error({}, ErrorCode::parse_error, "the message is not a JSON object");
      } else if (message->method == "exit") {
        break;
      } else if (message->id && !message->method.empty()) {
        answer(*message->id, *message);
      } else if (phase_ == Phase::serving) {
        take_notice(std::move(*message));
      }
      // While the user types faster than the analysis goes, only the latest text is analysed.
      if (!channel_.has_input()) {
        publish();
      }
    }
    return phase_ == Phase::shut_down ? Status::done : Status::failed;
  }

private:
  enum class Phase : std::uint8_t { starting, serving, shut_down };

  void publish() {
    workspace_.refresh([&](const Document& document) {
      send_diagnostics(document.uri, document.version,
                       diagnostics({workspace_, document.analysis}));
    });
  }

  void take_notice(Message message) {
    const std::string& method = message.method;
    if (message.text && (method == "textDocument/didOpen" || method == "textDocument/didChange")) {
      workspace_.edit(message.uri, std::move(*message.text), message.version);
    } else if (method == "textDocument/didClose") {
      workspace_.close(message.uri);
      send_diagnostics(message.uri, {}, Json::array());
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      workspace_.invalidate();
    }
  }

  void answer(const Json& id, const Message& request) {
    publish();
    if (phase_ == Phase::starting && request.method == "initialize") {
      phase_ = Phase::serving;
      workspace_.set_folder(path_of_uri(request.root_uri));
      send_result(id, server_description());
    } else if (phase_ == Phase::starting) {
      send_error(id, ErrorCode::not_initialised, "the first request must be `initialize`");
    } else if (phase_ == Phase::shut_down) {
      send_error(id, ErrorCode::invalid_request, "the server has been shut down");
    } else if (request.method == "shutdown") {
      phase_ = Phase::shut_down;
      send_result(id, {});
    } else {
      answer_about_document(id, request);
    }
  }

  void answer_about_document(const Json& id, const Message& request) const {
    const auto* feature = std::find_if(features.begin(), features.end(), [&](const Feature& known) {
      return known.method == request.method;
    });
    const Document* document = workspace_.find(request.uri);
    if (feature == features.end()) {
      send_error(id, ErrorCode::method_not_found, "there is no method `" + request.method + "`");
    } else if (feature->needs_position && !request.position) {
      send_error(id, ErrorCode::invalid_params, "the request has no position");
    } else if (document == nullptr) {
      send_result(id, {});
    } else {
      const Analysis& analysis = document->analysis;
      const std::uint32_t offset =
          offset_at(*analysis.source, request.position.value_or(Position{}));
      send_result(id,
                  feature->answer({workspace_, analysis, offset, request.includes_declaration}));
    }
  }

  Channel channel_;
  Workspace workspace_;
  Phase phase_ = Phase::starting;
};

} // namespace

Status serve(std::vector<std::string> languages) {
  return Server(std::move(languages)).run();
}

} // namespace imi::tool::lsp
