#include "modeler/design/feature/text_form.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/kinds/member.hpp"
#include "modeler/design/sketch/text_form.hpp"

#include <fmt/format.h>

#include <charconv>

namespace maquette::feature {
namespace {

constexpr std::array<std::string_view, 8> reference_names{"base", "feature", "face",  "edge",
                                                          "pick", "fixed",   "point", "neighbour"};

std::string word_of(const Names& names) {
  return names.empty() ? "-" : fmt::format("{}", fmt::join(names, ","));
}

std::string words_of(const Vec3& point) {
  return fmt::format("{} {} {}", point.x(), point.y(), point.z());
}

// A path has no control characters, so a tab parts the two.
std::string line_of(const Neighbour& one) {
  return fmt::format("\nneighbour {} {} {:d} {} {}\t{}\t", static_cast<std::int64_t>(one.model),
                     fmt::join(to_rows(one.part_from_other), " "), one.picked.has_value(),
                     words_of(one.picked.value_or(Vec3::Zero())), one.path, one.own_path);
}

std::string words_of(const Reference& one) {
  return fmt::format("{} {} {} {} {} {} {} {} {} {:d} {:d}{}",
                     reference_names.at(static_cast<std::size_t>(one.kind)),
                     one.word.empty() ? "-" : one.word, one.number, word_of(one.faces[0]),
                     word_of(one.faces[1]), word_of(one.ends[0]), word_of(one.ends[1]),
                     words_of(one.point), words_of(one.way), one.has_twin, one.is_piece,
                     one.neighbour ? line_of(*one.neighbour) : "");
}

class Reader {
 public:
  History read(std::string_view text) {
    for (rest_ = text; !rest_.empty();) {
      line_ = take_line(rest_);
      const std::string_view word = take_word(line_);
      if (!read_of_history(word)) {
        require(!history_.features.empty());
        read_of_feature(word, history_.features.back());
      }
    }
    end_feature();
    require(history_.built.value_or(0) <= history_.features.size());
    return std::move(history_);
  }

 private:
  static void require(bool holds) {
    if (!holds) {
      throw Error("The stored features are damaged.");
    }
  }

  template <typename Whole = Number>
  Whole whole() {
    const std::string_view word = take_word(line_);
    Whole value = 0;
    require(std::from_chars(word.begin(), word.end(), value).ec == std::errc());
    return value;
  }

  double number() {
    const std::optional<double> value = try_number(take_word(line_));
    require(value.has_value());
    return value.value_or(0);
  }

  template <typename Choice>
  Choice one_of(std::span<const std::string_view> words) {
    const auto found = std::ranges::find(words, take_word(line_));
    require(found != words.end());
    return static_cast<Choice>(found - words.begin());
  }

  Names names() {
    const std::vector<std::string_view> all = split(take_word(line_), ',');
    return all[0] == "-" ? Names() : Names(all.begin(), all.end());
  }

  Reference reference() {
    Reference one{one_of<Reference::Kind>(reference_names)};
    const std::string_view word = take_word(line_);
    one.word = word == "-" ? "" : word;
    one.number = whole();
    one.faces = {names(), names()};
    one.ends = {names(), names()};
    one.point = Vec3{number(), number(), number()};
    one.way = Vec3{number(), number(), number()};
    one.has_twin = whole() != 0;
    one.is_piece = whole() != 0;
    if (one.kind == Reference::Kind::neighbour) {
      one.neighbour = neighbour();
    }
    return one;
  }

  Pose pose() {
    std::array<double, 12> rows{};
    std::ranges::generate(rows, [&] { return number(); });
    require(is_rigid(from_rows(rows)));
    return from_rows(rows);
  }

  Neighbour neighbour() {
    line_ = take_line(rest_);
    require(take_word(line_) == "neighbour");
    Neighbour one{.model = static_cast<ModelId>(whole<std::int64_t>()), .part_from_other = pose()};
    const bool is_picked = whole() != 0;
    if (const Vec3 point{number(), number(), number()}; is_picked) {
      one.picked = point;
    }
    const std::vector<std::string_view> paths =
        split(line_.substr(std::min(line_.find('/'), line_.size())), '\t');
    require(paths.size() >= 2);
    one.path = paths[0];
    one.own_path = paths[1];
    return one;
  }

  // Its lines come first, since the feature's keys are its variables.
  void end_family(Feature& feature) {
    if (!family_.empty()) {
      require(feature.kind == member_kind().name);
      feature.family = source_from(std::exchange(family_, {}));
    }
  }

  std::string key(const Feature& feature) {
    const std::string_view word = take_word(line_);
    require(kind_of(feature).find(word) != nullptr);
    return std::string(word);
  }

  void end_feature() {
    if (history_.features.empty()) {
      return;
    }
    Feature& feature = history_.features.back();
    require(family_.empty() && (feature.family != nullptr) == (feature.kind == member_kind().name));
    require(sketch_.empty() == (kind_of(feature).drawing == Drawing::none));
    if (!sketch_.empty()) {
      feature.sketch = sketch::from_text(std::exchange(sketch_, {}));
    }
    for (const auto& [id, reference] : feature.projections) {
      require(feature.sketch && (!id || feature.sketch->entities.contains(id)));
    }
  }

  bool read_of_history(std::string_view word) {
    if (word == "history") {
      history_.last_number = whole();
      history_.seam = whole();
      history_.shape = whole<std::uint64_t>();
    } else if (word == "built") {
      history_.built = whole();
    } else if (word == "body") {
      std::vector<Names>& faces = history_.faces.emplace_back();
      while (!trim(line_).empty()) {
        faces.push_back(names());
      }
    } else if (word == "feature") {
      end_feature();
      Feature feature{whole(), "", std::string(take_word(line_))};
      feature.name = trim(line_);
      require(find_kind(feature.kind) != nullptr && history_.find(feature.number) == nullptr &&
              history_.features.size() < most_features);
      history_.features.push_back(std::move(feature));
    } else {
      return false;
    }
    return true;
  }

  void read_of_feature(std::string_view word, Feature& feature) {
    if (word == ">") {
      family_.append(trim(line_)).push_back('\n');
      return;
    }
    end_family(feature);
    if (word == "value") {
      Value& value = feature.values[key(feature)];
      value.value = number();
      value.expression = trim(line_);
    } else if (word == "choice") {
      std::string& choice = feature.choices[key(feature)];
      choice = trim(line_);
    } else if (word == "refer") {
      std::vector<Reference>& list = feature.references[key(feature)];
      list.push_back(reference());
    } else if (word == "project") {
      const sketch::Id id = sketch::id_named(take_word(line_)).value_or(sketch::Id());
      feature.projections[id] = reference();
    } else if (word == "|") {
      sketch_.append(trim(line_)).push_back('\n');
    } else if (word == "frame") {
      feature.frame = pose();
    } else if (word == "gauge") {
      Gauge& gauge = feature.gauges[key(feature)];
      gauge = {Vec3{number(), number(), number()}, Vec3{number(), number(), number()},
               whole() != 0};
    } else if (word == "meets") {
      while (!trim(line_).empty()) {
        feature.meets.insert(whole());
      }
    } else if (word == "lost") {
      feature.lost_key = take_word(line_);
    } else {
      require(word == "state");
      feature.is_suppressed = whole() != 0;
      feature.state = one_of<State>(state_names);
      feature.reason = trim(line_);
    }
  }

  History history_;
  std::string sketch_;
  std::string family_;
  std::string_view rest_;
  std::string_view line_;
};

}  // namespace

std::string to_text(const Feature& feature) {
  std::string text = fmt::format("feature {} {} {}\n", feature.number, feature.kind, feature.name);
  for (std::string_view rest = feature.family ? feature.family->text : std::string_view();
       !rest.empty();) {
    text += fmt::format("> {}\n", take_line(rest));
  }
  for (const auto& [key, value] : feature.values) {
    text += fmt::format("value {} {} {}\n", key, value.value, value.expression);
  }
  for (const auto& [key, choice] : feature.choices) {
    text += fmt::format("choice {} {}\n", key, choice);
  }
  for (const auto& [key, list] : feature.references) {
    for (const Reference& reference : list) {
      text += fmt::format("refer {} {}\n", key, words_of(reference));
    }
  }
  for (const auto& [id, reference] : feature.projections) {
    text += fmt::format("project {} {}\n", id ? name_of(id) : "new", words_of(reference));
  }
  for (const auto& [key, gauge] : feature.gauges) {
    text += fmt::format("gauge {} {} {} {:d}\n", key, words_of(gauge.from), words_of(gauge.to),
                        gauge.is_centred);
  }
  const std::string sketch = feature.sketch ? to_text(*feature.sketch) : "";
  for (std::string_view rest = sketch; !rest.empty();) {
    text += fmt::format("| {}\n", take_line(rest));
  }
  return text + fmt::format("{}frame {}\nmeets {}\nstate {:d} {} {}\n",
                            feature.lost_key.empty() ? "" : "lost " + feature.lost_key + '\n',
                            fmt::join(to_rows(feature.frame), " "), fmt::join(feature.meets, " "),
                            feature.is_suppressed,
                            state_names.at(static_cast<std::size_t>(feature.state)),
                            on_one_line(feature.reason));
}

std::string to_text(const History& history) {
  std::string text =
      fmt::format("history {} {} {}\n", history.last_number, history.seam, history.shape);
  text += history.built ? fmt::format("built {}\n", *history.built) : "";
  for (const Feature& feature : history.features) {
    text += to_text(feature);
  }
  for (const std::vector<Names>& faces : history.faces) {
    text += "body";
    for (const Names& names : faces) {
      text += ' ' + word_of(names);
    }
    text += '\n';
  }
  return text;
}

History history_from(std::string_view text) {
  return Reader().read(text);
}

}  // namespace maquette::feature
