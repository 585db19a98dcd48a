// Lets a kernel that runs without the GIL be interrupted.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <functional>

namespace stabcas {

// Takes the GIL back a few times a second, to notice Ctrl-C and to call `check`, which may raise.
inline std::function<void()> polling(const pybind11::object& check) {
    using Clock = std::chrono::steady_clock;
    return [&check, last = Clock::now()]() mutable {
        if (Clock::now() - last < std::chrono::milliseconds(20)) return;
        last = Clock::now();
        pybind11::gil_scoped_acquire held;
        if (PyErr_CheckSignals()) throw pybind11::error_already_set();
        check();
    };
}

}  // namespace stabcas
