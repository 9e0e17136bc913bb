#include "render/part_painter.hpp"

#include <assets/embedded.hpp>

#include <algorithm>

namespace maquette::render {
namespace {

// The stencil's bit for where an opaque part is. Caps use the two below it.
constexpr GLuint on_opaque = 4;

}  // namespace

PartPainter::PartPainter(FlatPainter& flat, Backlog& backlog)
    : flat_(flat),
      backlog_(backlog),
      faces_(assets::part_vert, assets::face_frag),
      edges_(assets::part_vert, assets::edge_frag),
      picking_(assets::part_vert, assets::pick_frag) {}

void PartPainter::draw_faces(const Program& program, const DrawList& list, Pass pass) {
  program.use();
  program.set("clip_from_view", list.clip_from_view);
  set_sections(program, list);
  for (const Batch& batch : list.batches) {
    if (batch.pass == pass) {
      program.set("faceted", batch.faceted);
      (batch.hides_backs ? glEnable : glDisable)(GL_CULL_FACE);
      batch.mesh->draw_faces(batch.level, batch.instances, backlog_);
      glDisable(GL_CULL_FACE);
      if (&program == &picking_ && !batch.mesh->has_faces()) {
        batch.mesh->draw_edges(batch.instances, backlog_);
      }
    }
  }
}

void PartPainter::draw_edges(const Program& program, const DrawList& list, Pass pass) {
  program.use();
  program.set("clip_from_view", list.clip_from_view);
  set_sections(program, list);
  for (const Batch& batch : list.batches) {
    if (batch.pass == pass && batch.edges) {
      program.set("bare", !batch.mesh->has_faces());
      batch.mesh->draw_edges(batch.instances, backlog_);
    }
  }
}

void PartPainter::draw_translucent_faces(const DrawList& list) {
  glEnable(GL_STENCIL_TEST);
  glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
  for (const bool thinned : {true, false}) {
    glStencilFunc(GL_EQUAL, thinned ? on_opaque : 0, on_opaque);
    faces_.use();
    faces_.set("thinned", thinned);
    draw_faces(faces_, list, Pass::translucent);
  }
  glDisable(GL_STENCIL_TEST);
}

// Blending needs no sorting if only the front layer is drawn: lay down its depth first.
void PartPainter::draw_front_layer(const DrawList& list, Pass pass) {
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  draw_faces(edges_, list, pass);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  pass == Pass::translucent ? draw_translucent_faces(list) : draw_faces(faces_, list, pass);
  draw_edges(edges_, list, pass);
}

void PartPainter::draw(const DrawList& list, const std::function<void(Pass)>& after_pass) {
  glEnable(GL_DEPTH_TEST);
  if (std::ranges::count(list.batches, Pass::translucent, &Batch::pass) > 0) {
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, on_opaque, on_opaque);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  }
  draw_faces(faces_, list, Pass::opaque);
  glDisable(GL_STENCIL_TEST);
  flat_.draw_caps(list, false);
  after_pass(Pass::opaque);
  glEnable(GL_BLEND);
  draw_edges(edges_, list, Pass::opaque);

  // The edges of translucent parts go first, so that the hidden ones show through.
  draw_edges(edges_, list, Pass::translucent);
  draw_front_layer(list, Pass::translucent);
  after_pass(Pass::translucent);
  draw_front_layer(list, Pass::ghost);
  after_pass(Pass::ghost);

  if (std::ranges::count(list.batches, Pass::seen_through, &Batch::pass) > 0) {
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_front_layer(list, Pass::seen_through);
  }
  glClear(GL_DEPTH_BUFFER_BIT);
  draw_faces(faces_, list, Pass::overlay);
  draw_front_layer(list, Pass::echo);
  stop_clipping();
}

void PartPainter::draw_numbers(const DrawList& list, Pass pass) {
  draw_faces(picking_, list, pass);
}

}  // namespace maquette::render
