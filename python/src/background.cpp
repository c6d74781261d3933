#include "background.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <future>
#include <thread>

namespace gepp::python {
namespace {

using namespace std::chrono_literals;

bool ends_within(const std::future<void>& work, std::chrono::milliseconds time) {
  const WithoutGil released;
  return work.wait_for(time) == std::future_status::ready;
}

/// Runs when Python has finished. The destructors that follow would free what the work still uses.
void leave_before_destructors(int status, void* left_behind) {
  const std::unique_ptr<std::future<void>> work(static_cast<std::future<void>*>(left_behind));
  if (work->wait_for(0s) == std::future_status::ready) return;
  static_cast<void>(std::fflush(nullptr));
  std::_Exit(status);
}

}  // namespace

WithoutGil::~WithoutGil() {
  try {
    PyEval_RestoreThread(state_);
  } catch (...) {
    // At its exit, Python unwinds a daemon thread that asks for the GIL, and C++ would abort.
    while (true) pause();
  }
}

void run_in_background(nanobind::handle show, std::function<void(Job&)> work) {
  const auto job = std::make_shared<Job>();
  std::packaged_task<void()> task([job, owned = std::move(work)] { owned(*job); });
  auto done = std::make_unique<std::future<void>>(task.get_future());
  std::thread thread(std::move(task));
  try {
    while (!ends_within(*done, 50ms)) {
      if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
      show(job->fraction.load());
    }
  } catch (...) {
    thread.detach();
    {
      const std::scoped_lock returned(job->borrowing);
      job->is_stopped = true;
    }
    if (!ends_within(*done, 200ms)) on_exit(leave_before_destructors, done.release());
    throw;
  }
  thread.join();
  done->get();
}

}  // namespace gepp::python
