#include "app/commands/parse.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <CLI/CLI.hpp>

#include <utility>

namespace maquette::commands {
namespace {

constexpr std::size_t longest_list_shown = 6;

// Newer versions of CLI11 refuse an equals sign in a name.
CLI::Option* declare(CLI::App& parser, const Parameter& parameter) {
  std::string name(parameter.name);
  std::ranges::replace(name, '=', '_');
  if (name.starts_with('-') && parameter.value.empty()) {
    return parser.add_flag(name);
  }
  return parser.add_option(name)
      ->type_name(std::string(parameter.value))
      ->expected(parameter.count)
      ->allow_extra_args(parameter.count < 0)
      ->take_all();
}

// `--force=no` must not force.
bool is_switched_off(const Parameter& parameter, const CLI::Option& option) try {
  return parameter.name.starts_with('-') && parameter.value.empty() && !option.empty() &&
         !option.as<bool>();
} catch (const CLI::ConversionError&) {
  throw Error("{} takes no value, or else yes or no.", parameter.name);
}

std::string help_line(const Parameter& parameter) {
  constexpr std::size_t column = 30;
  std::string head =
      fmt::format("  {}{}{}", parameter.name, parameter.value.empty() ? "" : " ", parameter.value);
  head += parameter.count > 1 ? fmt::format(" x {}", parameter.count) : "";
  head += parameter.required ? " REQUIRED" : "";
  head += head.size() < column ? std::string(column - head.size(), ' ')
                               : '\n' + std::string(column, ' ');
  return fmt::format("{}{}\n", head, parameter.help);
}

// Each version of CLI11 would lay this out in another way.
std::string help_of(const Command& command, std::string_view name,
                    std::span<const Parameter> parameters) {
  std::string usage;
  std::string positionals;
  std::string flags = help_line({"-h,--help", "", "Print this help message and exit"});
  for (const Parameter& parameter : parameters) {
    if (parameter.name.starts_with('-')) {
      flags += help_line(parameter);
    } else {
      positionals += help_line(parameter);
      usage += parameter.required ? fmt::format(" {}", parameter.name)
                                  : fmt::format(" [{}]", parameter.name);
    }
  }
  return fmt::format("{}\nUsage: {} [OPTIONS]{}\n{}{}\nOptions:\n{}\n{}{}\n", command.summary, name,
                     usage, positionals.empty() ? "" : "\nPositionals:\n", positionals, flags,
                     command.name.empty() ? "" : "Example:\n  ", command.example);
}

// A mistyped flag is often the reason why another seems to be missing.
std::string complaint_about(const Command& command, const CLI::App& parser,
                            const CLI::ParseError& error) {
  std::vector<std::string_view> flags{"--help"};
  std::ranges::transform(command.parameters, std::back_inserter(flags), &Parameter::name);
  const std::vector<std::string> unknown = parser.remaining();
  for (const std::string& word : unknown) {
    if (word.size() > 1 && word[0] == '-' && word != "--") {
      const std::string flag = word.substr(0, word.find('='));
      return fmt::format("There is no flag {}.{}", flag, did_you_mean(flag, flags));
    }
  }
  return unknown.empty()
             ? error.what() + std::string(".")
             : fmt::format("'{}' was not expected. Put quotes around a name that has blanks.",
                           unknown[0]);
}

std::string quoted_if_needed(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\"'#") == std::string::npos) {
    return word;
  }
  std::string text = "\"";
  for (const char letter : word) {
    text.append(letter == '"' ? 2 : 1, letter);
  }
  return text + '"';
}

}  // namespace

std::string command_like(std::string_view word) {
  // What people ask for by another name.
  const std::map<std::string_view, std::string_view> others{
      {"report", "check FILE --html OUT.html"},
      {"approve", "review --status approved"},
      {"clash", "check"},
      {"history", "log"},
      {"save", "backup"},
      {"convert", "export"},
      {"remove", "delete"},
      {"rotate", "move --turn"},
      {"open", "maquette FILE"}};
  if (const auto other = others.find(word); other != others.end()) {
    return fmt::format(" Did you mean `{}`?", other->second);
  }

  std::vector<std::string_view> names;
  std::ranges::transform(all_commands(), std::back_inserter(names), &Command::name);
  return did_you_mean(word, names);
}

Command command_named(std::string_view name) {
  for (const Command& command : all_commands()) {
    if (command.name == name) {
      return command;
    }
  }
  throw Error("There is no command '{}'.{} `help` lists them.", name, command_like(name));
}

std::optional<Arguments> parse_arguments(const Command& command, std::span<const std::string> words,
                                         bool has_document, std::ostream& out) {
  const char* program = has_document ? "" : command.name.empty() ? "maquette" : "maquette ";
  CLI::App parser("", fmt::format("{}{}", program, command.name));
  std::vector<Parameter> parameters;
  std::vector<std::pair<Parameter, const CLI::Option*>> options;
  for (const Parameter& parameter : command.parameters) {
    if (!has_document || !parameter.names_the_document()) {
      parameters.push_back(parameter);
      options.emplace_back(parameter, declare(parser, parameter));
    }
  }

  for (const std::string& word : words) {
    // The library would take `-html` for `-h`, and end with success.
    if (word.size() > 2 &&
        std::ranges::count(command.parameters, '-' + word, &Parameter::name) > 0) {
      throw Error("There is no flag {0}. Did you mean `-{0}`?", word);
    }
    if (word.starts_with("-h") && word != "-h" && word != "-help") {
      throw Error("There is no flag {}. See `{} --help`.", word, parser.get_name());
    }
  }

  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::Success&) {
    out << help_of(command, parser.get_name(), parameters);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw Error("{} See `{} --help`.", complaint_about(command, parser, error), parser.get_name());
  }

  Arguments arguments;
  for (const auto& [parameter, option] : options) {
    if (parameter.required && option->results().empty()) {
      throw Error("{} is required. See `{} --help`.", parameter.name, parser.get_name());
    }
    if (!parameter.value.empty() && parameter.count > 0 && !parameter.repeats &&
        std::ssize(option->results()) > parameter.count) {
      throw Error("{} is given more than once.", parameter.name);
    }
    if (!is_switched_off(parameter, *option)) {
      arguments[parameter.name] = option->results();
    }
  }
  return arguments;
}

std::vector<std::string> split_line(std::string_view line) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char letter = line[at];
    if (quote == 0 && (letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n')) {
      in_word = false;
      continue;
    }
    if (!in_word && letter == '#') {
      break;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }

    if (quote == 0 && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else if (quote != 0 && letter == quote && !line.substr(at + 1).starts_with(quote)) {
      quote = 0;
    } else {
      words.back() += letter;
      at += quote != 0 && letter == quote ? 1 : 0;
    }
  }
  if (quote != 0) {
    throw Error("The quote {} is not closed.", quote);
  }
  return words;
}

std::vector<std::string> words_for(std::string_view line, const std::filesystem::path& file) {
  std::vector<std::string> words = split_line(line);
  if (!words.empty() && words[0] == "maquette") {
    words.erase(words.begin());
  }
  if (words.size() > 1 && words[0] != "import" && !file.empty() &&
      std::filesystem::path(words[1]).filename() == file.filename()) {
    words.erase(words.begin() + 1);
  }
  return words;
}

std::string line_of(const Command& command, const Arguments& arguments) {
  std::string line(command.name);
  for (const Parameter& parameter : command.parameters) {
    std::span<const std::string> words = arguments.texts(parameter.name);
    if (!words.empty() && parameter.name.starts_with('-')) {
      line += fmt::format(" {}", parameter.name);
      words = words.first(parameter.value.empty() ? 0 : words.size());
    }
    // The words of an action are no list, and mean nothing if they are cut short.
    const std::size_t shown =
        parameter.name == "ACTION" ? words.size() : std::min(words.size(), longest_list_shown);
    for (const std::string& word : words.first(shown)) {
      line += parameter.repeats && &word != words.data() ? fmt::format(" {}", parameter.name) : "";
      line += ' ' + quoted_if_needed(word);
    }
    line += words.size() > shown ? " …" : "";
  }
  return line;
}

std::string list_commands() {
  std::string text;
  std::string_view topic;
  for (const Command& command : all_commands()) {
    if (std::exchange(topic, command.topic) != command.topic) {
      text += fmt::format("{}{}:\n", text.empty() ? "" : "\n", topic);
    }
    text += fmt::format("  {:<10} {}\n", command.name, command.summary);
  }
  return text;
}

}  // namespace maquette::commands
