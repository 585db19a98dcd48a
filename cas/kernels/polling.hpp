// Runs a kernel without the GIL, so that it can be interrupted and the program can end meanwhile.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <thread>
#include <vector>

namespace stabcas {

// Once the program is ending, Python before 3.14 ends any other thread that asks for the GIL, by unwinding
// its stack. Through C++ frames that aborts the process, so the thread sleeps here instead, as 3.14's do.
// `call` must throw nothing. Inlined into a destructor, this would lose the chance to catch the unwinding.
template <class Call>
[[gnu::noinline]] void sleep_if_ended(Call call) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    call();
    guard.returned = true;
}

// With the GIL held: notices Ctrl-C and calls `check`, which may raise.
inline void run_check(const pybind11::object& check) {
    // Python code may drop the GIL and ask for it again.
    PyObject* result = nullptr;
    sleep_if_ended([&] { result = PyErr_CheckSignals() ? nullptr : PyObject_CallNoArgs(check.ptr()); });
    if (!result) throw pybind11::error_already_set();
    Py_DECREF(result);
}

// Gives up the GIL for as long as it lives. Use it in place of pybind11's `gil_scoped_release`.
class WithoutGil {
    PyThreadState* thread = PyEval_SaveThread();

    void take_gil() const {
        sleep_if_ended([this] { PyEval_RestoreThread(thread); });
    }

    void poll(const pybind11::object& check) const {
        take_gil();
        struct Release {
            ~Release() { PyEval_SaveThread(); }
        } release;
        run_check(check);
    }

   public:
    WithoutGil() = default;
    WithoutGil(const WithoutGil&) = delete;
    ~WithoutGil() { take_gil(); }

    // A function for this thread to call often. Once in each `interval` it takes the GIL for `run_check`.
    std::function<void()> polling(const pybind11::object& check,
                                  std::chrono::milliseconds interval = std::chrono::milliseconds(20)) const {
        using Clock = std::chrono::steady_clock;
        return [this, &check, interval, last = Clock::now()]() mutable {
            if (Clock::now() - last < interval) return;
            last = Clock::now();
            poll(check);
        };
    }
};

// numpy's own copying drops the GIL and asks for it again, out of reach of `sleep_if_ended`.
template <class Value>
pybind11::array_t<Value> to_array(const std::vector<Value>& values) {
    pybind11::array_t<Value> array(values.size());
    std::ranges::copy(values, array.mutable_data());
    return array;
}

}  // namespace stabcas
