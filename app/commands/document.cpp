#include "app/commands/document.hpp"

#include "app/commands/reading.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/platform/files.hpp"

namespace maquette::commands {

namespace fs = std::filesystem;

std::shared_ptr<Document> document_for(const Arguments& arguments, const Context& context) {
  if (!context.document && !arguments.has("PROJECT")) {
    return std::make_shared<Document>(
        Document::open(arguments.text("FILE"), reading_from(arguments), context));
  }
  std::shared_ptr<Document> document = unread_document_for(arguments, context);
  document->refresh(context);
  return document;
}

std::shared_ptr<Document> unread_document_for(const Arguments& arguments, const Context& context) {
  if (context.document) {
    return context.document;
  }
  const fs::path file = arguments.text(arguments.has("PROJECT") ? "PROJECT" : "FILE");
  const exchange::ImportOptions options = reading_from(arguments);
  if (!arguments.has("PROJECT") && (options.unit || !db::looks_like_project(file))) {
    return std::make_shared<Document>(Document::open(file, options, context));
  }
  return std::make_shared<Document>(Document::open_project(file, context));
}

std::shared_ptr<const db::Project> project_for(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  if (document->project() == nullptr) {
    throw Error("Only a project can be edited. Save this file as one first.");
  }
  return {document, document->project()};
}

assembly::Tree tree_for(const Arguments& arguments, const Context& context) {
  return unread_document_for(arguments, context)->tree();
}

void protect(const fs::path& output, std::span<const fs::path> inputs, bool force) {
  std::error_code ignored;
  for (const fs::path& input : inputs) {
    if (fs::equivalent(input, output, ignored)) {
      throw Error("{}: this is also the input. Choose another name.", output.string());
    }
  }
  if (!force && fs::exists(output, ignored)) {
    throw Error("{}: the file exists already. Choose another name, or give --force to replace it.",
                output.string());
  }
}

void protect_from_project(const fs::path& output, std::span<const fs::path> inputs, bool force) {
  protect(output, inputs, true);
  std::error_code ignored;
  if (const exchange::Format* format = exchange::format_by_ending(output);
      format != nullptr && fs::exists(output, ignored) && !db::looks_like_project(output)) {
    throw Error("{}: a project would replace this {} file. Choose a name that ends with .maq.",
                output.string(), format->name);
  }
  protect(output, {}, force);
}

void protect(const fs::path& output, const Document& document) {
  protect_report(output, {&document.file(), 1});
}

void protect_report(const fs::path& output, std::span<const fs::path> inputs) {
  protect(output, inputs, true);
  const std::string ending = to_lower(output.extension().string());
  if (ending == ".maq" || ending == ".stp" || ending == ".step" || ending == ".xlsx" ||
      ending == ".tsv") {
    throw Error("{}: what will be written is no {} file. Choose another ending.", output.string(),
                ending);
  }
  require_writable(output);
}

void warn_of_unchecked_obstacles(const Context& context, const assembly::Tree& tree) {
  const assembly::Occurrences unchecked =
      occurrences_where(tree, [](const assembly::Part& part) { return !part.problem.empty(); });
  if (!unchecked.empty()) {
    context.notice(fmt::format("{} could not be checked and may be in the way, such as {}.",
                               counted(unchecked.size(), "part"), tree.path_of(unchecked.front())));
  }
}

}  // namespace maquette::commands
