// The title, the reason, the rating and the suspect of a problem.
#include "modeler/base/text.hpp"
#include "modeler/check/fitup/faults.hpp"
#include "modeler/check/problems/cause.hpp"

#include <fmt/format.h>

namespace maquette::problems {
namespace {

// Holes that are this far off, or tilted by this many degrees, cannot be drawn together by a screw.
constexpr double sure_offset = 0.5;
constexpr double sure_tilt = 2;

// How faults that have no depth rank against an overlap, in its millimetres.
constexpr double weight_of_a_screw_fault = 1.5;
constexpr double weight_of_a_loose_part = 0.15;

bool is_surely_a_screw(const Identity& screw) {
  return screw.drive != fasteners::Drive::none || screw.is_corrected ||
         (screw.male && screw.male->is_modelled);
}

Occurrence object_of(const Finding& finding) {
  return finding.misfit->subject == 0 ? finding.b : finding.a;
}

double weight_of(const Finding& finding) {
  const Kind kind = finding.verdict.kind;
  const double figure = finding.verdict.figure;
  return is_screw_fault(kind) || kind == Kind::hole_missing  ? weight_of_a_screw_fault
         : kind == Kind::floating || kind == Kind::clearance ? weight_of_a_loose_part
         : kind == Kind::hole_tilt                           ? figure / 10
         : kind == Kind::clash                               ? figure
                                                             : figure / 2;
}

// "4 holes that are off and 2 overlaps".
std::string listed(std::span<const Finding* const> findings) {
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> counts;
  for (const Finding* finding : findings) {
    const Kind kind = finding->verdict.kind;
    ++counts[kind == Kind::clash      ? std::pair("overlap", "overlaps")
             : kind == Kind::face_gap ? std::pair<const char*, const char*>("gap", "gaps")
             : kind == Kind::floating
                 ? std::pair<const char*, const char*>("loose part", "loose parts")
             : is_screw_fault(kind)
                 ? std::pair<const char*, const char*>("faulty screw", "faulty screws")
                 : std::pair<const char*, const char*>("misaligned hole", "misaligned holes")];
  }
  std::vector<std::string> items;
  items.reserve(counts.size());
  for (const auto& [nouns, count] : counts) {
    items.push_back(counted(count, nouns.first, nouns.second));
  }
  return items.size() == 1
             ? items.front()
             : fmt::format("{} and {}", fmt::join(items.begin(), items.end() - 1, ", "),
                           items.back());
}

class Describer {
 public:
  Describer(const Evidence& evidence, const Cause& cause)
      : evidence_(evidence), cause_(cause), first_(*cause.findings.front()) {}

  // The part with most of the findings. Of equal ones, a made part is changed sooner than a bought
  // one, and a small one sooner than a large one.
  Occurrence suspect() const {
    if (cause_.move) {
      return cause_.move->node;
    }
    if (cause_.reason && cause_.reason->about) {
      return *cause_.reason->about;
    }
    if (first_.verdict.kind == Kind::floating ||
        (is_screw_fault(first_.verdict.kind) && first_.verdict.kind != Kind::screw_no_access)) {
      return subject_of(first_);
    }
    std::map<Occurrence, std::size_t> counts;
    for (const Finding* finding : cause_.findings) {
      ++counts[finding->a];
      ++counts[finding->b];
    }
    return std::ranges::max_element(
               counts, {},
               [&](const auto& entry) {
                 return std::tuple(entry.second,
                                   !evidence_.surroundings.catalogue().bought_holder(entry.first),
                                   -volume_of(entry.first));
               })
        ->first;
  }

  std::pair<std::string, std::string> words(LengthUnit unit) {
    unit_ = unit;
    if (cause_.move && cause_.findings.size() > 1) {
      return of_a_move();
    }
    auto [title, why] = is_screw_fault(first_.verdict.kind) ? of_a_screw()
                        : cause_.joint != nullptr           ? of_a_joint()
                                                            : of_a_finding();
    if (cause_.move) {
      why += fmt::format(" {} {} it.", moving(evidence_.name_of(cause_.move->node)), clears());
    }
    return {title, why};
  }

  double distance_moved() const { return slide().norm(); }

 private:
  const std::string& name_of(Occurrence part) const { return evidence_.tree().part_at(part).name; }
  std::string length(double millimetres) const { return format_length(millimetres, unit_); }

  double volume_of(Occurrence part) const {
    return evidence_.surroundings.mockup().weight(evidence_.tree().use_of(part).part).volume;
  }

  Vec3 slide() const {
    const Vec3 centre = evidence_.surroundings.mockup().world_box(cause_.move->node).center();
    return cause_.move->motion * centre - centre;
  }

  std::string_view clears() const { return cause_.leaves_traces ? "clears or lessens" : "clears"; }

  std::string moving(std::string_view what) const {
    if (cause_.move->is_home) {
      return fmt::format("Moving {} back to where its file put it", what);
    }
    return fmt::format("Moving {} by {} along {}", what, length(slide().norm()),
                       describe_direction(slide().normalized()));
  }

  std::pair<std::string, std::string> of_a_move() const {
    std::set<std::string> others;
    for (const Finding* finding : cause_.findings) {
      for (const Occurrence part : {finding->a, finding->b}) {
        if (!evidence_.tree().holds(cause_.move->node, part)) {
          others.insert(name_of(part));
        }
      }
    }
    const std::string turn = describe_turn(cause_.move->motion.linear);
    const std::string name = evidence_.name_of(cause_.move->node);
    return {
        turn.empty() ? fmt::format("{} is {} out of place", name, length(slide().norm()))
                     : fmt::format("{} is turned out of place", name),
        fmt::format(
            "{} {} {} with {}{}.", moving("it"), clears(), listed(cause_.findings),
            some_of(std::vector(others.begin(), others.end())),
            cause_.brought > 0 ? ", but leaves " + counted(cause_.brought, "other finding") : "")};
  }

  std::pair<std::string, std::string> of_a_joint() const {
    std::vector<std::string> names;
    for (const fitup::ScrewedJoint::Layer& layer : cause_.joint->stack) {
      if (evidence_.identity_of(layer.part).kind == PartKind::none &&
          std::ranges::count(names, name_of(layer.part)) == 0) {
        names.push_back(name_of(layer.part));
      }
    }
    std::map<Kind, double> most;
    for (const Finding* finding : cause_.findings) {
      most[finding->verdict.kind] = std::max(most[finding->verdict.kind], finding->verdict.figure);
    }
    const std::string off =
        most.contains(Kind::hole_offset)
            ? fmt::format("up to {} off", length(most[Kind::hole_offset]))
            : fmt::format("tilted by {}°", format_number(most[Kind::hole_tilt], 1));
    return {
        fmt::format("The holes of {} do not line up",
                    names.size() < 2
                        ? name_of(first_.a) + " and " + name_of(first_.b)
                        : fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "),
                                      names.back())),
        fmt::format("They are {}, and the {} {}.", off, cause_.joint->designation,
                    most.contains(Kind::clash)
                        ? fmt::format("cuts {} into their walls", length(most[Kind::clash]))
                        : "still passes")};
  }

  std::pair<std::string, std::string> of_a_screw() const {
    const interference::Misfit& misfit = *first_.misfit;
    const std::string& screw = name_of(subject_of(first_));
    const std::string& other = name_of(object_of(first_));
    const std::string figure = length(first_.verdict.figure);
    const std::string advice =
        misfit.better_screw.empty() ? "" : fmt::format(" {} would fit.", misfit.better_screw);
    switch (first_.verdict.kind) {
      case Kind::screw_too_long:
        return {screw + " is too long",
                fmt::format("The {} reaches the bottom of its hole in {}, with {} to go.{}",
                            misfit.screw, other, figure, advice)};
      case Kind::screw_too_short:
        return {screw + " is too short",
                fmt::format("The {} goes only {} into {}, which is {} too little.{}", misfit.screw,
                            length(joint_with(evidence_.joints, subject_of(first_))->engagement),
                            other, figure, advice)};
      case Kind::screw_not_seated:
        return {screw + " is not seated",
                fmt::format("The head of the {} stands {} off {}, and so clamps nothing.",
                            misfit.screw, figure, other)};
      case Kind::screw_not_held:
        return {"Nothing holds " + screw,
                fmt::format("No nut or thread of its size grips the {}.{}", misfit.screw, advice)};
      case Kind::screw_missing:
        return {"A screw is missing from " + screw,
                fmt::format("Most holes of this pattern have a {} into {}, and this one is empty.",
                            misfit.screw, other)};
      default:
        return {screw + " cannot be put in",
                fmt::format("{} leaves only {} above the head of the {}.", other, figure,
                            misfit.screw)};
    }
  }

  std::pair<std::string, std::string> of_a_finding() const {
    const Occurrence blamed = first_.verdict.kind == Kind::floating       ? subject_of(first_)
                              : volume_of(first_.b) < volume_of(first_.a) ? first_.b
                                                                          : first_.a;
    const std::string& one = name_of(blamed);
    const std::string& other = name_of(blamed == first_.a ? first_.b : first_.a);
    const std::string figure = length(first_.verdict.figure);
    const std::string detail =
        first_.misfit
            ? fitup::fault_kind(first_.verdict.kind)
                      .detail(*first_.misfit, {name_of(first_.a), name_of(first_.b)}, unit_) +
                  '.'
            : "";
    switch (first_.verdict.kind) {
      case Kind::clash:
        return of_a_clash(one, other);
      case Kind::clearance:
        return {fmt::format("{} is only {} from {}", one, figure, other),
                first_.required_by != 0 ? fmt::format("Rule {} requires more.", first_.required_by)
                                        : fmt::format("The clearance is {}.",
                                                      length(evidence_.settings.limits.clearance))};
      case Kind::hole_offset:
        return {fmt::format("The holes of {} and {} are {} off", one, other, figure), detail};
      case Kind::hole_tilt:
        return {fmt::format("The holes of {} and {} are {}° askew", one, other,
                            format_number(first_.verdict.figure, 1)),
                detail};
      case Kind::face_gap:
        return {fmt::format("{} stands {} off {}", one, figure, other),
                "They are joined through their holes, and nothing fills the gap."};
      case Kind::floating:
        return {"Nothing holds " + one,
                fmt::format("{} The nearest part, {}, is {} away.", detail, other, figure)};
      default:
        return {fmt::format("A hole of {} ends on {}", name_of(subject_of(first_)),
                            name_of(object_of(first_))),
                detail};
    }
  }

  // Empty unless the first is a screw, and its joint tells why it overlaps the part.
  std::string how_a_screw_misses(Occurrence screw, Occurrence part) const {
    const fitup::ScrewedJoint* joint = joint_with(evidence_.joints, screw);
    if (joint == nullptr) {
      return {};
    }
    const fitup::Passage& passage = evidence_.finder.passage_between(
        evidence_.surroundings.member(screw), evidence_.surroundings.member(part));
    const double height = joint->axis.height_of(first_.verdict.point);
    if (joint->joins(part) &&
        joint->axis.radius_of(first_.verdict.point) > joint->size->major / 2) {
      return fmt::format("The head of the {} is sunk into it.", joint->designation);
    }
    for (const fasteners::Bore& bore : passage.bores) {
      if (joint->joins(part) && height > bore.span.from && height < bore.span.to) {
        return bore.offset > tolerance::thread_offset
                   ? fmt::format("The {} is {} off the axis of its Ø{} hole.", joint->designation,
                                 length(bore.offset), length(bore.diameter))
                   : fmt::format("The {} does not pass the hole, which is {} wide at most.",
                                 joint->designation, length(bore.diameter));
      }
    }
    return height > joint->length - joint->size->major
               ? fmt::format("The tip of the {} reaches into it.", joint->designation)
               : "";
  }

  std::pair<std::string, std::string> of_a_clash(const std::string& one,
                                                 const std::string& other) const {
    if (first_.verdict.cause == interference::Cause::duplicate) {
      return {one + " is there twice",
              fmt::format("{} and {} have the same shape at the same place.",
                          evidence_.tree().path_of(first_.a), evidence_.tree().path_of(first_.b))};
    }
    if (first_.verdict.cause == interference::Cause::contained) {
      return {fmt::format("{} is buried in {}", one, other),
              "It lies wholly inside the other's material."};
    }
    const std::string depth = length(first_.verdict.figure);
    for (const auto& [screw, part] : {std::pair(first_.a, first_.b), {first_.b, first_.a}}) {
      if (const std::string why = screw != part ? how_a_screw_misses(screw, part) : "";
          !why.empty()) {
        return {fmt::format("{} runs {} into {}", name_of(screw), depth, name_of(part)), why};
      }
    }
    return {first_.a == first_.b ? fmt::format("Two bodies of {} overlap by {}", one, depth)
                                 : fmt::format("{} runs {} into {}", one, depth, other),
            rating_of_depth(first_.verdict.figure) == Rating::doubt
                ? "So shallow an overlap may be a slip in modelling, or be meant to give."
                : "No thread, fit or elastic part explains the overlap."};
  }

  const Evidence& evidence_;
  const Cause& cause_;
  const Finding& first_;
  LengthUnit unit_{};
};

}  // namespace

Rating rating_of(const Evidence& evidence, const Finding& finding) {
  const double figure = finding.verdict.figure;
  const auto fault_if = [](bool is_sure) { return is_sure ? Rating::fault : Rating::doubt; };
  switch (finding.verdict.kind) {
    case Kind::clash:
      return finding.verdict.cause == interference::Cause::overlap ? rating_of_depth(figure)
                                                                   : Rating::fault;
    case Kind::clearance:
      return fault_if(finding.required_by != 0);
    case Kind::hole_offset:
      return fault_if(figure >= sure_offset - tolerance::figure);
    case Kind::hole_tilt:
      return fault_if(figure >= sure_tilt);
    case Kind::face_gap:
    case Kind::floating:
      return Rating::doubt;
    case Kind::screw_not_held:  // A plain head may be that of a pin or a rivet.
    case Kind::screw_too_short:
      return fault_if(is_surely_a_screw(evidence.identity_of(subject_of(finding))));
    default:
      return Rating::fault;
  }
}

Problem describe(const Evidence& evidence, Cause& cause) {
  // A screw's own fault explains its overlaps, unless it comes of holes that do not line up.
  const bool is_about_holes = cause.move || cause.joint != nullptr;
  std::ranges::stable_sort(cause.findings, std::greater(), [&](const Finding* finding) {
    const Kind kind = finding->verdict.kind;
    const bool leads = is_screw_fault(kind) ? !is_about_holes : is_about_holes;
    return std::tuple(leads, kind == Kind::clash,
                      std::round(weight_of(*finding) / tolerance::edge_noise));
  });

  Problem problem{.rating = Rating::intended};
  for (const Finding* finding : cause.findings) {
    problem.rating = std::min(problem.rating, rating_of(evidence, *finding));
    problem.seriousness = std::max(problem.seriousness, weight_of(*finding));
  }
  Describer describer(evidence, cause);
  if (cause.reason) {
    problem.rating = cause.reason->rating;
    problem.title = cause.reason->title;
    problem.why = cause.reason->why;
    problem.is_suppressed = cause.findings.front()->ignored_by != 0;
  } else {
    problem.title = Words::by([&](LengthUnit unit) { return describer.words(unit).first; });
    problem.why = Words::by([&](LengthUnit unit) { return describer.words(unit).second; });
  }
  if (problem.rating != Rating::intended) {
    problem.suspect = describer.suspect();
  }
  if (cause.move) {
    problem.remedy = cause.move->motion;
    problem.seriousness =
        std::max(problem.seriousness, cause.findings.size() > 1 ? describer.distance_moved() : 0);
  }
  return problem;
}

}  // namespace maquette::problems
