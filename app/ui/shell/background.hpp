// Runs long work off the window's thread, one task after another.
#pragma once

#include "app/commands/context.hpp"

#include <deque>
#include <future>
#include <thread>

namespace maquette::ui {

struct Message {
  enum class Level : std::uint8_t { info, notice, error };

  Level level;
  std::string text;
};

/// What a task is about, for the work that has to be dropped or waited for.
enum class Topic : std::uint8_t {
  none,
  open,
  edit,
  check,
  measurement,
  overlap,
  advice,
  removal,
  motion,
  collisions,
  mounting,
  joints,
  tools,
  conflict,
  trial,
  size
};

/// All members are for the window's thread.
class Background {
 public:
  /// What is left to do on the window's thread once a task has succeeded.
  using Finish = std::function<void()>;
  using Task = std::function<Finish(const commands::Context&)>;

  /// `wake` is called from the other thread when a task ends.
  explicit Background(std::function<void()> wake) : wake_(std::move(wake)) {}
  ~Background() { cancel(); }

  void add(Task task, Topic topic = Topic::none) { waiting_.push_back({std::move(task), topic}); }

  /// Stops the tasks of one topic, with no message.
  void drop(Topic topic);

  /// Stops the running task and drops those that wait.
  void cancel();

  /// Finishes a task that has ended and starts the next. Returns the tasks' messages.
  std::vector<Message> poll();

  bool is_busy() const { return running_.valid() || !waiting_.empty(); }
  bool is_busy_with(Topic topic) const;
  bool is_cancelling() const { return running_.valid() && progress_->cancelled(); }

  /// The running task's progress, or nothing while idle.
  std::optional<Progress::State> progress() const;

 private:
  struct Entry {
    Task task;
    Topic topic;
  };

  struct Outcome {
    Finish finish;
    std::vector<Message> messages;
    bool cancelled = false;
  };

  Outcome run(const Task& task);

  std::function<void()> wake_;
  kernel::Workers workers_{kernel::kernel_program()};
  std::deque<Entry> waiting_;
  std::unique_ptr<Progress> progress_;
  Topic running_topic_ = Topic::none;
  bool was_dropped_ = false;
  std::future<Outcome> running_;
  std::jthread thread_;  // Last, so that it ends before all that it uses.
};

}  // namespace maquette::ui
