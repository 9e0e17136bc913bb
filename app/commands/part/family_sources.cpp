// From a drawing or a neutral file, a table and flags to a family.
#include "app/commands/part/families.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/family/neutral.hpp"
#include "modeler/design/family/recognition/label.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/platform/files.hpp"

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using family::Family;

std::pair<std::string, std::string> pair_in(std::string_view flag, const std::string& word,
                                            std::string_view form) {
  const std::size_t mark = word.find('=');
  if (mark == std::string::npos) {
    throw Error("{}: '{}' is not of the form {}.", flag, word, form);
  }
  return {as_utf8(trim(word.substr(0, mark))), as_utf8(trim(word.substr(mark + 1)))};
}

// Lengths count in the drawing's unit, unless they name another.
std::vector<Vec2> points_in(std::span<const std::string_view> words, const family::Sheet& sheet) {
  const auto length = [&](std::string_view word) {
    return try_number(trim(word)) ? parse_number(trim(word)) * sheet.drawing.unit
                                  : parse_length(word);
  };
  std::vector<Vec2> points;
  for (std::size_t at = 0; at + 1 < words.size(); at += 2) {
    points.emplace_back(length(words[at]), length(words[at + 1]));
    if (points.back().norm() > tolerance::farthest) {
      throw Error("That is more than 1,000 km from the origin.");
    }
  }
  return points;
}

exchange::Dimension dimension_from(const std::string& name, const std::string& text,
                                   const family::Sheet& sheet) {
  const std::vector<std::string_view> words = split(text, ',');
  const std::string kind = words.size() == 5 ? to_lower(trim(words[4])) : "";
  if (words.size() != 2 && words.size() != 4 && !is_among("x y angle", kind)) {
    throw Error("It takes X,Y on a circle, or X,Y,X,Y and perhaps ,x ,y or ,angle.");
  }
  const std::vector<Vec2> points = points_in(words, sheet);
  if (points.size() == 1) {
    return round_dimension(sheet, points[0], name);
  }
  return kind == "angle"
             ? angle_dimension(sheet, points[0], points[1], name)
             : linear_dimension(sheet, points[0], points[1],
                                kind.empty() ? std::nullopt : std::optional(kind == "x" ? 0 : 1),
                                name);
}

family::Choices choices_from(const Arguments& arguments, const FamilySource& source) {
  family::Choices choices;
  if (arguments.has("--view")) {
    choices.view = arguments.count("--view", 1, 100'000) - 1;
  }
  for (const std::string_view flag : {"--base", "--name", "--dimension"}) {
    if (!source.sheet && arguments.has(flag)) {
      throw Error("{} is for a drawing. In a neutral file, change the text itself.", flag);
    }
  }
  if (!source.sheet) {
    return choices;
  }
  if (arguments.has("--base")) {
    const std::string text = arguments.text("--base");
    try {
      const std::vector<std::string_view> words = split(text, ',');
      choices.base = words.size() == 2 ? points_in(words, *source.sheet)[0]
                                       : throw Error("It is not of the form X,Y.");
    } catch (const Error& error) {
      throw Error("--base {}: {}", text, error.what());
    }
  }
  for (const std::string& word : arguments.texts("--name")) {
    choices.names.insert(pair_in("--name", word, "OLD=NEW"));
  }
  for (const std::string& word : arguments.texts("--dimension")) {
    const auto [name, text] = pair_in("--dimension", word, "NAME=X,Y,X,Y");
    try {
      choices.added.push_back(dimension_from(name, text, *source.sheet));
    } catch (const Error& error) {
      throw Error("--dimension {}: {}", word, error.what());
    }
  }
  return choices;
}

// A name that the drawing lacks is a column of the table. Its first size stands for the drawn one.
void set_depth(Family& family, const std::string& typed, bool has_table) {
  if (const family::Variable* known = family.find(typed);
      known != nullptr && known->measure != Measure::length) {
    throw Error("--extrude: {} is an angle.", typed);
  }
  if (!family::is_variable_name(typed)) {
    const double depth = Arguments{{"--extrude", {typed}}}.length("--extrude", 0);
    if (depth < tolerance::edge_noise || depth > tolerance::farthest / 1000) {
      throw Error("--extrude: '{}' is not a thickness from 0.001 mm to 1 km.", typed);
    }
    family.depth = fmt::format("{}", depth);
    return;
  }
  family.depth = typed;
  if (family.find(typed) == nullptr) {
    if (!has_table) {
      throw Error(
          "--extrude: '{}' is neither a length, nor a variable of the drawing, nor a column of its "
          "table.",
          typed);
    }
    family.variables.push_back({typed});
  }
}

}  // namespace

std::shared_ptr<const FamilySource> FamilySource::read(const fs::path& file,
                                                       const std::string& encoding,
                                                       const Context& context) {
  context.progress.begin("Reading " + file.filename().string());
  return from(read_file(file), file, encoding, context);
}

std::shared_ptr<const FamilySource> FamilySource::from(std::string bytes, const fs::path& file,
                                                       const std::string& encoding,
                                                       const Context& context) {
  auto source = std::make_shared<FamilySource>(file);
  if (to_lower(file.extension().string()) == ".neutral" ||
      family::is_neutral(exchange::opening_of(bytes))) {
    const DecodedText decoded = decode_text(std::move(bytes), encoding, file.string());
    if (!decoded.guessed.empty()) {
      context.notice(guess_notice(file.string(), decoded.guessed));
    }
    source->neutral = family::read_neutral(decoded.text, file.string());
    source->neutral.name = file.stem();
  } else {
    source->sheet.emplace(exchange::read_dxf(std::move(bytes), file.string(), encoding,
                                             context.notice, context.progress),
                          file.string(), context.progress);
  }
  return source;
}

std::set<std::string> variable_names(const FamilySource& source, const FamilyOrder& order) {
  std::set<std::string> names;
  for (const std::string& name :
       source.sheet ? given_names(*source.sheet, order.choices) : std::vector<std::string>()) {
    names.insert(order.choices.names.contains(name) ? order.choices.names.at(name) : name);
  }
  for (const family::Variable& variable : source.neutral.variables) {
    names.insert(variable.name);
  }
  if (family::is_variable_name(order.depth)) {
    names.insert(order.depth);
  }
  return names;
}

Family make_family(const FamilySource& source, FamilyOrder order, const Context& context) {
  context.progress.begin("Recognising " + source.file.filename().string());
  const std::set<std::string> titles =
      order.table ? order.table->titles() : std::set<std::string>();
  order.choices.titles.insert(titles.begin(), titles.end());
  Family family = source.sheet
                      ? recognise(*source.sheet, order.choices, context.notice, context.progress)
                      : source.neutral;
  if (order.choices.view >= family.views.size()) {
    throw Error("{}: it has only {}.", source.file.string(), counted(family.views.size(), "view"));
  }
  family.swept = order.choices.view.value_or(family.swept);
  family.sweep = order.sweep.value_or(family.sweep);
  if (order.sweep == family::Sweep::extrude) {
    set_depth(family, order.depth, titles.contains(order.depth));
  }
  if (order.table) {
    family.sizes = sizes_in(*order.table, family, source.sheet ? source.sheet->drawing.unit : 1,
                            context.notice);
  }
  for (const family::Size& size : family.sizes) {
    const auto depth = std::ranges::find(family.variables, family.depth, &family::Variable::name);
    if (depth != family.variables.end() && depth->drawn == 0 &&
        size.values.contains(family.depth)) {
      depth->drawn = size.values.at(family.depth);
    }
  }
  return family;
}

ReadFamily read_family(const Arguments& arguments, std::string_view parameter,
                       const Context& context) {
  arguments.allow_one_of({"--revolve", "--extrude"});
  if (arguments.has("--sheet") && !arguments.has("--table")) {
    throw Error("--sheet goes with --table.");
  }
  const std::string encoding =
      arguments.has("--encoding") ? encoding_named(arguments.text("--encoding")) : "";
  const std::shared_ptr<const FamilySource> source =
      FamilySource::read(arguments.text(parameter), encoding, context);
  FamilyOrder order{choices_from(arguments, *source),
                    arguments.has("--revolve")   ? std::optional(family::Sweep::revolve)
                    : arguments.has("--extrude") ? std::optional(family::Sweep::extrude)
                                                 : std::nullopt,
                    arguments.text("--extrude")};
  std::vector<fs::path> inputs{source->file};
  if (arguments.has("--table")) {
    const fs::path& file = inputs.emplace_back(arguments.text("--table"));
    order.table =
        family::read_size_table(read_file(file), file.string(), encoding, arguments.text("--sheet"),
                                variable_names(*source, order), context.notice, context.progress);
  }
  return {make_family(*source, std::move(order), context), std::move(inputs)};
}

}  // namespace maquette::commands
