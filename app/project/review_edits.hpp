// Edits of decisions, raised problems, rules, limits and saved views. Each returns the description
// for the history.
#pragma once

#include "app/project/edit.hpp"
#include "modeler/base/units.hpp"

namespace maquette::project {

/// What a reviewer says of findings. What is left out stays as it is.
struct Judgement {
  std::optional<Status> status;
  std::optional<std::string> note;
  std::optional<std::string> assignee;
};

struct Signature {
  std::string author = db::user_name();
  std::string time = db::time_now();
};

/// Changes one decision. `state` is that of the pair that it is about.
void record(const Judgement& judgement, const Signature& signature, const db::PairState& state,
            db::Decision& decision);

/// `findings` are places in the review, at least one.
std::string decide(Edit& edit, const Review& review, const std::set<std::size_t>& findings,
                   const Judgement& judgement);

/// The same for a problem that a reviewer has raised.
std::string decide_raised(Edit& edit, std::uint64_t id, const Judgement& judgement);

/// Pins a problem to a node. `ends` are in the world: those of a measurement, or one point twice.
std::string raise(Edit& edit, std::uint64_t id, std::string title, Occurrence node,
                  const std::array<Vec3, 2>& ends, const Judgement& judgement);

std::string withdraw(Edit& edit, std::uint64_t id);

/// `content` is an encoded `Viewpoint`.
std::string save_view(Edit& edit, std::string_view name, const std::string& content);

/// The content of a saved view. Throws an `Error` if there is no view of that name.
const std::string& saved_view(const db::Records& records, const std::string& name);
std::string delete_view(Edit& edit, const std::string& name);

/// The rule gets the next number.
std::string add_rule(Edit& edit, interference::Rule rule);
std::string delete_rule(Edit& edit, std::uint32_t number);

/// The tolerance and the clearance, in millimetres.
struct Gaps {
  double tolerance;
  double clearance;
};

std::string set_limits(Edit& edit, const interference::FitLimits& limits, std::optional<Gaps> gaps);

/// A rule in words: "Keep 1.5 mm between /pump/guard and *".
std::string describe(const interference::Rule& rule, LengthUnit unit = {});

/// The limits in words: "hole offset 0.1 mm, hole tilt 0.5°, face gap 1 mm".
std::string describe(const interference::FitLimits& limits, LengthUnit unit = {});

/// The gaps in words: "tolerance 0.01 mm, clearance 0 mm".
std::string describe(const Gaps& gaps);

}  // namespace maquette::project
