#include "app/project/team/sync.hpp"

#include "app/project/team/fetching.hpp"
#include "app/project/team/merging.hpp"
#include "db/bom_rows.hpp"
#include "db/team/cargo.hpp"
#include "db/team/incoming.hpp"
#include "db/unused_rows.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/process/design.hpp"

#include <ranges>

namespace maquette::project {
namespace {

// A clone starts from the latest image, which has so many steps of the history. An editor leaves a
// new one after so many deeds.
constexpr std::int64_t steps_in_an_image = 100;
constexpr std::int64_t deeds_between_images = 200;

const db::Database& database_of(const Document& document) {
  if (document.project() == nullptr) {
    throw Error("Only a project can be shared. Save this file as one first.");
  }
  return document.project()->database();
}

// All machines must come to the same answer, so it builds nothing, and compares no figures.
void require_readable(const assembly::Tree& tree) {
  const assembly::Parameters parameters(tree.bom());
  for (const assembly::ParameterKey& key : parameters.all()) {
    parameters.value_of(key);
  }
  for (const assembly::Part& part : tree.bom().parts) {
    feature::History history = feature::history_of(part);
    take_values(history, part.id, parameters);
  }
  for (const assembly::Relation& use : tree.bom().relations) {
    for (const auto& [key, expression] : use.driven) {
      parameters.value_of(use.parent.value_or(use.child), expression);
    }
  }
  process::design_of(tree.bom());
}

class Syncer {
 public:
  Syncer(Document& document, db::Server& server, const Services& services)
      : document_(document),
        database_(database_of(document)),
        server_(server),
        services_(services) {}

  Synced result;

  void pull() {
    std::vector<db::Deed> news;
    db::Link reached = link_of(database_);
    for (std::vector<db::Deed> more; !(more = server_.deeds_after(reached)).empty();) {
      reached.head = more.back().number;
      reached.head_uid = more.back().origin.uid;
      std::ranges::move(more, std::back_inserter(news));
    }
    if (news.empty() && reached.role == server_.role() && !has_forbidden_deeds()) {
      return;
    }
    const db::WatchedWaits waits(services_.progress);
    db::Transaction transaction(database_, db::Transaction::Mode::write);
    take_in(std::move(news));
    transaction.commit();
  }

  // The caller has the turn, and has pulled since.
  void push() {
    const std::vector<db::Unsent> outbox = db::read_outbox(database_);
    send_shapes_of(outbox);
    for (const db::Unsent& unsent : outbox) {
      server_.add(unsent.deed);
    }
    server_.commit();
    result.sent += outbox.size();
    pull();
  }

  void send_what_waits() {
    // The turn is kept short: what can be done before it, is.
    send_shapes_of(db::read_outbox(database_));
    server_.take_turn();
    pull();
    push();
  }

  void leave_an_image_if_due() {
    if (server_.role() < db::Role::edit || result.sent == 0) {
      return;
    }
    const std::vector<db::Server::Image> images = server_.images();
    db::Transaction snapshot(database_, db::Transaction::Mode::read);
    const std::int64_t head = link_of(database_).head;
    if (db::count_unsent(database_) == 0 &&
        (images.empty() || head >= images.front().number + deeds_between_images)) {
      const std::string image = db::image_of(database_, steps_in_an_image);
      snapshot.commit();
      server_.add_image(head, false, image);
    }
  }

 private:
  bool has_forbidden_deeds() const try {
    for (const db::Unsent& unsent :
         server_.role() < db::Role::edit ? db::read_outbox(database_) : std::vector<db::Unsent>()) {
      require_role(server_.role(), db::tables_in(database_, unsent.deed.changeset));
    }
    return false;
  } catch (const Error&) {
    return true;
  }

  void send_shapes_of(std::span<const db::Unsent> outbox) {
    std::set<ModelId> shapes;
    for (const db::Unsent& unsent : outbox) {
      db::visit_shapes(database_, unsent.deed.changeset,
                       [&](std::int64_t id) { shapes.insert(static_cast<ModelId>(id)); });
    }
    db::send_shapes(database_, server_, shapes, services_.progress);
  }

  void take_in(std::vector<db::Deed> news) {
    db::Link link = link_of(database_);
    link.role = server_.role();
    std::vector<db::Unsent> outbox = db::read_outbox(database_);
    const auto advance_to = [&](const db::Deed& deed) {
      link.head = deed.number;
      link.head_uid = deed.origin.uid;
    };

    // Another program may have synced meanwhile. The user's own deeds come back as they were sent.
    std::erase_if(news, [&](const db::Deed& deed) { return deed.number <= link.head; });
    const auto [first_new, first_unsent] =
        std::ranges::mismatch(news, outbox, [](const db::Deed& deed, const db::Unsent& own) {
          return deed.origin.uid == own.deed.origin.uid && deed.changeset == own.deed.changeset;
        });
    std::for_each(news.begin(), first_new, advance_to);
    news.erase(news.begin(), first_new);
    outbox.erase(outbox.begin(), first_unsent);
    db::drop_unsent(database_, link.head);
    if (!news.empty()) {
      advance_to(news.back());
    }
    db::write_link(database_, link);
    if (!outbox.empty() && (!news.empty() || has_forbidden_deeds())) {
      merge(news, outbox);
    } else {
      take_all(news, nullptr);
    }
  }

  // Returns the numbers of the deeds that were taken, by their ids.
  std::map<std::int64_t, std::int64_t> take_all(std::vector<db::Deed>& news, Merging* merging) {
    std::map<std::int64_t, std::int64_t> numbers;
    if (!news.empty()) {
      services_.progress.begin("Taking in the others' edits", news.size());
    }
    for (db::Deed& deed : news) {
      services_.progress.advance();
      if (const std::optional<std::string> why = take_deed(database_, deed, require_readable)) {
        services_.notice(fmt::format("Step {} of {} ('{}') is skipped in every copy: {}.",
                                     deed.number, deed.origin.author, deed.description, *why));
        numbers[deed.origin.uid] = 0;
        continue;
      }
      numbers[deed.origin.uid] = deed.number;
      if (merging != nullptr) {
        merging->note_theirs(deed);
      }
      deed.changeset = {};
      result.taken.push_back(deed);
    }
    return numbers;
  }

  void merge(std::vector<db::Deed>& news, const std::vector<db::Unsent>& outbox) {
    Merging merging(document_, services_);
    std::vector<db::RowEdits> edits(outbox.size());
    for (std::size_t at = outbox.size(); at-- > 0;) {
      edits[at] = take_back(database_, outbox[at]);
    }
    db::drop_unsent(database_, outbox.back().deed.number);
    db::mark_edition(database_);
    const std::map<std::int64_t, std::int64_t> arrived = take_all(news, &merging);
    for (std::size_t at = 0; at < outbox.size(); ++at) {
      services_.progress.begin(fmt::format("Merging your edit {} of {}", at + 1, outbox.size()));
      db::Deed deed = outbox[at].deed;
      if (const auto own = arrived.find(deed.origin.uid);
          own != arrived.end() && own->second != 0) {
        merging.note_arrived(deed, own->second);
        continue;
      }
      deed.origin.uid = arrived.contains(deed.origin.uid) ? random_id() : deed.origin.uid;
      result.conflicts += merging.make_again(deed, edits[at]) ? 0 : 1;
    }
  }

  Document& document_;
  const db::Database& database_;
  db::Server& server_;
  const Services& services_;
};

// Returns false, and leaves no file, if the image is not sound.
bool clone_from(const db::Server::Image& image, db::Server& server,
                const std::filesystem::path& file, const CloneOptions& options,
                Progress& progress) {
  progress.begin("Fetching the structure");
  const std::string bytes = server.content_of(image);
  std::optional<db::OpenImage> open;
  try {
    const db::Database& content =
        open.emplace(bytes, file.string(), require_readable, progress).database();
    db::Link link{server.address(), server.role(), image.number, image.uid};
    for (std::vector<db::Deed> deeds; !(deeds = server.deeds_after(link)).empty();) {
      db::Transaction transaction(content, db::Transaction::Mode::write);
      progress.begin("Taking in the latest edits", deeds.size());
      for (const db::Deed& deed : deeds) {
        take_deed(content, deed, require_readable);
        progress.advance();
      }
      transaction.commit();
      link.head = deeds.back().number;
      link.head_uid = deeds.back().origin.uid;
    }
    if (!options.within.empty()) {
      const assembly::Tree tree(db::read_bom(content));
      link.within = tree.part_at(tree.find(options.within)).id;
    }
    db::write_link(content, link);
    exchange_results(content, server);
    db::create_project(file, content, progress, [&] {
      if (!open->is_sound()) {
        throw Error("The image is damaged.");
      }
    });
    return true;
  } catch (const Error&) {
    if (open && open->is_sound()) {
      throw;
    }
    return false;
  }
}

}  // namespace

db::Server server_of(const Document& document, Progress& progress) {
  const db::Database& database = database_of(document);
  progress.begin("Reaching the server");
  const db::Link known = link_of(database);
  db::Server server(known.address, progress);
  if (!known.is_trusted) {
    db::Transaction transaction(database, db::Transaction::Mode::write);
    db::Link link = link_of(database);
    link.is_trusted = true;
    db::write_link(database, link);
    transaction.commit();
  }
  return server;
}

Synced sync(Document& document, db::Server& server, const Services& services) {
  const db::Project& project = *document.project();
  Syncer syncer(document, server, services);
  server.refresh();
  syncer.pull();
  if (db::count_unsent(project.database()) > 0) {
    syncer.send_what_waits();
  }
  syncer.result.results = exchange_results(project.database(), server);
  if (project.lacks_present_shapes()) {
    syncer.result.shapes = fetch_wanted(project, document.tree(), services.progress, &server);
    if (syncer.result.shapes > 0) {
      db::mark_edition(project.database());
    }
  }
  syncer.leave_an_image_if_due();
  return std::move(syncer.result);
}

void edit_in_turn(Document& document, const Services& services, const std::function<void()>& edit) {
  db::Server server = server_of(document, services.progress);
  Syncer syncer(document, server, services);
  server.take_turn();
  syncer.pull();
  edit();
  syncer.push();
  if (syncer.result.conflicts > 0) {
    services.notice(
        fmt::format("Your earlier edits have {}. `maquette conflicts` shows both sides.",
                    counted(syncer.result.conflicts, "new conflict")));
  }
}

void share(Document& document, const db::Address& address, const Services& services) {
  const db::Database& database = database_of(document);
  db::Transaction transaction(database, db::Transaction::Mode::write);
  if (const std::optional<db::Link> link = db::read_link(database)) {
    throw Error("{} is shared already, as '{}' at {}. `share --stop` ends that.", database.name(),
                link->address.project, link->address.place());
  }
  require_readable(document.project()->read_tree());
  const std::vector<db::Step> history = db::read_steps(database);
  const std::int64_t head = history.empty() ? 0 : history.back().number;
  const db::Server::Start start{head, random_id()};
  services.progress.begin("Reaching the server");
  db::Server server(address, services.progress, start);

  services.progress.begin("Sending the structure");
  const std::int64_t steps = std::ssize(history);
  server.add_image(head, true, db::image_of(database, steps));
  if (steps > steps_in_an_image) {
    server.add_image(head, false, db::image_of(database, steps_in_an_image));
  }
  db::send_all_shapes(database, server, services.progress);
  db::write_link(database, {address, server.role(), head, start.uid});
  db::note_all_results_unsent(database);
  exchange_results(database, server);
  db::mark_edition(database);
  server.commit();
  transaction.commit();
}

void stop_sharing(Document& document, const Services& services) {
  const db::Database& database = database_of(document);
  link_of(database);
  try {
    if (const std::set<ModelId> absent = document.project()->absent_shapes(); !absent.empty()) {
      db::Server server = server_of(document, services.progress);
      document.project()->fetch(std::vector(absent.begin(), absent.end()), services.progress,
                                &server);
    }
  } catch (const Error& error) {
    if (document.project()->lacks_present_shapes()) {
      throw Error("Some parts' shapes are only on the server, so the copy stays shared. {}",
                  error.what());
    }
    services.notice(
        "The shapes of some earlier steps are only on the server, so those steps cannot be brought "
        "back.");
  }
  db::Transaction transaction(database, db::Transaction::Mode::write);
  db::delete_link(database);
  db::mark_edition(database);
  transaction.commit();
}

Document clone(db::Server& server, const std::filesystem::path& file, const CloneOptions& options,
               const Services& services) {
  for (const db::Server::Image& image : server.images()) {
    if (options.with_history && !image.is_whole) {
      continue;
    }
    if (clone_from(image, server, file, options, services.progress)) {
      return Document::open_project(file, services);
    }
    services.notice(
        fmt::format("The server's image at step {} is damaged, and is passed over.", image.number));
  }
  throw Error(
      "The server at {} has no sound image of the project. Share it again from a copy, under a new "
      "name.",
      server.address().place());
}

void want_all_shapes(const Document& document) {
  const db::Database& database = database_of(document);
  db::Transaction transaction(database, db::Transaction::Mode::write);
  db::Link link = link_of(database);
  link.within.reset();
  db::write_link(database, link);
  transaction.commit();
}

void settle_conflict(Document& document, std::int64_t number, bool keeps_mine,
                     const Services& services) {
  const db::Database& database = database_of(document);
  db::Transaction transaction(database, db::Transaction::Mode::write);
  const std::vector<db::Conflict> all = db::read_conflicts(database);
  const std::string edits = db::take_conflict(database, number);
  if (keeps_mine) {
    Merging(document, services)
        .insist_on(std::ranges::find(all, number, &db::Conflict::number)->description,
                   from_bytes<db::RowEdits>(edits));
  }
  db::mark_edition(database);
  transaction.commit();
}

}  // namespace maquette::project
