#include "tools/imi/repl/line_reader.hpp"

#include "spec/characters.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <histedit.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace imi::tool::repl {
namespace {

constexpr int history_size = 1000;
constexpr std::size_t most_completions_listed = 60;

/// libedit is loaded on first use, since linking it would slow the start of every other command.
struct Libedit {
  void* library = open();
  bool is_whole = library != nullptr;

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a declared name.
#define IMI_LIBEDIT_FUNCTION(name) decltype(&::name) name = find<decltype(&::name)>(#name)
  IMI_LIBEDIT_FUNCTION(el_init);
  IMI_LIBEDIT_FUNCTION(el_end);
  IMI_LIBEDIT_FUNCTION(el_get);
  IMI_LIBEDIT_FUNCTION(el_set);
  IMI_LIBEDIT_FUNCTION(el_source);
  IMI_LIBEDIT_FUNCTION(el_gets);
  IMI_LIBEDIT_FUNCTION(el_line);
  IMI_LIBEDIT_FUNCTION(el_insertstr);
  IMI_LIBEDIT_FUNCTION(history_init);
  IMI_LIBEDIT_FUNCTION(history_end);
  IMI_LIBEDIT_FUNCTION(history);
#undef IMI_LIBEDIT_FUNCTION

private:
  static void* open() {
    for (const char* file : {"libedit.so.2", "libedit.so.0", "libedit.so", "libedit.dylib"}) {
      if (void* found = dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
        return found;
      }
    }
    return nullptr;
  }

  template <typename Function>
  Function find(const char* name) {
    void* address = is_whole ? dlsym(library, name) : nullptr;
    is_whole = address != nullptr;
    return reinterpret_cast<Function>(address);
  }
};

/// Null if it is not installed.
const Libedit* loaded_libedit() {
  static const Libedit libedit;
  return libedit.is_whole ? &libedit : nullptr;
}

/// Empty if there is no place for it.
std::filesystem::path history_file() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state != '\0') {
    return std::filesystem::path(state) / "imi/history";
  }
  const char* home = std::getenv("HOME");
  return home == nullptr ? "" : std::filesystem::path(home) / ".local/state/imi/history";
}

std::string common_prefix(const std::vector<std::string>& words) {
  std::string prefix = words.front();
  for (const std::string& word : words) {
    prefix.erase(std::mismatch(prefix.begin(), prefix.end(), word.begin(), word.end()).first,
                 prefix.end());
  }
  while (!spec::is_utf8(prefix)) {
    prefix.pop_back();
  }
  return prefix;
}

void list_completions(const std::vector<std::string>& words) {
  std::string text = "\n";
  for (std::size_t i = 0; i < std::min(words.size(), most_completions_listed); ++i) {
    text += words[i] + "  ";
  }
  if (words.size() > most_completions_listed) {
    text += fmt::format("and {} more", words.size() - most_completions_listed);
  }
  std::puts(text.c_str());
}

class EditingReader final : public LineReader {
public:
  EditingReader(const Libedit& libedit, Completer completer)
      : libedit_(libedit), completer_(std::move(completer)),
        editor_(libedit.el_init("imi", stdin, stdout, stderr)), history_(libedit.history_init()) {
    libedit_.history(history_, &event_, H_SETSIZE, history_size);
    libedit_.history(history_, &event_, H_SETUNIQUE, 1);
    libedit_.history(history_, &event_, H_LOAD, history_file_.c_str());
    libedit_.el_set(editor_, EL_CLIENTDATA, this);
    libedit_.el_set(editor_, EL_EDITOR, "emacs");
    libedit_.el_set(editor_, EL_SIGNAL, 1);
    libedit_.el_set(editor_, EL_HIST, libedit_.history, history_);
    libedit_.el_set(editor_, EL_PROMPT, &on_prompt);
    libedit_.el_set(editor_, EL_ADDFN, "imi-complete", "Complete a name", &on_tab);
    libedit_.el_set(editor_, EL_BIND, "^I", "imi-complete", nullptr);
    libedit_.el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    libedit_.el_source(editor_, nullptr);
    take_ctrl_c_as_a_key();
  }

  ~EditingReader() override {
    libedit_.el_end(editor_);
    libedit_.history_end(history_);
  }

  Line read(const std::string& prompt) override {
    prompt_ = prompt;
    is_abandoned_ = false;
    int count = 0;
    const char* typed = libedit_.el_gets(editor_, &count);
    if (typed == nullptr) {
      const bool was_interrupted = is_abandoned_ || (count < 0 && errno == EINTR);
      std::puts("");
      return {was_interrupted ? Line::Kind::abandoned : Line::Kind::end_of_input};
    }
    std::string text = typed;
    text.erase(text.find_last_not_of("\r\n") + 1);
    if (!text.empty()) {
      remember(text);
    }
    return {Line::Kind::entered, text};
  }

private:
  /// libedit heeds a signal only while it waits for a key, and loses one that comes as it echoes.
  void take_ctrl_c_as_a_key() {
    libedit_.el_set(editor_, EL_ADDFN, "imi-abandon", "Abandon the line", &on_ctrl_c);
    libedit_.el_set(editor_, EL_BIND, "^C", "imi-abandon", nullptr);
    libedit_.el_set(editor_, EL_BIND, "-a", "^C", "imi-abandon", nullptr); // vi's command mode
    // The second word unsets the character now, and the third when libedit rereads the terminal's.
    libedit_.el_set(editor_, EL_SETTY, "-d", "intr=", "-intr", nullptr);
  }

  static EditingReader& reader_of(EditLine* editor) {
    void* reader = nullptr;
    loaded_libedit()->el_get(editor, EL_CLIENTDATA, &reader);
    return *static_cast<EditingReader*>(reader);
  }

  static char* on_prompt(EditLine* editor) { return reader_of(editor).prompt_.data(); }
  static unsigned char on_tab(EditLine* editor, int /*key*/) {
    return reader_of(editor).complete();
  }
  static unsigned char on_ctrl_c(EditLine* editor, int /*key*/) {
    reader_of(editor).is_abandoned_ = true;
    return CC_EOF;
  }

  unsigned char complete() {
    const LineInfo* line = libedit_.el_line(editor_);
    const Completions found = completer_({line->buffer, line->cursor});
    if (found.words.empty()) {
      return CC_ERROR;
    }
    const std::string prefix = common_prefix(found.words);
    if (prefix.size() > found.typed) {
      libedit_.el_insertstr(editor_, prefix.substr(found.typed).c_str());
      return CC_REFRESH;
    }
    list_completions(found.words);
    return CC_REDISPLAY;
  }

  /// A history that cannot be saved is no reason to stop.
  void remember(const std::string& line) {
    libedit_.history(history_, &event_, H_ENTER, line.c_str());
    std::error_code ignored;
    std::filesystem::create_directories(history_file_.parent_path(), ignored);
    libedit_.history(history_, &event_, H_SAVE, history_file_.c_str());
  }

  const Libedit& libedit_;
  Completer completer_;
  EditLine* editor_;
  History* history_;
  HistEvent event_{};
  std::filesystem::path history_file_ = history_file();
  std::string prompt_;
  bool is_abandoned_ = false;
};

class PlainReader final : public LineReader {
public:
  explicit PlainReader(bool shows_prompt) : shows_prompt_(shows_prompt) {}

  Line read(const std::string& prompt) override {
    if (shows_prompt_) {
      std::fputs(prompt.c_str(), stdout);
      std::fflush(stdout);
    }
    Line line;
    for (int byte = std::getchar(); byte != '\n'; byte = std::getchar()) {
      if (byte == EOF) {
        return line.text.empty() ? Line{Line::Kind::end_of_input} : line;
      }
      line.text += static_cast<char>(byte);
    }
    return line;
  }

private:
  bool shows_prompt_;
};

} // namespace

std::unique_ptr<LineReader> make_line_reader(Completer completer) {
  const bool is_terminal = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0;
  if (is_terminal) {
    if (const Libedit* libedit = loaded_libedit()) {
      // libedit reads UTF-8 only in a UTF-8 locale.
      if (std::setlocale(LC_CTYPE, "") == nullptr || MB_CUR_MAX == 1) {
        std::setlocale(LC_CTYPE, "C.UTF-8");
      }
      return std::make_unique<EditingReader>(*libedit, std::move(completer));
    }
  }
  return std::make_unique<PlainReader>(is_terminal);
}

} // namespace imi::tool::repl
