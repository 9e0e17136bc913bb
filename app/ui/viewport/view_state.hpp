// What the 3D view shows of one mock-up: the viewpoint, and the selection or the finding in focus.
#pragma once

#include "app/project/review.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/ui/viewport/navigation.hpp"
#include "app/ui/viewport/tool_overlay.hpp"

#include <chrono>
#include <deque>

namespace maquette::ui {

class ViewState {
 public:
  /// Starts afresh, from a viewpoint of that mock-up. A file of the same name may be another
  /// product by now, so of the camera only the direction counts.
  void open(std::shared_ptr<const assembly::Mockup> mockup, const project::Viewpoint& viewpoint);

  /// Goes on after an edit or a check. `review` may be null, or of an earlier mock-up.
  void go_on(std::shared_ptr<const assembly::Mockup> mockup,
             std::shared_ptr<const project::Review> review);

  const assembly::Mockup& mockup() const { return *mockup_; }
  const std::shared_ptr<const assembly::Mockup>& shared_mockup() const { return mockup_; }

  /// The mock-up that is drawn: the real one, a tool's stand-in for it, or the pose of a hit.
  const assembly::Mockup& shown() const { return *shared_shown(); }
  const assembly::Tree& tree() const { return mockup_->tree(); }

  /// Selecting parts ends the focus on findings, and the reverse.
  const Occurrences& selection() const { return selection_; }
  void select(Occurrences occurrences);
  void toggle(Occurrence occurrence);

  /// Selects two parts, and shows them through all others, around a point where they meet.
  void select_pair(Occurrence a, Occurrence b, const Vec3& point, double reach);

  /// What hiding and the like act on: the selection, or the two parts of the finding.
  Occurrences subjects() const;

  /// The review's indices of the finding or the group in focus. The first is shown.
  const std::vector<std::size_t>& focused() const { return focused_; }
  const interference::Finding* finding() const;
  void focus(std::vector<std::size_t> findings);

  /// The problem that holds the finding in focus, or the raised one that is in focus. Else null.
  const problems::Problem* problem() const { return problem_; }

  /// Whether the focus is on all of that problem, and not on one of its findings.
  bool is_on_a_whole_problem() const {
    return problem_ != nullptr && problem_->findings.size() == focused_.size();
  }

  /// Puts the focus on a problem, which must be one of the review's.
  void focus_problem(const problems::Problem& problem);

  /// Cutting findings open and showing their overlaps both hold from one finding to the next, and
  /// each ends the other.
  bool cuts_findings() const { return cuts_findings_; }
  void cut_findings(bool on);
  bool shows_overlaps() const { return shows_overlaps_; }
  void show_overlaps(bool on);

  const project::Viewpoint& viewpoint() const { return viewpoint_; }

  /// The viewpoint, to be changed. Call `remember` before a change, or at the start of a drag, so
  /// that `go_back` can undo it.
  project::Viewpoint& edit();
  void remember();
  bool can_go_back() const { return !earlier_.empty(); }
  void go_back();
  void go_to(const project::Viewpoint& viewpoint);

  /// What is shown now, as a saved view keeps it.
  std::string encoded() const;

  /// The point of the finding or of the raised problem that is in focus.
  std::optional<Vec3> place_in_focus() const;

  /// The view takes the markup from these records. Call it once a frame.
  void set_records(const std::shared_ptr<const db::Records>& records);
  const std::vector<project::Mark>& marks() const { return marks_; }
  bool shows_markup() const { return shows_markup_; }
  void show_markup(bool on);

  /// The sections in effect: the viewpoint's, or the one through the finding.
  const std::vector<render::Section>& sections() const {
    return finding_cut_ ? *finding_cut_ : viewpoint_.sections;
  }
  std::vector<render::Section>& edit_sections();

  /// The camera, for the mouse to move. This stops a glide where it is.
  render::Camera& grab_camera();
  void glide_to(const render::Camera& camera);
  bool is_gliding() const { return glide_.is_under_way(); }

  void fit_all() { fit(false); }
  void fit_all_at_once();

  /// Fits the view to the selection or the finding, or else to everything.
  void fit_chosen();

  // The overlays, which the session works out.
  void set_overlay(std::optional<render::Overlay> overlay);
  void set_tool_overlay(ToolOverlay tool_overlay);
  const ToolOverlay& tool_overlay() const { return tool_overlay_; }

  /// Call once a frame, before `view` and `scene`.
  void update(render::Size size, Colour sky, Colour ground);
  const render::View& view() const { return view_; }
  const std::shared_ptr<const render::Scene>& scene() const { return scene_; }

  /// The box around all that is not hidden.
  const Box& bounds() const { return bounds_; }

  /// The box around the selection, if there is one.
  Box chosen_bounds() const;

  bool shows_construction = false;
  bool shades = true;
  bool shows_concept = true;
  bool shows_frames = false;

 private:
  const std::shared_ptr<const assembly::Mockup>& shared_shown() const;
  render::Styles only_selected() const;
  void fit(bool selected_only);
  void rebuild();
  void build_scene();
  void show_selection();
  void aim_at_finding();
  void find_problem();
  std::optional<project::RaisedPlace> raised_place() const;

  std::shared_ptr<const assembly::Mockup> mockup_;
  std::shared_ptr<const project::Review> review_;
  project::Viewpoint viewpoint_;
  std::deque<project::Viewpoint> earlier_;

  std::shared_ptr<const db::Records> records_;
  std::vector<project::Mark> marks_;
  bool shows_markup_ = true;

  Occurrences selection_;
  std::optional<interference::Finding> pair_;
  std::vector<std::size_t> focused_;
  std::vector<std::uint64_t> focused_ids_;
  const problems::Problem* problem_ = nullptr;  ///< Points into the review.
  std::uint64_t raised_id_ = 0;
  bool cuts_findings_ = false;
  bool shows_overlaps_ = false;
  std::optional<std::vector<render::Section>> finding_cut_;
  std::optional<render::Overlay> overlay_;
  ToolOverlay tool_overlay_;

  CameraGlide glide_;

  bool is_stale_ = true;
  project::Explosion scene_explosion_;
  std::shared_ptr<const assembly::Mockup> scene_mockup_;
  std::shared_ptr<const render::Scene> resting_scene_;
  std::vector<ToolOverlay::Shift> scene_shifts_;
  std::shared_ptr<const render::Scene> scene_;
  render::View view_;
  Box bounds_;
};

}  // namespace maquette::ui
