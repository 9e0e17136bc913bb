// The problem or the finding in focus, and the decision on it.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// Runs `review` on what is in focus, with one flag.
void decide(Session& session, std::string_view flag, const std::string& value);

class FindingDetails {
 public:
  void draw(Session& session);
  void focus_note() { must_focus_ = true; }

 private:
  void draw_raised(Session& session);
  void draw_decision(Session& session);
  void draw_thread(Session& session);

  std::uint64_t typed_for_ = 0;
  std::string note_;
  std::string assignee_;
  std::string comment_;
  bool must_focus_ = false;
};

}  // namespace maquette::ui
