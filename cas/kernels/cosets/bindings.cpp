// The extension module `_cosets`. All work runs without the GIL.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "../polling.hpp"
#include "enumeration.hpp"

namespace py = pybind11;
using namespace stabcas;

PYBIND11_MODULE(_cosets, module) {
    module.def("enumerate", [](const std::vector<int>& inverse, const std::vector<Word>& relators, bool trace,
                               int32_t most_rows, int64_t most_steps, const py::object& check) {
        std::vector<int32_t> table;
        {
            WithoutGil released;
            table = Enumeration(inverse, relators, most_rows, most_steps, released.polling(check)).run(trace);
        }
        return to_array(table);
    });
}
