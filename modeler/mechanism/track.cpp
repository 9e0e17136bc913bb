// A track is followed by prediction and correction. The last step, carried on, predicts the next,
// which takes a linkage straight through a point where two branches cross. Steps shrink near such a
// point, so that they do not jump between two branches that only come close.
#include "modeler/mechanism/track.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/sets.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>
#include <set>

namespace maquette::mechanism {
namespace {

// Steps of the coordinates, in radians.
constexpr double longest_step = 0.049;
constexpr double step_across_a_crossing = 2e-4;
constexpr double first_step = 1e-4;
constexpr double least_step = 1e-10;

// A correction of more than this share of its step may have left the branch.
constexpr double most_correction = 0.15;

// No joint turns by more than this in a stretch, in radians.
constexpr double most_turn_of_a_stretch = 0.2;

constexpr std::size_t most_stations = 200'000;

// A coordinate that changes by no more than this stands still.
constexpr double no_change = 1e-9;

// The largest change of any coordinate. A slide that no loop depends on is exact at any length.
double length_of(const Linkage& linkage, const Vector& by) {
  double length = 0;
  for (Eigen::Index at = 0; at < by.size(); ++at) {
    const Coordinate& coordinate = linkage.coordinates()[at];
    if (!coordinate.slides || linkage.is_in_a_loop(coordinate.joint)) {
      length = std::max(length, std::abs(by[at]) / linkage.scale_of(at));
    }
  }
  return length;
}

}  // namespace

Track::Track(std::shared_ptr<const Linkage> linkage, std::vector<Stroke> strokes,
             const assembly::Tree& tree, const Progress& progress)
    : linkage_(std::move(linkage)), strokes_(std::move(strokes)) {
  std::ranges::stable_sort(strokes_, {}, &Stroke::begins);
  std::vector<JointValue> values;
  std::set<double> corners;
  for (const Stroke& stroke : strokes_) {
    values.push_back(stroke.value);
    corners.insert({stroke.begins, stroke.ends});
  }
  following_ = following_of(*linkage_, values, tree);

  const double first = *corners.begin();
  stations_.push_back({first - 1, linkage_->rest()});
  if (!go_to(first, driven_at(first), progress)) {
    throw Error("The mechanism cannot reach the start of the motion: it stops at {}.",
                format_number(linkage_->reading_of(stations_.back().posture, values.front())));
  }
  stations_.erase(stations_.begin(), stations_.end() - 1);
  for (auto corner = std::next(corners.begin()); corner != corners.end() && !stop_; ++corner) {
    go_to(*corner, driven_at(*corner), progress);
  }
  form_stretches();
  form_groups();
}

// Of the strokes of one joint, the last that has begun counts.
Vector Track::driven_at(double time) const {
  Vector values = Vector::Zero(std::ssize(linkage_->coordinates()));
  std::set<Eigen::Index> seen;
  for (const Stroke& stroke : strokes_) {
    const auto at = static_cast<Eigen::Index>(linkage_->coordinate_of(stroke.value));
    if (seen.insert(at).second || time > stroke.begins) {
      const double share =
          std::clamp((time - stroke.begins) / (stroke.ends - stroke.begins), 0.0, 1.0);
      values[at] = stroke.value.sign * std::lerp(stroke.from, stroke.to, share) *
                   (stroke.value.slides ? 1 : pi / 180);
    }
  }
  return values;
}

bool Track::close(Posture& posture) const {
  return std::ranges::all_of(following_.blocks, [&](std::size_t block) {
    return linkage_->close(posture, block, following_.held);
  });
}

std::optional<Posture> Track::step_from(const Posture& from, const Vector& guess,
                                        bool is_first) const {
  Posture next = from;
  linkage_->advance(next, guess);
  bool is_closed = close(next);

  // From a dead centre of the drive, the other links have to be pushed to one side.
  for (const double push : {1.0, -1.0}) {
    if (is_first && !is_closed) {
      Vector pushed = guess;
      for (const std::size_t block : following_.blocks) {
        const Matrix ways = linkage_->ways_of(from, block, following_.held);
        for (Eigen::Index place = 0; place < ways.rows() && ways.cols() > 0; ++place) {
          const std::size_t at = linkage_->coordinates_in(block)[place];
          pushed[static_cast<Eigen::Index>(at)] +=
              following_.held[at] ? 0
                                  : push * longest_step * ways(place, 0) * linkage_->scale_of(at);
        }
      }
      next = from;
      linkage_->advance(next, pushed);
      is_closed = close(next);
    }
  }

  const Vector step = next.values - from.values;
  const bool is_on_the_branch =
      is_first || length_of(*linkage_, step - guess) <=
                      most_correction * length_of(*linkage_, step) + no_change;
  return is_closed && is_on_the_branch && length_of(*linkage_, step) <= 2 * longest_step
             ? std::optional(std::move(next))
             : std::nullopt;
}

bool Track::go_to(double time, const Vector& goal, const Progress& progress) {
  const double start = stations_.back().time;
  Vector drive = goal - stations_.back().posture.values;
  for (Eigen::Index at = 0; at < drive.size(); ++at) {
    drive[at] = following_.held[at] ? drive[at] : 0;
  }

  // Shares and rates are of the whole way to the goal.
  const double whole = std::max(length_of(*linkage_, drive), first_step);
  Vector rate = drive;
  double step = first_step / whole;
  double room = 0;
  for (double done = 0; done < 1;) {
    progress.throw_if_cancelled();
    const Posture& from = stations_.back().posture;
    step = 1 - done < 1.01 * step ? 1 - done : step;
    std::optional<Posture> next = step_from(from, step * rate, done == 0);
    const std::optional<std::size_t> limited =
        next ? linkage_->past_a_limit(*next, from) : std::nullopt;
    if (!next || limited) {
      step /= 2;
      if (step * whole < least_step) {
        stop_ = Stop{limited};
        return false;
      }
      continue;
    }

    rate = (next->values - from.values) / step;
    for (Eigen::Index at = 0; at < drive.size(); ++at) {
      rate[at] = following_.held[at] ? drive[at] : rate[at];
    }
    done = step == 1 - done ? 1 : done + step;

    // The room shrinks about as fast as the linkage moves, so it is measured only once it may be
    // short.
    room -= 2 * step * length_of(*linkage_, rate);
    if (room < 2 * longest_step) {
      room = infinity;
      for (const std::size_t block : following_.blocks) {
        room = std::min(room, linkage_->room_of(*next, block, following_.held));
      }
    }
    const double longest = std::clamp(room / 2, step_across_a_crossing, longest_step);
    step = std::min(2 * step, longest / std::max(length_of(*linkage_, rate), no_change));
    stations_.push_back({std::lerp(start, time, done), std::move(*next), done == 1});
    if (stations_.size() > most_stations) {
      throw Error(
          "The motion is too long: a joint turns more than 1,000 times. Choose less of it.");
    }
  }
  return true;
}

void Track::form_stretches() {
  Stretch stretch{start(), start(), 0};
  for (std::size_t at = 1; at < stations_.size(); ++at) {
    const double turn =
        length_of(*linkage_, stations_[at].posture.values - stations_[at - 1].posture.values);
    if (stretch.to > stretch.from &&
        (stretch.turn + turn > most_turn_of_a_stretch || stations_[at - 1].is_a_corner)) {
      stretches_.push_back(stretch);
      stretch = {stretch.to, stretch.to, 0};
    }
    stretch.to = stations_[at].time;
    stretch.turn += turn;
  }
  stretches_.push_back(stretch);
}

void Track::form_groups() {
  const Mechanism& all = mechanism();
  std::vector<bool> moves(all.joints.size());
  for (const Station& station : stations_) {
    for (Eigen::Index at = 0; at < station.posture.values.size(); ++at) {
      if (std::abs(station.posture.values[at]) > no_change) {
        moves[linkage_->coordinates()[at].joint] = true;
      }
    }
  }
  Sets together(all.links.size());
  for (std::size_t index = 0; index < all.joints.size(); ++index) {
    if (!moves[index]) {
      together.join(all.joints[index].a, all.joints[index].b);
    }
  }
  for (std::uint32_t link = 0; link < all.links.size(); ++link) {
    if (linkage_->way_to_ground(link).empty()) {
      together.join(0, link);
    }
  }
  for (std::uint32_t link = 0; link < all.links.size(); ++link) {
    groups_.push_back(together.leader_of(link));
  }
}

double Track::reading_at(double time) const {
  const Stroke& only = strokes_.front();
  return is_timeline()
             ? time
             : std::lerp(only.from, only.to, (time - only.begins) / (only.ends - only.begins));
}

Posture Track::posture_at(double time) const {
  const auto after = std::ranges::lower_bound(stations_, time, {}, &Station::time);
  if (after == stations_.end() || after == stations_.begin() || after->time == time) {
    return (after == stations_.end() ? stations_.back() : *after).posture;
  }
  const Station& before = *std::prev(after);
  const double share = (time - before.time) / (after->time - before.time);
  Posture posture = before.posture;
  linkage_->advance(posture, share * (after->posture.values - before.posture.values));

  // Right at a crossing of branches, Newton's method may stray. Stations are close there, so the
  // posture between them is good as it is.
  Posture closed_posture = posture;
  return close(closed_posture) ? closed_posture : posture;
}

const std::vector<Pose>& Track::motions_at(double time) const {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = motions_.find(time); known != motions_.end()) {
      return known->second;
    }
  }
  std::vector<Pose> motions = linkage_->motions_at(posture_at(time));
  const std::scoped_lock lock(mutex_);
  return motions_.try_emplace(time, std::move(motions)).first->second;
}

}  // namespace maquette::mechanism
