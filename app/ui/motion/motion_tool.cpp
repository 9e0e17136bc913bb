#include "app/ui/motion/motion_tool.hpp"

#include "app/report/pictures/colours.hpp"
#include "modeler/assembly/occurrence_map.hpp"
#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/posing.hpp"

namespace maquette::ui {
namespace {

// In a larger product, only the mechanism of the selected parts is looked for.
constexpr std::size_t most_parts_searched_whole = 3000;

constexpr double seconds_of_a_play = 5;

// After a slow frame the motion goes on where it was.
constexpr double longest_played_frame = 0.2;

MotionTool::Rig rig_of(std::shared_ptr<const assembly::Mockup> mockup,
                       const motion::HoldGraph& graph,
                       std::shared_ptr<const mechanism::Linkage> linkage) {
  MotionTool::Rig rig{std::move(mockup), std::move(linkage)};
  rig.freedom = freedom_of(*rig.linkage);
  rig.proposals = gear_proposals(rig.linkage->mechanism(), graph.surroundings());
  rig.surroundings = std::make_shared<fitup::Surroundings>(graph.surroundings());
  rig.collisions = std::make_shared<mechanism::CollisionFinder>(
      *rig.surroundings, rig.linkage->mechanism(), graph.tolerance());
  return rig;
}

}  // namespace

// None is near the orange and the red of a collision.
Colour colour_of_link(std::uint32_t link) {
  constexpr std::array colours{rgb(0x4C9BE0), rgb(0x4DB894), rgb(0xE3CE52), rgb(0xA583D6),
                               rgb(0x7FD4E3), rgb(0x5E72C4), rgb(0xD9A3C6), rgb(0x8FA64F)};
  return colours.at((link - 1) % colours.size());
}

void MotionTool::forget() {
  ++era_;
  background_.drop(Topic::motion);
  background_.drop(Topic::collisions);
  rig_.reset();
  proof_.reset();
  motions_.clear();
  shifts_.clear();
  collisions_.clear();
  failure_.clear();
  last_frame_.reset();
}

void MotionTool::follow_edit(const std::shared_ptr<const assembly::Mockup>& later) {
  const std::shared_ptr<const assembly::Mockup> earlier = std::exchange(mockup_, later);
  if (!earlier || earlier == later) {
    return;
  }
  assembly::OccurrenceMap occurrences(earlier->tree(), later->tree());
  const auto follow = [&](Occurrence& node) {
    const std::optional<Occurrence> now = occurrences.follow(node);
    node = now.value_or(0);
    return now.has_value();
  };
  if (chosen_ && !(follow(chosen_->first) && follow(chosen_->second))) {
    chosen_.reset();
  }
  if (study_ &&
      !(follow(study_->ground) && std::ranges::all_of(study_->drives, [&](mechanism::Drive& drive) {
          return follow(drive.joint.node) && follow(drive.joint.base);
        }))) {
    study_.reset();
  }
}

void MotionTool::update(const Snapshot& snapshot, bool is_on, double tolerance) {
  if (!is_on) {
    if (std::exchange(mockup_, nullptr)) {
      forget();
      study_.reset();
      chosen_.reset();
    }
    return;
  }

  Occurrences seeds{0};
  if (snapshot.mockup->tree().size() > most_parts_searched_whole) {
    const Occurrences& selection = view_state_.selection();
    const bool is_known = rig_ && std::ranges::all_of(selection, [&](Occurrence node) {
                            return rig_->linkage->mechanism().links_of_parts.contains(node);
                          });
    seeds = is_known && snapshot.mockup == mockup_ ? seeds_ : selection;
  }
  if (snapshot.mockup != mockup_ || snapshot.records->motion != rows_ || tolerance != tolerance_ ||
      (seeds != seeds_ && !study_)) {
    const std::optional<double> time = proof_ ? std::optional(time_) : wanted_time_;
    follow_edit(snapshot.mockup);
    rows_ = snapshot.records->motion;
    stored_ = project::setup_in(*snapshot.records, mockup_->tree());
    tolerance_ = tolerance;
    seeds_ = seeds;
    forget();
    study_ ? prove(*study_, study_name_, time) : find();
  }

  if (last_frame_) {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> passed = now - std::exchange(*last_frame_, now);
    const mechanism::Track& track = *proof_->track;
    show_at(time_ + std::min(passed.count(), longest_played_frame) / seconds_of_a_play *
                        (track.end() - track.start()));
    last_frame_ = time_ < track.end() ? std::optional(now) : std::nullopt;
  }
  if (owes_collisions_ && rig_ && !background_.is_busy_with(Topic::collisions)) {
    ask_for_collisions();
  }
}

// What the work says of the mechanism is shown in the panel, and not as an error of the window.
void MotionTool::start(const std::function<Finish(motion::HoldGraph&, Progress&)>& work) {
  background_.drop(Topic::motion);
  failure_.clear();
  const auto task = [this, work, era = ++era_, mockup = mockup_,
                     tolerance = tolerance_](const commands::Context& context) -> Finish {
    Finish finish;
    try {
      motion::HoldGraph graph(*mockup, tolerance, context.progress);
      finish = work(graph, context.progress);
    } catch (const Error& error) {
      finish = [this, why = std::string(error.what())] {
        if (study_ && !rig_) {
          find();
        }
        proof_.reset();
        last_frame_.reset();
        failure_ = why;
      };
    }
    return [this, era, finish] {
      if (era == era_) {
        finish();
      }
    };
  };
  background_.add(task, Topic::motion);
}

void MotionTool::find() {
  start([this, mockup = mockup_, setup = stored_.setup, seeds = seeds_](
            motion::HoldGraph& graph, Progress& progress) -> Finish {
    const Rig rig = rig_of(
        mockup, graph,
        std::make_shared<mechanism::Linkage>(find_mechanism(graph, setup, seeds, {}, progress)));
    return [this, rig] { take_rig(rig); };
  });
}

void MotionTool::prove(mechanism::Study study, std::string name, std::optional<double> time) {
  study_ = std::move(study);
  study_name_ = std::move(name);
  wanted_time_ = time;
  last_frame_.reset();
  if (!mockup_) {
    return;  // The tool has only just been chosen, and `update` goes on from here.
  }
  start([this, time, mockup = mockup_, setup = stored_.setup, own = *study_](
            motion::HoldGraph& graph, Progress& progress) -> Finish {
    const auto proof = std::make_shared<const mechanism::Proof>(
        mechanism::prove(graph, track_of(graph, setup, own, progress), {}, progress));
    return [this, time, proof, rig = rig_of(mockup, graph, proof->track->linkage())] {
      take_rig(rig);
      proof_ = proof;
      show_at(
          time.value_or(proof->hits.empty() ? proof->track->start() : proof->hits.front().worst));
    };
  });
}

void MotionTool::close_study() {
  study_.reset();
  study_name_.clear();
  forget();
  find();
}

void MotionTool::take_rig(Rig rig) {
  proof_.reset();
  rig_ = std::move(rig);
  collisions_.clear();
  go_to_rest();
  if (!joint() && rig_->linkage->mechanism().joints.size() == 1) {
    choose(0);
  }
}

void MotionTool::take_posture(mechanism::Posture posture) {
  last_frame_.reset();
  posture_ = std::move(posture);
  motions_ = rig_->linkage->motions_at(posture_);
  shifts_.clear();
  for (const auto& [node, motion] :
       moved_nodes(rig_->linkage->mechanism(), motions_, rig_->mockup->tree())) {
    shifts_.push_back({node, motion});
  }
  owes_collisions_ = true;
}

void MotionTool::ask_for_collisions() {
  owes_collisions_ = false;
  const auto task = [this, rig = *rig_,
                     motions = motions_](const commands::Context& context) -> Finish {
    return [this, rig, found = rig.collisions->at(motions, context.progress)] {
      if (rig_ && rig_->linkage == rig.linkage) {
        collisions_ = found;
      }
    };
  };
  background_.add(task, Topic::collisions);
}

void MotionTool::go_to_rest() {
  take_posture(rig_->linkage->rest());
}

void MotionTool::show_pose(const mechanism::SavedPose& pose) {
  study_.reset();
  start([this, pose, mockup = mockup_, setup = stored_.setup](motion::HoldGraph& graph,
                                                              Progress& progress) -> Finish {
    const Rig rig =
        rig_of(mockup, graph,
               std::make_shared<mechanism::Linkage>(linkage_for(graph, setup, pose, progress)));
    return [this, rig, posture = posture_of(*rig.linkage, pose, mockup->tree())] {
      take_rig(rig);
      take_posture(posture);
    };
  });
}

void MotionTool::drag(std::uint32_t link, const Vec3& point_at_rest, const mechanism::Axis& ray) {
  mechanism::Posture next = posture_;
  mechanism::drag(*rig_->linkage, next, link, point_at_rest, ray);
  if (next.values != posture_.values) {
    take_posture(std::move(next));
  }
}

std::optional<std::size_t> MotionTool::joint() const {
  return rig_ && chosen_ ? rig_->linkage->mechanism().joint_between(rig_->mockup->tree(),
                                                                    chosen_->first, chosen_->second)
                         : std::nullopt;
}

void MotionTool::choose(std::size_t joint) {
  const mechanism::Joint& own = rig_->linkage->mechanism().joints.at(joint);
  chosen_ = {own.part_a, own.part_b};
}

void MotionTool::show_at(double time) {
  time_ = std::clamp(time, proof_->track->start(), proof_->track->end());
  take_posture(proof_->track->posture_at(time_));
}

void MotionTool::play() {
  show_at(time_ < proof_->track->end() ? time_ : proof_->track->start());
  last_frame_ = Clock::now();
}

void MotionTool::add_to(ToolOverlay& overlay) const {
  if (!rig_) {
    return;
  }
  overlay.shifts = shifts_;
  const mechanism::Mechanism& all = rig_->linkage->mechanism();
  if (all.links.size() > 1) {
    overlay.tints.emplace_back(0, report::unchanged_colour);
  }
  for (const auto& [part, link] : all.links_of_parts) {
    if (link != 0) {
      overlay.tints.emplace_back(part, colour_of_link(link));
    }
  }
  for (const mechanism::Collision& collision : collisions_) {
    overlay.intruders.push_back(collision.a);
    overlay.obstacles.push_back(collision.b);
    overlay.markers.push_back({collision.point, report::witness_colour});
  }
}

}  // namespace maquette::ui
