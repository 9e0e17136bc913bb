#include "app/project/replies/reading.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/table/sheet.hpp"
#include "modeler/platform/files.hpp"

#include <nlohmann/json.hpp>

#include <fmt/chrono.h>
#include <charconv>

namespace maquette::project {
namespace {

constexpr std::string_view replies_format = "maquette-replies";
constexpr int replies_version = 1;
constexpr std::size_t deepest_replies = 8;
constexpr std::size_t bytes_of_a_start = 4096;

// No product reaches so far, in millimetres.
constexpr double furthest_pin = 1e9;

std::optional<std::uint64_t> id_in(std::string_view text) {
  std::uint64_t id = 0;
  std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), id, 16);
  return id != 0 && to_hex(id) == to_lower(text) ? std::optional(id) : std::nullopt;
}

std::optional<Status> status_in(std::string_view text) {
  const std::string word = to_lower(text);
  const std::optional<Status> status =
      word == "needs work" || word == "rejected" ? Status::active : status_named(word);
  if (!status && !text.empty()) {
    throw Error("'{}' is no status. Use needs work, reviewed or approved", text);
  }
  return status;
}

// One object of a page's file. Each function throws an `Error` that names the field.
class ReplyFields {
 public:
  explicit ReplyFields(const nlohmann::json& object) : object_(object) {}

  const nlohmann::json& at(const char* name) const {
    static const nlohmann::json nothing;
    return object_.is_object() && object_.contains(name) ? object_[name] : nothing;
  }

  std::string text(const char* name, bool is_required = false) const {
    if (!at(name).is_string() && !at(name).is_null()) {
      throw Error("'{}' is no text", name);
    }
    std::string text(at(name).is_null() ? "" : trim(at(name).get_ref<const std::string&>()));
    std::erase(text, '\0');
    if (is_required && text.empty()) {
      throw Error("it has no '{}'", name);
    }
    return text;
  }

  std::vector<std::string> texts(const char* name) const {
    if (!at(name).is_array() ||
        !std::ranges::all_of(at(name), [](const auto& one) { return one.is_string(); })) {
      throw Error("'{}' is no list of texts", name);
    }
    return at(name).get<std::vector<std::string>>();
  }

  Vec3 point(const char* name) const {
    const nlohmann::json& list = at(name);
    if (!list.is_array() || list.size() != 3 || !std::ranges::all_of(list, [](const auto& one) {
          return one.is_number() && std::abs(one.template get<double>()) < furthest_pin;
        })) {
      throw Error("'{}' is no point", name);
    }
    return {list[0].get<double>(), list[1].get<double>(), list[2].get<double>()};
  }

 private:
  const nlohmann::json& object_;
};

std::uint64_t required_id(const std::string& text) {
  const std::optional<std::uint64_t> id = id_in(text);
  if (!id) {
    throw Error("'{}' is no id", text);
  }
  return *id;
}

bool is_a_time(std::string_view text) {
  return std::ranges::equal(text, std::string_view("0000-00-00T00:00:00Z"),
                            [](char given, char form) {
                              return form == '0' ? given >= '0' && given <= '9' : given == form;
                            });
}

Reply reply_in(const ReplyFields& fields) {
  const std::string owner = fields.text("owner");
  Reply reply{required_id(fields.text("id", true)),
              {on_one_line(fields.text("author", true)), fields.text("time", true)},
              fields.text("text"),
              {status_in(fields.text("status")),
               {},
               owner.empty() ? std::nullopt : std::optional(on_one_line(owner))},
              required_id(fields.text("problem", true)),
              on_one_line(fields.text("title", true))};
  if (!is_a_time(reply.signature.time)) {
    throw Error("'{}' is no time", reply.signature.time);
  }
  std::ranges::transform(fields.texts("findings"), std::back_inserter(reply.findings), required_id);
  reply.key = decode_reply_key(fields.text("key"));
  if (!reply.key && !fields.text("key").empty()) {
    throw Error("its 'key' is damaged");
  }
  if (!fields.at("pin").is_null()) {
    const ReplyFields pin(fields.at("pin"));
    reply.pin = {pin.texts("anchor"), pin.texts("steps"), pin.point("at"), pin.point("world")};
    if (problems::problem_id_from(reply.about) != reply.about) {
      throw Error("'{}' is no id of a problem", to_hex(reply.about));
    }
  }
  return reply;
}

Replies replies_of_a_page(const std::string& text, const std::string& file) {
  const nlohmann::json all = json_depth(text) > deepest_replies
                                 ? nlohmann::json()
                                 : nlohmann::json::parse(text, nullptr, false);
  if (all.is_discarded()) {
    throw Error("{}: the file is broken, or was cut short. Ask for it to be saved again.", file);
  }
  const ReplyFields fields(all);
  if (fields.at("format") != replies_format || !fields.at("replies").is_array()) {
    throw Error("{}: this is no file of replies. 'Save replies' in a published review gives one.",
                file);
  }
  if (fields.at("version") != replies_version) {
    throw Error("{}: the replies are of another version than {}. A newer Maquette may read them.",
                file, replies_version);
  }
  Replies replies{file};
  std::string place = "the file";
  try {
    replies.product = fields.text("product", true);
    replies.product_name = fields.text("name");
    for (const nlohmann::json& one : fields.at("replies")) {
      place = fmt::format("reply {}", replies.all.size() + 1);
      replies.all.push_back(reply_in(ReplyFields(one)));
    }
  } catch (const Error& error) {
    throw Error("{}: {} is broken: {}. Nothing was taken in.", file, place, error.what());
  }
  return replies;
}

bool is_a_reply_title(std::string_view title) {
  const std::string plain = to_lower(trim(title));
  return is_among("id status assignee note", plain) || plain == "reply key";
}

// A table of findings or of problems. A row is a reply if its cells differ from what its key says.
class ReplyTable {
 public:
  ReplyTable(const exchange::Sheet& sheet, Signature signature)
      : sheet_(sheet), signature_(std::move(signature)) {
    for (; first_row_ < sheet.rows.size() && !is_one(); ++first_row_) {
      columns_.clear();
      for (std::size_t at = 0; at < sheet.rows[first_row_].cells.size(); ++at) {
        columns_.emplace(to_lower(sheet.rows[first_row_].text(at)), at);
      }
    }
  }

  bool is_one() const { return columns_.contains("id") && columns_.contains("status"); }

  void read_into(Replies& replies) const {
    for (const exchange::Sheet::Row& row : std::span(sheet_.rows).subspan(first_row_)) {
      try {
        if (const std::string id = cell(row, "id").value_or(""); !id.empty()) {
          replies.listed.push_back(required_id(id));
          if (std::optional<Reply> reply = reply_of(row, replies.listed.back())) {
            replies.all.push_back(std::move(*reply));
          }
        }
      } catch (const Error& error) {
        throw Error("{}, row {}: {}. Nothing was taken in.", replies.file, row.number,
                    error.what());
      }
    }
  }

 private:
  // It drops the apostrophe that keeps a text from being read as a formula.
  std::optional<std::string> cell(const exchange::Sheet::Row& row, const std::string& title) const {
    const auto column = columns_.find(title);
    if (column == columns_.end()) {
      return std::nullopt;
    }
    const std::string_view text = row.shown(column->second);
    const bool is_guarded = text.size() > 1 && text[0] == '\'' &&
                            std::string_view("=+-@\t\r").find(text[1]) != std::string_view::npos;
    return std::string(trim(text.substr(is_guarded ? 1 : 0)));
  }

  std::optional<Reply> reply_of(const exchange::Sheet::Row& row, std::uint64_t id) const {
    const std::string key_text = cell(row, "reply key").value_or("");
    const std::optional<ReplyKey> key = decode_reply_key(key_text);
    if (!key && !key_text.empty()) {
      throw Error("its reply key has been changed");
    }
    const auto edited = [&](const char* title, std::uint32_t ReplyKey::* field) {
      const std::optional<std::string> text = cell(row, title);
      const bool is_edited = text && (key ? hash_of_cell(*text) != (*key).*field : !text->empty());
      return is_edited ? text : std::nullopt;
    };
    std::string status = edited("status", &ReplyKey::status).value_or("");
    if (key && edited("status", &ReplyKey::status) == "") {
      throw Error("its status has been emptied. Write needs work, reviewed or approved");
    }
    if (!key &&
        (is_among("new active resolved suppressed", status) || status == "approval lapsed")) {
      status.clear();  // The table may have said so all along.
    }
    const Judgement judgement{status_in(status), edited("note", &ReplyKey::note),
                              edited("assignee", &ReplyKey::assignee)};
    if (!judgement.status && !judgement.note && !judgement.assignee) {
      return std::nullopt;
    }
    const std::string title =
        cell(row, "problem")
            .value_or(fmt::format("{} against {}", cell(row, "part a").value_or("?"),
                                  cell(row, "part b").value_or("?")));
    const std::string said =
        to_bytes(id, key_text, signature_.author, signature_.time, status,
                 judgement.note.value_or("\n"), judgement.assignee.value_or("\n"));
    const std::string text = judgement.note && judgement.note->empty()
                                 ? "(The note was cleared.)"
                                 : judgement.note.value_or("");
    return Reply{hash_bytes(said), signature_, text, judgement, id, title, {}, key};
  }

  const exchange::Sheet& sheet_;
  Signature signature_;
  std::map<std::string, std::size_t> columns_;
  std::size_t first_row_ = 0;
};

// Several people may send a table back under one name, and must not count as one.
Signature signature_of_table(const std::filesystem::path& file, std::string_view bytes,
                             const std::string& author) {
  std::error_code ignored;
  const auto saved =
      std::chrono::file_clock::to_sys(std::filesystem::last_write_time(file, ignored));
  return {author.empty() ? fmt::format("{} ({})", as_utf8(file.filename().string()),
                                       to_hex(hash_bytes(bytes)).substr(0, 4))
                         : author,
          fmt::format("{:%FT%TZ}", fmt::gmtime(std::chrono::system_clock::to_time_t(saved)))};
}

}  // namespace

bool looks_like_replies(const std::filesystem::path& file) try {
  const std::string start = read_file(file, bytes_of_a_start);
  const auto has = [&](std::string_view words) { return start.find(words) != std::string::npos; };
  return has(replies_format) || has("Reply key") || (has("Decided by") && has("Assignee"));
} catch (const Error&) {
  return false;
}

Replies read_replies(const std::filesystem::path& file, const std::string& author,
                     const Progress& progress) {
  std::string bytes = read_file(file);
  const std::size_t first =
      bytes.find_first_not_of(std::string_view(" \t\r\n\xEF\xBB\xBF\xFF\xFE\0", 10));
  if (first == std::string::npos) {
    throw Error("{}: the file is empty.", file.string());
  }
  if (bytes[first] == '<') {
    throw Error("{}: this is a page. Its answers are in the file that 'Save replies' gives.",
                file.string());
  }
  if (bytes[first] == '{' || bytes[first] == '[') {
    return replies_of_a_page(decode_text(std::move(bytes), "", file.string()).text, file.string());
  }

  Replies replies{file.string()};
  const Signature signature = signature_of_table(file, bytes, author);
  bool has_a_table = false;
  for (const exchange::Sheet& sheet :
       exchange::read_sheets(std::move(bytes), file.string(), "", progress, is_a_reply_title)) {
    if (const ReplyTable table(sheet, signature); table.is_one()) {
      has_a_table = true;
      table.read_into(replies);
    }
  }
  if (!has_a_table) {
    throw Error("{}: it has no columns Id and Status, so it is no table of findings or problems.",
                file.string());
  }
  return replies;
}

}  // namespace maquette::project
