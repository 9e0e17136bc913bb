#include "app/ui/review/fit_queries.hpp"

namespace maquette::ui {

using commands::Context;

namespace {

constexpr Colour free_tool_colour = rgb(0x00897B);
constexpr Colour blocked_tool_colour = rgb(0xD4145A);

// Adds a cylinder's two rims, and a few lines between them.
void add_outline(ToolOverlay& overlay, const fitup::ToolEnvelope::Cylinder& cylinder,
                 Colour colour) {
  constexpr int pieces = 32;
  const fasteners::Axis axis{cylinder.from, (cylinder.to - cylinder.from).normalized()};
  const auto out = [&](int piece) -> Vec3 {
    return cylinder.radius * axis.spoke(static_cast<double>(piece) / pieces);
  };
  for (int piece = 0; piece < pieces; ++piece) {
    for (const Vec3& end : {cylinder.from, cylinder.to}) {
      overlay.strokes.push_back({end + out(piece), end + out(piece + 1), colour});
    }
    if (piece % 8 == 0) {
      overlay.strokes.push_back({cylinder.from + out(piece), cylinder.to + out(piece), colour});
    }
  }
}

}  // namespace

void FitQueries::update(std::shared_ptr<project::Document> document,
                        const std::shared_ptr<const assembly::Mockup>& mockup, double tolerance) {
  if (mockup != mockup_ || tolerance != tolerance_) {
    joints_ = nullptr;
    fits_ = nullptr;
    tools_ = nullptr;
  }
  document_ = std::move(document);
  mockup_ = mockup;
  tolerance_ = tolerance;
}

const FitQueries::Joints* FitQueries::joints_of(const assembly::Occurrences& nodes) {
  if (joints_ && nodes == nodes_) {
    return *joints_ ? &**joints_ : nullptr;
  }

  nodes_ = nodes;
  joints_ = std::make_shared<std::optional<Joints>>();
  const auto task = [nodes, answer = joints_, document = document_, mockup = mockup_,
                     tolerance = tolerance_](const Context& context) -> Background::Finish {
    fitup::Cache& memory = document->fit_up_cache();
    Joints found;
    const assembly::Part& part = mockup->tree().part_at(nodes[0]);
    if (nodes.size() == 2) {
      found.couplings = {
          coupling_of(*mockup, nodes[0], nodes[1], tolerance, memory, context.progress)};
    } else if (part.model) {
      found = {memory.features_of({*part.model, mockup->models().at(*part.model).get()}).holes,
               couplings_of(*mockup, nodes[0], tolerance, memory, context.progress)};
    }
    return [answer, found] { *answer = found; };
  };
  background_.drop(Topic::joints);
  background_.add(task, Topic::joints);
  return nullptr;
}

const std::vector<fitup::FitGroup>* FitQueries::fits() {
  if (!fits_) {
    fits_ = std::make_shared<std::optional<std::vector<fitup::FitGroup>>>();
    background_.add([answer = fits_, document = document_,
                     mockup = mockup_](const Context& context) -> Background::Finish {
      return [answer, found = list_fits(*mockup, 0, document->fit_up_cache(), context.progress)] {
        *answer = found;
      };
    });
  }
  return *fits_ ? &**fits_ : nullptr;
}

const std::vector<fitup::ToolEnvelope>* FitQueries::tools_of(Occurrence fastener) {
  if (!tools_ || fastener != fastener_) {
    fastener_ = fastener;
    tools_ = std::make_shared<std::optional<std::vector<fitup::ToolEnvelope>>>();
    background_.drop(Topic::tools);
    background_.add(
        [answer = tools_, fastener,
         mockup = mockup_](const Context& context) -> Background::Finish {
          return [answer, found = fitup::tools_for({*mockup, context.progress}, fastener,
                                                   context.progress)] { *answer = found; };
        },
        Topic::tools);
  }
  return *tools_ ? &**tools_ : nullptr;
}

void FitQueries::add_to(ToolOverlay& overlay, const Occurrences& selection) const {
  if (!shown_tool || !tools_ || !*tools_ || *shown_tool >= (*tools_)->size() ||
      selection != Occurrences{fastener_}) {
    return;
  }
  const fitup::ToolEnvelope& tool = (**tools_)[*shown_tool];
  const auto colour_if = [](bool is_free) {
    return is_free ? free_tool_colour : blocked_tool_colour;
  };
  overlay.is_assembled = true;
  if (!tool.fits()) {
    overlay.obstacles = tool.in_the_way;
    std::ranges::sort(overlay.obstacles);
  }
  for (const fitup::ToolEnvelope::Cylinder& cylinder : tool.body) {
    add_outline(overlay, cylinder, colour_if(tool.is_body_free));
  }
  for (std::size_t step = 0; step < tool.swing.size(); ++step) {
    const auto& [arm, is_free] = tool.swing[step];
    const fitup::ToolEnvelope::Handle& next = tool.swing[(step + 1) % tool.swing.size()];
    overlay.strokes.push_back({arm.to, next.arm.to, colour_if(is_free && next.is_free)});
    if (step % 3 == 0 || is_free != next.is_free) {
      overlay.strokes.push_back({arm.from, arm.to, colour_if(is_free)});
    }
  }
}

}  // namespace maquette::ui
