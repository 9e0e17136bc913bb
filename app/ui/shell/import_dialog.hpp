// Asks what a file leaves open: the unit of a mesh, and what the columns of a table are for.
#pragma once

#include "app/ui/shell/session.hpp"
#include "app/ui/shell/table_form.hpp"

namespace maquette::ui {

/// Each encoding's name for people, and as `--encoding` takes it.
inline constexpr std::array<std::pair<const char*, const char*>, 8> common_encodings{
    {{"Central European (CP1250)", "cp1250"},
     {"Chinese (GBK)", "gbk"},
     {"Chinese (GB18030)", "gb18030"},
     {"Cyrillic (CP1251)", "cp1251"},
     {"Japanese (Shift-JIS)", "shift-jis"},
     {"Korean (CP949)", "cp949"},
     {"Western (DOS, CP850)", "cp850"},
     {"Western (Latin-1)", "latin1"}}};

class ImportDialog {
 public:
  /// Draws the dialog, which opens by itself when the session has a question.
  void draw(Session& session);

 private:
  void begin(ImportQuestion question, const Session& session);
  void draw_units();
  bool draw_table_choices(Session& session);
  commands::Arguments answer() const;

  ImportQuestion question_;
  std::optional<TableForm> table_;  ///< Points into `question_`.
  int unit_ = 0;
  bool reads_outside_ = false;
  bool had_list_down_ = false;  ///< Whether a drop-down list was open in the last frame.
};

}  // namespace maquette::ui
