#include "modeler/exchange/mesh/obj_content.hpp"

#include "modeler/base/encoding.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/exchange/mesh/mesh_parts.hpp"

#include <fmt/format.h>
#include <tiny_obj_loader.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include <utility>

namespace maquette::exchange {
namespace {

// Hands the library one line at a time. It would read a damaged number as zero, and knows neither
// continued lines nor where it is.
class Parser : public std::streambuf {
 public:
  Parser(std::string_view text, const std::string& name, const Progress& progress)
      : rest_(text), name_(name), progress_(progress) {}

  ObjContent run() {
    tinyobj::callback_t calls;
    calls.vertex_cb = [](void* self, double x, double y, double z, double) {
      of(self).content_.points.emplace_back(x, y, z);
    };
    calls.index_cb = [](void* self, tinyobj::index_t* corners, int count) {
      of(self).add_polygon({corners, corners + count});
    };
    calls.usemtl_cb = [](void* self, const char* name, int) { of(self).use_material(trim(name)); };
    calls.object_cb = [](void* self, const char* name) { of(self).begin_object(trim(name)); };
    calls.group_cb = [](void* self, const char** names, int count) {
      of(self).group_ = fmt::format("{}", fmt::join(names, names + count, " "));
    };

    std::istream stream(this);
    stream.exceptions(std::ios::badbit);
    tinyobj::LoadObjWithCallback(stream, calls, this);
    if (highest_.first > content_.points.size()) {
      line_number_ = highest_.second;
      throw error(fmt::format("a face has point {}, but the file has only {}", highest_.first,
                              grouped(content_.points.size())));
    }
    return std::move(content_);
  }

 protected:
  int_type underflow() override {
    if (rest_.empty()) {
      return traits_type::eof();
    }
    progress_.throw_if_cancelled();
    line_.clear();
    do {
      line_.resize(line_.size() - (line_.empty() ? 0 : 1));
      line_.append(" ").append(trim(take_line(rest_)));
      ++line_number_;
    } while (line_.ends_with('\\') && !line_.starts_with(" #") && !rest_.empty());

    inspect();
    line_ += " \n";
    setg(line_.data(), line_.data(), line_.data() + line_.size());
    return traits_type::to_int_type(line_[0]);
  }

 private:
  static Parser& of(void* self) { return *static_cast<Parser*>(self); }

  Error error(std::string_view what) const {
    return Error("{}, line {}: {}.{}", name_, line_number_, what,
                 rest_.empty() ? " Was the download cut short?" : "");
  }

  void inspect() {
    std::string_view rest = line_;
    const std::string_view word = take_word(rest);
    if (line_.find('\0') != std::string::npos) {
      throw error("this is not text, so it is no OBJ file");
    }
    if (word == "v" || word == "f") {
      rest = rest.substr(0, rest.find('#'));
      word == "v" ? inspect_point(rest) : inspect_face(rest);
      line_.resize(rest.end() - line_.data());
    } else if (word == "mtllib" && std::ranges::count(content_.libraries, trim(rest)) == 0) {
      content_.libraries.emplace_back(trim(rest));
    } else if (word == "surf") {
      content_.has_free_forms = true;
    }
  }

  void inspect_point(std::string_view values) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (const std::string_view word = take_word(values); !try_number(word)) {
        throw error(word.empty() ? "a point has fewer than three numbers" : no_coordinate(word));
      }
    }
  }

  void inspect_face(std::string_view corners) const {
    std::size_t count = 0;
    for (std::string_view word; !(word = take_word(corners)).empty(); ++count) {
      int number = 0;
      const auto [end, failure] = std::from_chars(word.begin(), word.end(), number);
      if (failure != std::errc() || number == 0 || (end != word.end() && *end != '/') ||
          std::count(end, word.end(), '/') > 2) {
        throw error(fmt::format("'{}' is not the number of a point", as_utf8(word)));
      }
    }
    if (count < 3) {
      throw error(fmt::format("a face has {}, not three or more", counted(count, "corner")));
    }
  }

  void use_material(std::string_view name) {
    const auto [entry, is_new] = materials_.emplace(name, content_.materials.size());
    if (is_new) {
      content_.materials.emplace_back(name);
    }
    material_ = entry->second;
  }

  void begin_object(std::string_view name) {
    object_ = name;
    group_.clear();
    groups_.clear();
  }

  void add_polygon(std::span<const tinyobj::index_t> corners) {
    if (groups_.empty()) {
      content_.objects.push_back({object_, {}});
    }
    std::vector<ObjContent::Group>& groups = content_.objects.back().groups;
    const auto [group, is_new] = groups_.try_emplace(group_, groups.size());
    if (is_new) {
      groups.push_back({group_, {}});
    }
    groups[group->second].polygons.push_back({{static_cast<std::uint32_t>(content_.corners.size()),
                                               static_cast<std::uint32_t>(corners.size())},
                                              material_});

    // Numbers count from 1, or back from the last point so far.
    for (const tinyobj::index_t& corner : corners) {
      const std::ptrdiff_t given = corner.vertex_index;
      const std::ptrdiff_t number = given < 0 ? std::ssize(content_.points) + given + 1 : given;
      if (number < 1) {
        throw error(fmt::format("a face has point {}, but only {} come before it", given,
                                grouped(content_.points.size())));
      }
      content_.corners.push_back(static_cast<std::uint32_t>(number - 1));
      if (std::cmp_greater(number, highest_.first)) {
        highest_ = {number, line_number_};
      }
    }
  }

  std::string_view rest_;
  const std::string& name_;
  const Progress& progress_;
  std::string line_;
  std::size_t line_number_ = 0;
  std::pair<std::size_t, std::size_t> highest_;  ///< A point's number, and its line.

  ObjContent content_;
  std::string object_;
  std::string group_;
  std::uint32_t material_ = 0;
  std::map<std::string, std::size_t> groups_;  ///< Of the present object.
  std::map<std::string, std::uint32_t> materials_;
};

}  // namespace

ObjContent parse_obj(std::string_view text, const std::string& name, const Progress& progress) {
  return Parser(text, name, progress).run();
}

// Newer versions of the library would cut a name short at its first blank.
std::map<std::string, Colour> parse_mtl(std::string text) {
  normalise_unicode(text);

  std::map<std::string, Colour> colours;
  std::string name;
  for (std::string_view rest = text; !rest.empty();) {
    std::istringstream line{std::string(trim(take_line(rest)))};
    std::string keyword;
    line >> keyword;
    if (keyword == "newmtl") {
      name = trim(line.view().substr(keyword.size()));
    } else if (double red = 0; keyword == "Kd" && !name.empty() && line >> red && red >= 0) {
      double green = 0;
      double blue = 0;
      const bool is_grey = !(line >> green >> blue);
      colours.emplace(name, colour_from_shares(red, is_grey ? red : green, is_grey ? red : blue));
    }
  }
  return colours;
}

}  // namespace maquette::exchange
