// The extension module `_algebra`. All work runs without the GIL.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <mutex>
#include <optional>

#include "../polling.hpp"
#include "collect.hpp"
#include "echelon.hpp"
#include "groebner.hpp"

namespace py = pybind11;
using namespace stabcas;

namespace {

using Array = py::array_t<int64_t, py::array::c_style | py::array::forcecast>;
using PackedTerms = std::tuple<int64_t, Array, Array, Array, Array>;

Terms unpack(const PackedTerms& packed) {
    auto copy = [](const Array& array) { return std::vector<int64_t>(array.data(), array.data() + array.size()); };
    const auto& [count, vectors, positions, exponents, coefficients] = packed;
    return {count, copy(vectors), copy(positions), copy(exponents), copy(coefficients)};
}

PackedTerms pack(const Terms& terms) {
    return {terms.count, to_array(terms.vectors), to_array(terms.positions), to_array(terms.exponents),
            to_array(terms.coefficients)};
}

// A basis has one workspace, so threads take turns with it.
struct SharedBasis {
    std::unique_ptr<Basis> basis;
    std::mutex turn;

    template <class Job>
    PackedTerms run(const py::object& check, Job job) {
        Terms result;
        {
            WithoutGil released;
            std::lock_guard lock(turn);
            result = job(*basis, released.polling(check));
        }
        return pack(result);
    }
};

std::unique_ptr<SharedBasis> complete(uint64_t prime, int exponent, size_t size, int64_t top, size_t variables,
                                      std::vector<std::vector<size_t>> groups, std::vector<Exponents> weights,
                                      bool position_before_degree, const PackedTerms& packed,
                                      const py::object& check) {
    Terms generators = unpack(packed);
    WithoutGil released;
    Poll poll = released.polling(check);
    ChainRing ring(prime, exponent);
    auto shared = std::make_unique<SharedBasis>();
    if (variables)
        shared->basis = std::make_unique<Groebner>(
            ring, TermOrder{variables, groups, weights, position_before_degree, top}, generators, poll);
    else if (ring.modulus == 2)
        shared->basis = std::make_unique<BinaryEchelon>(size, generators, poll);
    else
        shared->basis = std::make_unique<ModularEchelon>(ring, size, generators, poll);
    return shared;
}

// The canonical terms as read-only arrays, or nothing if a term lies outside the shape or past `largest`.
std::optional<std::tuple<Array, Array, Array, Array>> collected(int64_t height, int64_t width, int64_t largest,
                                                                int64_t modulus, const Array& rows,
                                                                const Array& columns, const Array& exponents,
                                                                const Array& coefficients, const py::object& check) {
    auto within = [](const Array& array, int64_t low, int64_t high) {
        return std::all_of(array.data(), array.data() + array.size(), [=](int64_t a) { return low <= a && a < high; });
    };
    py::ssize_t count = rows.size(), variables = exponents.shape(1);
    if (columns.size() != count || exponents.size() != count * variables || coefficients.size() != count ||
        !within(rows, 0, height) || !within(columns, 0, width) || !within(exponents, 1 - largest, largest))
        return std::nullopt;
    TermArrays terms{size_t(count), size_t(variables), rows.data(), columns.data(), exponents.data(),
                     coefficients.data(), [&check] { run_check(check); }};
    auto found = collect(terms, height, modulus);
    py::ssize_t size = found.size();
    Array out[] = {Array(size), Array(size), Array({size, variables}), Array(size)};
    int64_t *row = out[0].mutable_data(), *column = out[1].mutable_data(), *exponent = out[2].mutable_data(),
            *coefficient = out[3].mutable_data();
    for (auto [t, sum] : found) {
        *row++ = terms.rows[t], *column++ = terms.columns[t], *coefficient++ = sum;
        exponent = std::copy_n(terms.exponents + t * variables, variables, exponent);
    }
    for (Array& array : out) array.attr("setflags")(false);
    return std::tuple(out[0], out[1], out[2], out[3]);
}

}  // namespace

PYBIND11_MODULE(_algebra, module) {
    py::register_exception<TooLarge>(module, "TooLarge");
    module.def("collected", &collected);
    py::class_<SharedBasis>(module, "Basis")
        .def(py::init(&complete))
        .def("elements",
             [](SharedBasis& self, int64_t first, int64_t last, const py::object& check) {
                 return self.run(check, [&](Basis& basis, const Poll& poll) { return basis.elements(first, last, poll); });
             })
        .def("leads",
             [](SharedBasis& self) {
                 return self.run(py::none(), [](Basis& basis, const Poll&) { return basis.leads(); });
             })
        .def("reduce", [](SharedBasis& self, const PackedTerms& packed, const py::object& check) {
            Terms vectors = unpack(packed);
            return self.run(check, [&](Basis& basis, const Poll& poll) { return basis.reduce(vectors, poll); });
        });
}
