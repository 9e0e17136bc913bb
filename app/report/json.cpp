#include "app/report/json.hpp"

#include "app/report/json_writing.hpp"
#include "app/report/names.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/problems/screws.hpp"
#include "app/report/wording.hpp"
#include "modeler/assembly/move.hpp"

#include <ostream>

namespace maquette::report {
namespace {

using interference::Kind;

void add_mass(Json& leaf, const mesh::Model* model, const Pose& world_from_part) {
  leaf["volume"] = leaf["area"] = leaf["centroid"] = nullptr;
  if (model != nullptr && !model->bodies.empty()) {
    const mesh::Mass mass = mesh::mass_of(*model);
    leaf["volume"] = mesh::is_closed(*model) ? Json(mass.volume) : Json();
    leaf["area"] = mass.area;
    leaf["centroid"] = to_json(world_from_part * mass.centroid);
  }
}

void add_misfit(Json& item, const interference::Finding& finding, const assembly::Tree& tree) {
  const fitup::Sides paths{tree.path_of(finding.a), tree.path_of(finding.b)};
  for (const auto& [key, fact] :
       fitup::fault_kind(finding.verdict.kind).facts(*finding.misfit, paths)) {
    Json& field = item[std::string(key)];
    if (const auto* pair = std::get_if<std::array<double, 2>>(&fact)) {
      field = {rounded((*pair)[0]), rounded((*pair)[1])};
    } else if (const auto* figure = std::get_if<double>(&fact)) {
      field = rounded(*figure);
    } else {
      std::visit([&](const auto& value) { field = value; }, fact);
    }
  }
}

}  // namespace

Json json_of(const project::Review& review, std::size_t index) {
  const interference::Finding& finding = review.report.findings[index];
  const project::Standing& standing = review.standings[index];
  const assembly::Mockup& mockup = *review.mockup;
  const assembly::Tree& tree = mockup.tree();
  const interference::Verdict& verdict = finding.verdict;
  Json item{{"id", to_hex(finding.id)}, {"kind", name_of(verdict.kind)}};
  if (verdict.kind == Kind::clash) {
    item["cause"] = name_of(verdict.cause);
  }
  item["a"] = tree.path_of(finding.a);
  item["b"] = tree.path_of(finding.b);
  if (finding.body_a != 0) {
    item["bodies"] = {finding.body_a, finding.body_b};
  }
  const auto add_names = [&](const char* key, const std::string& a, const std::string& b) {
    if (!a.empty() || !b.empty()) {
      item[key] = Json::array({a, b});
    }
  };
  add_names("instances", tree.relation(tree.use_of(finding.a)).name,
            tree.relation(tree.use_of(finding.b)).name);
  add_names("body_names", body_name_at(mockup, finding, 0), body_name_at(mockup, finding, 1));
  if (verdict.kind != Kind::contact) {
    item[std::string(figure_style_of(verdict.kind).name)] = rounded(verdict.figure);
  }
  if (const auto& moment = finding.moment) {
    item.update({{"study", moment->study},
                 {"first", rounded(moment->first)},
                 {"last", rounded(moment->last)},
                 {"at", rounded(moment->worst)}});
  }
  if (finding.misfit) {
    add_misfit(item, finding, tree);
  }
  if (verdict.volume_source != interference::VolumeSource::none) {
    item["volume"] = verdict.volume;
    item["volume_method"] =
        verdict.volume_source == interference::VolumeSource::boolean ? "boolean" : "sampled";
  }
  item["point"] = to_json(verdict.point);
  item["precision"] = finding.exact ? "exact" : "mesh";
  item["status"] = name_of(standing.status);
  item["group"] = fmt::format("{:08x}", finding.group);
  add_decision(item, standing);
  for (const auto& [name, rule] :
       {std::pair("required_by", finding.required_by), {"suppressed_by", finding.ignored_by}}) {
    if (rule != 0) {
      item[name] = rule;
    }
  }
  return item;
}

void write_tree_json(std::ostream& out, const assembly::Mockup& mockup, bool with_mass) {
  const assembly::Tree& tree = mockup.tree();
  out << '{';
  write_list(out, "occurrences", [&](const auto& add) {
    std::vector<std::string> paths;
    tree.walk(0, [&](const assembly::Tree::Visit& at) {
      paths.resize(at.level);
      const Json parent = paths.empty() ? Json() : Json(paths.back());
      paths.push_back((paths.empty() ? "" : paths.back()) + '/' + tree.step_of(at.use));

      const assembly::Part& part = tree.part(at.use);
      const bool leaf = tree.children(at.use.part).empty();
      Json item{{"path", paths.back()}, {"parent", parent},
                {"name", part.name},    {"number", part.number},
                {"leaf", leaf},         {"matrix", to_rows(at.world_from_part * part.datum)}};
      if (const std::string& name = tree.relation(at.use).name; !name.empty()) {
        item["instance"] = name;
      }
      if (const auto names = body_names_of(mockup.model(at.use.part)); !names.empty()) {
        item["body_names"] = names;
      }
      if (!part.problem.empty()) {
        item["problem"] = part.problem;
      }
      if (tree.relation(at.use).fixed) {
        item["fixed"] = true;
      }
      if (!part.owner.empty()) {
        item["claimed_by"] = part.owner;
      }
      if (leaf && with_mass) {
        add_mass(item, mockup.model(at.use.part), at.world_from_part);
        item["mass"] = or_null(kilograms_of(mockup.weight(at.use.part)));
      }
      add(item);
      return true;
    });
  });
  out << "}\n";
}

void write_check_json(std::ostream& out, const project::Review& review, bool with_suppressed) {
  const assembly::Tree& tree = review.mockup->tree();
  const interference::Report& report = review.report;
  const interference::Counts& counts = report.counts;
  Json by_kind{
      {"clash", counts.clashes}, {"contact", counts.contacts}, {"clearance", counts.clearances}};
  const auto add_counts = [&](std::span<const Kind> kinds) {
    for (const Kind kind : kinds) {
      by_kind[std::string(name_of(kind))] =
          counts.misfits.contains(kind) ? counts.misfits.at(kind) : 0;
    }
  };
  if (review.settings.fit_up) {
    add_counts(interference::fit_up_kinds);
  }
  if (review.settings.fasteners) {
    add_counts(interference::screw_kinds);
  }
  if (!review.studies.empty()) {
    by_kind["hit"] = counts.hits;
  }
  out << '{';
  if (review.settings.problems) {
    write_problems_list(out, review, with_suppressed);
    out << ",\n ";
  }
  if (review.settings.fasteners) {
    write_screws_list(out, tree, *review.joints, false);
    out << ",\n ";
  }
  out << "\"counts\": " << to_text(by_kind) << ",\n \"threads\": " << counts.threads
      << ", \"suppressed\": " << counts.suppressed << ", \"open\": "
      << (review.settings.problems ? review.count_open_problems() : review.count_open())
      << ", \"mesh_only\": " << report.mesh_only << ",\n ";

  write_list(out, "findings", [&](const auto& add) {
    for (std::size_t index = 0; review.settings.limits.figures && index < report.findings.size();
         ++index) {
      if (with_suppressed || report.findings[index].ignored_by == 0) {
        add(json_of(review, index));
      }
    }
  });
  out << ",\n ";
  write_list(out, "resolved", [&](const auto& add) {
    for (const auto& [id, past] : review.newly_gone) {
      add({{"id", to_hex(id)}, {"kind", past.kind}, {"a", past.a}, {"b", past.b}});
    }
  });
  out << ",\n ";
  write_list(out, "unchecked", [&](const auto& add) {
    for (const interference::Unchecked& unchecked : report.unchecked) {
      add({{"path", tree.path_of(unchecked.occurrence)}, {"why", unchecked.why}});
    }
  });

  out << ",\n ";
  write_list(out, "checked_as_surfaces", [&](const auto& add) {
    for (const assembly::Occurrence part : report.open_parts) {
      add(tree.path_of(part));
    }
  });

  out << ",\n \"pairs\": "
      << to_text({{"distinct", report.distinct_pairs}, {"tested", report.learnt.size()}})
      << ",\n \"seconds\": "
      << to_text({{"load", rounded(review.load_seconds)}, {"check", rounded(review.check_seconds)}})
      << "}\n";
}

void write_bom_json(std::ostream& out, std::span<const BomLine> lines,
                    const assembly::Weight& total) {
  out << '{';
  write_list(out, "parts", [&](const auto& add) {
    for (const BomLine& line : lines) {
      add({{"level", line.level},
           {"number", line.part->number},
           {"name", line.part->name},
           {"quantity", line.quantity},
           {"material", line.part->material},
           {"mass", or_null(kilograms_of(line.each))},
           {"designation", line.designation},
           {"bought", line.is_bought},
           {"attributes", line.part->attributes}});
    }
  });
  out << ",\n \"total\": "
      << to_text({{"mass", total.known > 0 ? Json(total.kilograms) : Json()},
                  {"unknown", total.unknown}})
      << "}\n";
}

void write_distance_json(std::ostream& out, const assembly::Tree& tree,
                         const measure::Distance& distance) {
  out << to_text({{"distance", rounded(distance.gap.distance)},
                  {"depth", rounded(distance.depth)},
                  {"a", tree.path_of(distance.a)},
                  {"b", tree.path_of(distance.b)},
                  {"from", to_json(distance.gap.on_a)},
                  {"to", to_json(distance.gap.on_b)}})
      << '\n';
}

void write_rules_json(std::ostream& out, const db::Records& records) {
  write_all(out, "rules", records.rules, [](const auto& entry) {
    const interference::Rule& rule = entry.second;
    return Json{{"number", rule.number},
                {"a", rule.a},
                {"b", rule.b},
                {"clearance", or_null(rule.clearance)},
                {"note", rule.note}};
  });
}

void write_markup_json(std::ostream& out, std::span<const project::Mark> marks,
                       const assembly::Tree& tree) {
  write_all(out, "markup", marks, [&](const project::Mark& mark) {
    Json ends = Json::array();
    for (const auto& [on, at] : mark.is_lost ? std::span<const project::Mark::End>() : mark.ends) {
      ends.push_back({{"on", tree.path_of(on)}, {"at", to_json(Vec3(tree.world_from(on) * at))}});
    }
    return Json{{"id", to_hex(mark.id)}, {"kind", name_of(mark.kind)},   {"text", mark.text},
                {"ends", ends},          {"outdated", mark.is_outdated}, {"author", mark.author},
                {"time", mark.time}};
  });
}

void write_views_json(std::ostream& out, const db::Records& records) {
  write_all(out, "views", records.views, [](const auto& entry) {
    return Json{{"name", entry.first}, {"content", Json::parse(entry.second)}};
  });
}

void write_baselines_json(std::ostream& out, const db::Records& records) {
  write_all(out, "baselines", records.baselines, [](const auto& one) {
    const auto& [name, baseline] = one;
    return Json{{"name", name},
                {"step", baseline.step},
                {"author", baseline.author},
                {"time", baseline.time}};
  });
}

void write_materials_json(std::ostream& out, const assembly::Densities& densities) {
  write_all(out, "materials", densities, [](const auto& entry) {
    return Json{{"name", entry.first}, {"density", entry.second}};
  });
}

void write_history_json(std::ostream& out, std::span<const db::Step> steps) {
  write_all(out, "steps", steps, [](const db::Step& step) {
    return Json{{"step", step.number},
                {"time", step.time},
                {"author", step.author},
                {"description", step.description},
                {"undone", step.undone}};
  });
}

void write_offsets_json(std::ostream& out, const assembly::Tree& tree) {
  write_all(out, "moved", offsets_since_import(tree), [&](const assembly::Offset& offset) {
    const Eigen::AngleAxisd turn(offset.turn());
    return Json{{"path", tree.path_of(offset.occurrence)},
                {"uses", linked_uses(tree, offset.occurrence)},
                {"by", to_json(offset.shift())},
                {"world_by", to_json(tree.frame_above(offset.occurrence).linear * offset.shift())},
                {"angle", rounded(turn.angle() * 180 / pi)},
                {"axis", to_json(turn.axis())},
                {"imported", to_rows(offset.imported)},
                {"present", to_rows(offset.present)}};
  });
}

void write_changes_json(std::ostream& out, std::span<const assembly::Change> changes) {
  write_all(out, "changes", changes, [](const assembly::Change& change) {
    return Json{{"kind", name_of(change.kind)}, {"path", change.path}, {"detail", change.detail}};
  });
}

void write_sequence_json(std::ostream& out, const assembly::Tree& tree,
                         const assembly::Occurrences& steps) {
  write_all(out, "steps", steps, [&](assembly::Occurrence step) {
    return Json{{"path", tree.path_of(step)}, {"into", tree.path_of(tree.parent_of(step))}};
  });
}

}  // namespace maquette::report
