#include "modeler/design/process/following.hpp"

#include "modeler/assembly/parameters.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/layout/constraints.hpp"
#include "modeler/design/process/analysis.hpp"
#include "modeler/design/process/attachments.hpp"

namespace maquette::process {
namespace {

using assembly::Bom;
using assembly::Parameters;
using layout::Constraint;

// Exchanges values between parameters and dimensions, scheme by scheme. A measured parameter has no
// value until its scheme is solved, so no dimension can depend on a later scheme.
class ParameterPass {
 public:
  ParameterPass(layout::Skeleton& skeleton, const layout::Plan& plan, Bom& bom)
      : skeleton_(skeleton), plan_(plan), bom_(bom), owner_(product_part(bom)), parameters_(bom) {
    for (const auto& [id, constraint] : skeleton.constraints) {
      if (!is_dimension(constraint.kind)) {
        continue;
      }
      if (parameters_->value_of(owner_, constraint.expression) != constraint.value &&
          constraint.is_measured) {
        throw Error(
            "'{}' is measured in the layout, as the {} ({}). Change the dimensions that decide it.",
            constraint.expression, words_for(constraint), name_of(id));
      }
    }
    for (const auto& [id, constraint] : skeleton.constraints) {
      if (constraint.is_measured) {
        expression_of(constraint).clear();
      }
    }
    parameters_.emplace(bom);
  }

  // Evaluates the dimensions of a scheme. Returns whether any has changed.
  bool take_values(Stage stage) {
    bool has_changed = false;
    for (const Id id : plan_.schemes[stage].constraints) {
      Constraint& constraint = skeleton_.constraints.at(id);
      if (is_dimension(constraint.kind) && !constraint.is_measured) {
        const double value = value_of(id, constraint);
        if (std::exchange(constraint.value, value) != value) {
          require_in_range(id, constraint, value);
          has_changed = true;
        }
      }
    }
    return has_changed;
  }

  void measure(Stage stage) {
    bool has_measured = false;
    for (const Id id : plan_.schemes[stage].constraints) {
      if (Constraint& constraint = skeleton_.constraints.at(id); constraint.is_measured) {
        expression_of(constraint) = format_number(measured(skeleton_, constraint), 9);
        constraint.value = evaluate(expression_of(constraint), {});
        has_measured = true;
      }
    }
    if (has_measured) {
      parameters_.emplace(bom_);
    }
  }

 private:
  std::string& expression_of(const Constraint& measurement) {
    const auto found = bom_.part(owner_).parameters.find(measurement.expression);
    if (found == bom_.part(owner_).parameters.end()) {
      throw Error("The product has no parameter '{}' to measure.", measurement.expression);
    }
    return found->second.expression;
  }

  double value_of(Id id, const Constraint& dimension) const try {
    return parameters_->value_of(owner_, dimension.expression);
  } catch (const Error&) {
    throw Error("{}, the {}, cannot depend on what is measured in its own scheme or a later one.",
                name_of(id), words_for(dimension));
  }

  layout::Skeleton& skeleton_;
  const layout::Plan& plan_;
  Bom& bom_;
  PartId owner_;
  std::optional<Parameters> parameters_;
};

}  // namespace

Solved solve(Design& design, const Structure& structure, Bom& bom, Look look,
             const Progress& progress) {
  const Order order = order_of(structure);
  const layout::Plan plan = plan_of(design, Ownership(design), order);
  const layout::Skeleton before = design.skeleton;
  ParameterPass pass(design.skeleton, plan, bom);
  bool has_new_values = false;
  const std::vector<layout::Outcome> outcomes = solve_in_order(
      design.skeleton, plan,
      [&](Stage stage) {
        if (stage > 0) {
          pass.measure(stage - 1);
        }
        const bool has_changed = pass.take_values(stage);
        has_new_values = has_new_values || has_changed;
        return has_changed || look == Look::at_everything;
      },
      progress);
  pass.measure(static_cast<Stage>(outcomes.size() - 1));

  Solved solved{std::ranges::count(outcomes, layout::Outcome::moved) > 0};
  for (Stage stage = 0; stage < outcomes.size(); ++stage) {
    if (outcomes[stage] != layout::Outcome::failed || !has_new_values) {
      continue;
    }
    solved.warnings.push_back(
        fmt::format("The geometry of '{}' has not followed, since its scheme is in conflict. "
                    "`dimension` tells why.",
                    title_of(structure, order.turns[stage])));
    if (state_of(before, plan, stage).is_solved) {
      throw Error(
          "The scheme of '{}' cannot follow, and all stays as it was. {}",
          title_of(structure, order.turns[stage]),
          conflict_text(design.skeleton, conflict_in(design.skeleton, plan, stage, progress), bom));
    }
  }
  return solved;
}

Solved follow_values(Bom& bom, const Progress& progress) {
  if (bom.design.empty()) {
    return {};
  }
  Design design = design_of(bom);
  const assembly::Tree tree(bom);
  Solved solved = solve(design, Structure(design, tree), bom, Look::at_changed_values, progress);
  store(bom, design);
  return solved;
}

void follow_attachments(Bom& bom) {
  if (bom.attachments.empty()) {
    return;
  }
  const Design design = design_of(bom);
  const assembly::Tree tree(bom);
  const Structure structure(design, tree);
  for (const Placement& placement : placements_in(bom, structure, design.skeleton)) {
    const Occurrence moved = structure.occurrence_of(placement.component);
    for (const assembly::Use& use : tree.route(moved)) {
      if (tree.relation(use).fixed) {
        throw Error(
            "{} would move with the layout, but '{}' is fixed. Free it first (`fix --free`).",
            tree.path_of(moved), tree.part(use).name);
      }
    }
    bom.relations[placement.relation].parent_from_child = placement.parent_from_child;
  }
}

void for_expressions(Bom& bom, const std::function<void(const std::string&, std::string&)>& visit) {
  if (bom.design.empty()) {
    return;
  }
  Design design = design_of(bom);
  for (auto& [id, constraint] : design.skeleton.constraints) {
    if (is_dimension(constraint.kind)) {
      visit(name_of(id) + " of the layout", constraint.expression);
    }
  }
  for (auto& [id, node] : design.nodes) {
    for (auto& [key, expression] : node.data) {
      visit(fmt::format("{} of the function '{}'", key, node.name), expression);
    }
    for (Statement& statement : node.statements) {
      visit(fmt::format("the formula of '{}'", node.name), statement.left);
      visit(fmt::format("the formula of '{}'", node.name), statement.right);
    }
  }
  store(bom, design);
}

void require_in_step(const Bom& bom) {
  if (bom.design.empty() && bom.attachments.empty()) {
    return;
  }
  const Design design = design_of(bom);
  const assembly::Tree tree(bom);
  const Structure structure(design, tree);
  require_rules(structure);
  order_of(structure);

  const Parameters parameters(bom);
  for (const auto& [id, constraint] : design.skeleton.constraints) {
    if (is_dimension(constraint.kind) &&
        parameters.value_of(tree.part_at(0).id, constraint.expression) != constraint.value) {
      throw Error("{} of the layout would no longer agree with its parameters.", name_of(id));
    }
  }
  for (const auto& [id, node] : design.nodes) {
    for (const auto& [key, expression] : node.data) {
      try {
        parameters.value_of(tree.part_at(0).id, expression);
      } catch (const Error& error) {
        throw Error("The function '{}' would have no {}: {}", node.name, key, error.what());
      }
    }
  }
  for (const Placement& placement : placements_in(bom, structure, design.skeleton)) {
    throw Error(
        "The frame of '{}' follows the layout. Change a dimension there, or release it with "
        "`layout detach`.",
        structure.name_of(placement.component));
  }
}

const assembly::ParameterFollower design_follower{
    [](Bom& bom, const assembly::ParameterFollower::Visit& visit) {
      for_expressions(bom, [&](const std::string& holder, std::string& expression) {
        visit(bom.part(product_part(bom)), holder, expression);
      });
    },
    [](Bom& bom, const Progress& progress) { return follow_values(bom, progress).warnings; },
    follow_attachments, require_in_step};

}  // namespace maquette::process
