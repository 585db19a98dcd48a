// The extension module `_native`. All work runs without the GIL.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <memory>

#include "polling.hpp"
#include "cluster_search.hpp"
#include "cycles.hpp"
#include "enumeration.hpp"
#include "folding.hpp"
#include "isomorphism.hpp"
#include "supports.hpp"
#include "windows.hpp"

namespace py = pybind11;
using namespace stabcas::search;

namespace {

using Array = py::array_t<int64_t, py::array::c_style | py::array::forcecast>;
// The height, then the rows, columns and values of the entries, sorted by row and column.
using Packed = std::tuple<size_t, Array, Array, Array>;
using Pairs = std::optional<std::vector<std::pair<int, Residue>>>;
using Symmetries = std::vector<Permutation>;

Sparse unpack(const Packed& packed) {
    const auto& [height, rows, columns, values] = packed;
    Sparse matrix(height);
    for (py::ssize_t t = 0; t < rows.size(); t++)
        matrix[rows.data()[t]].push_back({int(columns.data()[t]), Residue(values.data()[t])});
    return matrix;
}

Pairs pairs(const std::optional<Word>& word) {
    if (!word) return std::nullopt;
    Pairs entries(std::in_place);
    for (auto [index, value] : *word) entries->emplace_back(index, value);
    return entries;
}

// Runs job(meter) without the GIL, taking it back now and then to notice Ctrl-C and to call `check`.
template <class Job>
auto metered(const py::object& check, uint64_t budget, Job job) {
    stabcas::WithoutGil released;
    Meter meter(budget, released.polling(check, std::chrono::milliseconds(10)));
    return job(meter);
}

template <class Kind, class... Arguments>
std::unique_ptr<Kind> build(const py::object& check, const Arguments&... arguments) {
    return metered(check, UINT64_MAX, [&](Meter& meter) { return std::make_unique<Kind>(arguments..., meter); });
}

Problem problem(uint64_t prime, uint64_t modulus, int sites, int width, const Packed& checks, const Packed& labels,
                const Packed& trivial) {
    Sparse rows = unpack(checks);
    return {Ring(prime, modulus),
            sites,
            width,
            rows,
            transposed(rows, sites * width),
            transposed(unpack(labels), sites * width),
            unpack(trivial)};
}

// Calls write(block) from a thread that has given up the GIL.
void hand_over(const py::object& write, const std::string& block) {
    struct Held {
        PyGILState_STATE state;
        Held() {
            stabcas::sleep_if_ended([this] { state = PyGILState_Ensure(); });
        }
        ~Held() { PyGILState_Release(state); }
    } held;
    stabcas::run_check(py::reinterpret_steal<py::object>(PyMethod_New(write.ptr(), py::bytes(block).ptr())));
}

// Runs job(), with a recorder that hands each block to `write` unless that is None.
template <class Job>
auto recorded(const py::object& write, Meter& meter, Job job) {
    Recorder recorder([&write](const std::string& block) { hand_over(write, block); });
    meter.recorder = write.is_none() ? nullptr : &recorder;
    auto result = job();
    recorder.flush();
    return result;
}

// Returns the solution if any, whether the parts were finished within the budget, the effort and the nodes.
auto run(const Search& search, const std::vector<size_t>& parts, uint64_t budget, const py::object& check,
         const py::object& write) {
    if (!std::ranges::is_sorted(parts) || (!parts.empty() && parts.back() >= search.parts()))
        throw py::index_error("the parts must be in range and in increasing order");
    return metered(check, budget, [&](Meter& meter) {
        try {
            Pairs found = recorded(write, meter, [&] { return pairs(search.run(parts, meter)); });
            return std::tuple(found, true, meter.effort, meter.nodes);
        } catch (const OutOfEffort&) {
            return std::tuple(Pairs(), false, meter.effort, meter.nodes);
        }
    });
}

auto record_top(const Search& search, size_t jobs, const py::object& check, const py::function& write) {
    return metered(check, UINT64_MAX, [&](Meter& meter) {
        auto outline = recorded(write, meter, [&] { return search.record_top(jobs, meter); });
        return std::tuple(outline.roots, outline.costs, outline.finished_size);
    });
}

Pairs sample(const Problem& problem, uint64_t seed, uint64_t effort, int below, int enough,
             const std::vector<int>& known, const py::object& check) {
    return metered(check, UINT64_MAX, [&](Meter& meter) {
        Sampler sampler(problem, seed, below, enough, meter);
        sampler.run(effort, known);
        return pairs(sampler.best);
    });
}

Pairs sample_folded(const Problem& problem, const Symmetries& symmetries, uint64_t seed, uint64_t effort, int below,
                    int enough, const py::object& check) {
    return metered(check, UINT64_MAX, [&](Meter& meter) {
        FoldedSampler sampler(problem, symmetries, seed, below, enough, meter);
        sampler.run(effort);
        return pairs(sampler.best);
    });
}

using Columns = std::vector<std::tuple<int, uint32_t, uint64_t, std::vector<int>>>;

std::unique_ptr<Search> window_search(const Problem& problem, const std::vector<Columns>& windows, int limit, int key_bits,
                                      int part, int middle, const py::object& check) {
    std::vector<std::vector<Window::Column>> columns;
    for (const Columns& window : windows) {
        columns.emplace_back();
        for (const auto& [site, key, rest, outside] : window) columns.back().push_back({site, key, rest, outside});
    }
    return build<WindowSearch>(check, problem, columns, limit, key_bits, part, middle);
}

Pairs shortest_cycle(uint64_t modulus, int vertices, const std::vector<int>& tails, const std::vector<int>& heads,
                     const Packed& labels, bool exact, const py::object& check) {
    Sparse rows = unpack(labels);
    return metered(check, UINT64_MAX, [&](Meter& meter) {
        Cycles cycles(modulus, vertices, tails, heads);
        cycles.search(rows, exact, meter);
        return pairs(cycles.best);
    });
}

auto isomorphisms(const Packed& packed, int columns, size_t cut, bool dual, bool own, uint64_t budget,
                  const py::object& check) {
    Sparse rows = unpack(packed);
    return metered(check, budget, [&](Meter& meter) {
        std::pair<std::optional<Permutation>, Symmetries> found;
        try {
            TannerGraph graph(rows, columns, cut, meter);
            if (own) graph.automorphisms(found.second);
            if (dual) found.first = graph.duality();
        } catch (const OutOfEffort&) {
        }
        return found;
    });
}

}  // namespace

PYBIND11_MODULE(_native, module) {
    auto keeps_self = py::keep_alive<0, 1>();
    py::class_<Search>(module, "Search")
        .def_property_readonly("parts", &Search::parts)
        .def_property_readonly("digest", &Search::digest)
        .def("run", &run)
        .def("record_top", &record_top);
    py::class_<InformationSets>(module, "InformationSets")
        .def("effort", &InformationSets::effort)
        .def(
            "enumeration",
            [](const InformationSets& self, int limit, size_t pieces, const py::object& check) {
                return std::unique_ptr<Search>(build<Enumeration>(check, self, limit, pieces));
            },
            keeps_self);
    py::class_<Problem>(module, "Problem")
        .def(py::init(&problem))
        .def("sample", &sample)
        .def("sample_folded", &sample_folded)
        .def("windows", &window_search, keeps_self)
        .def(
            "information_sets",
            [](const Problem& self, const py::object& check) { return build<InformationSets>(check, self); },
            keeps_self)
        .def(
            "clusters",
            [](const Problem& self, const Symmetries& symmetries, int limit, size_t pieces, bool images,
               bool relaxation, int vector_bits, const py::object& check) {
                Prunings prunings{images, relaxation, vector_bits};
                return std::unique_ptr<Search>(build<ClusterSearch>(check, self, symmetries, limit, pieces, prunings));
            },
            keeps_self)
        .def(
            "supports",
            [](const Problem& self, const Symmetries& symmetries, int limit, size_t pieces) {
                return std::unique_ptr<Search>(std::make_unique<SupportSearch>(self, symmetries, limit, pieces));
            },
            keeps_self);
    module.def("shortest_cycle", &shortest_cycle);
    module.def("isomorphisms", &isomorphisms);
}
