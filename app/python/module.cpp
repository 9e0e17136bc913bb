// The compiled core of the Python module. It keeps a document open, and runs commands on it.
#include "app/commands/document.hpp"
#include "app/commands/parse.hpp"
#include "db/team/address.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/environment.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>
#include <sstream>

namespace maquette::python {
namespace {

namespace py = pybind11;
using namespace std::chrono_literals;
using Words = std::vector<std::string>;

class Session {
 public:
  Session(py::function on_notice, py::function on_progress)
      : on_notice_(std::move(on_notice)), on_progress_(std::move(on_progress)) {}

  // `words` are a file, and the flags for reading it.
  void open(const Words& words) {
    work([&](const commands::Context& context) {
      std::ostringstream help;
      const std::optional<commands::Arguments> arguments =
          parse_arguments(commands::command_named("tree"), words, false, help);
      document_ = arguments ? document_for(*arguments, context) : throw Error("{}", help.str());
    });
  }

  void close() {
    work([&](const commands::Context&) { document_.reset(); });
  }

  py::bytes run(const std::string& name, const Words& words) {
    std::string output;
    work([&](const commands::Context& context) {
      const commands::Command command = commands::command_named(name);
      std::ostringstream help;
      const std::optional<commands::Arguments> arguments =
          parse_arguments(command, words, document_ != nullptr, help);
      output = arguments
                   ? output_of([&](const auto& own) { command.run(*arguments, own); }, context)
                   : help.str();
    });
    return output;
  }

  // The rows of the nodes, and the bytes of their 4 × 4 matrices, row by row.
  py::tuple walk(const std::string& from) {
    using Matrix = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;
    std::vector<std::tuple<std::string, std::string, std::string, std::string, std::size_t, bool,
                           std::map<std::string, std::string>>>
        rows;
    std::string matrices;
    work([&](const commands::Context& context) {
      document_->refresh(context);
      const assembly::Tree& tree = document_->tree();
      tree.walk(from.empty() ? 0 : tree.find(from), [&](const assembly::Tree::Visit& visit) {
        context.progress.throw_if_cancelled();
        const assembly::Part& part = tree.part(visit.use);
        rows.emplace_back(tree.path_of(visit.occurrence), part.name, part.number, part.material,
                          visit.level, part.model.has_value(), part.attributes);
        const Pose frame = visit.world_from_part * part.datum;
        Matrix matrix = Matrix::Identity();
        matrix.topRows<3>() << frame.linear, frame.origin;
        matrices.append(reinterpret_cast<const char*>(matrix.data()), sizeof matrix);
        return true;
      });
    });
    return py::make_tuple(rows, py::bytes(matrices));
  }

 private:
  // The job has a thread of its own, so that Python's can show its progress and hear Ctrl-C.
  void work(const std::function<void(const commands::Context&)>& job) {
    Progress progress;
    std::mutex noting;
    Words notices;
    const auto notice = [&](const std::string& text) {
      const std::scoped_lock lock(noting);
      notices.push_back(as_utf8(text));
    };
    std::future<void> done = std::async(std::launch::async, [&] {
      const std::scoped_lock lock(turn_);
      const db::WatchedWaits waits(progress);
      job({{workers_, progress, notice}, {}, document_});
    });
    try {
      wait_for(done, progress);
    } catch (...) {
      progress.cancel();
      const py::gil_scoped_release others_go_on;
      done.wait();
      throw;
    }
    for (const std::string& text : notices) {
      on_notice_(text);
    }
    done.get();
  }

  void wait_for(const std::future<void>& done, const Progress& progress) const {
    const auto ends_soon = [&] {
      const py::gil_scoped_release others_go_on;
      return done.wait_for(100ms) == std::future_status::ready;
    };
    for (int tenths = 1; !ends_soon(); ++tenths) {
      if (PyErr_CheckSignals() != 0) {
        throw py::error_already_set();
      }
      if (const auto [stage, fraction] = progress.state(); tenths >= 5) {
        on_progress_(as_utf8(stage), fraction);
      }
    }
  }

  py::function on_notice_;
  py::function on_progress_;
  std::mutex turn_;
  kernel::Workers workers_{platform::shipped_file(kernel::worker_file)};
  std::shared_ptr<project::Document> document_;
};

void define(py::module_& module) {
  static const py::handle error_type = py::exception<Error>(module, "Error").release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const py::builtin_exception&) {
      throw;
    } catch (const std::runtime_error& failure) {
      PyErr_SetString(error_type.ptr(), as_utf8(db::without_passwords(failure.what())).c_str());
    }
  });
  module.attr("version") = MAQUETTE_VERSION;
  py::class_<Session>(module, "Session")
      .def(py::init<py::function, py::function>())
      .def("open", &Session::open)
      .def("close", &Session::close)
      .def("run", &Session::run)
      .def("walk", &Session::walk);
}

}  // namespace
}  // namespace maquette::python

PYBIND11_MODULE(_core, module) {
  maquette::python::define(module);
}
