// What every search shares. A word is a vector over Z_{p^e}, with one or two coordinates at each site.
// A solution is a word that the checks send to zero and the labels do not. Its weight counts sites.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "recorder.hpp"

namespace stabcas::search {

using Residue = uint64_t;
using Permutation = std::vector<int>;

struct Entry {
    int index;
    Residue value;
};
using Word = std::vector<Entry>;
using Sparse = std::vector<Word>;

// Z_q with q = p^e < 2^62.
struct Ring {
    uint64_t prime, modulus, reciprocal;

    Ring(uint64_t p, uint64_t q) : prime(p), modulus(q), reciprocal(UINT64_MAX / q) {}

    Residue add(Residue a, Residue b) const { return std::min(a + b, a + b - modulus); }
    Residue negative(Residue a) const { return a ? modulus - a : 0; }
    bool is_unit(Residue a) const { return prime == modulus ? a : a % prime; }

    Residue times(Residue a, Residue b) const {
        if (modulus >> 32) return __uint128_t{a} * b % modulus;
        uint64_t rest = a * b - uint64_t(__uint128_t{a * b} * reciprocal >> 64) * modulus;
        return std::min(rest, rest - modulus);
    }

    Residue inverse(Residue unit) const {
        int64_t a = unit, b = modulus, x = 1, y = 0;
        while (b) {
            int64_t quotient = a / b;
            a = std::exchange(b, a - quotient * b);
            x = std::exchange(y, x - quotient * y);
        }
        return x < 0 ? x + modulus : x;
    }

    // The greatest power of p that divides a; for zero, the modulus.
    uint64_t content(Residue a) const { return prime == modulus ? (a ? 1 : modulus) : std::gcd(a, modulus); }
};

inline Sparse transposed(const Sparse& rows, size_t width) {
    Sparse columns(width);
    for (size_t i = 0; i < rows.size(); i++)
        for (auto [j, value] : rows[i]) columns[j].push_back({int(i), value});
    return columns;
}

// Coordinate h·sites + s lies at site s.
struct Problem {
    Ring ring;
    int sites, width;
    Sparse checks;   // by row
    Sparse columns;  // the checks, by coordinate
    Sparse labels;   // by coordinate
    Sparse trivial;  // words that checks and labels both send to zero; they need not span those

    int coordinates() const { return sites * width; }

    bool is_labelled(const Word& word) const {
        Word terms;
        for (auto [j, a] : word)
            for (auto [i, b] : labels[j]) terms.push_back({i, ring.times(a, b)});
        std::ranges::sort(terms, {}, &Entry::index);
        Residue sum = 0;
        for (size_t t = 0; t < terms.size(); t++) {
            sum = ring.add(sum, terms[t].value);
            if (sum && (t + 1 == terms.size() || terms[t + 1].index != terms[t].index)) return true;
        }
        return false;
    }

    std::vector<int> support(const Word& word) const {
        std::vector<int> found;
        for (auto [j, a] : word)
            if (a) found.push_back(j % sites);
        std::ranges::sort(found);
        found.erase(std::unique(found.begin(), found.end()), found.end());
        return found;
    }
};

struct OutOfEffort {};

// Counts effort, in units of about a nanosecond that depend on the work alone and never on a clock.
class Meter {
    static constexpr uint64_t BETWEEN_POLLS = 200'000;
    uint64_t budget, next = 0;
    std::function<void()> poll;  // throws to stop the search

   public:
    uint64_t effort = 0, nodes = 0;
    Recorder* recorder = nullptr;  // where a proof is wanted; writing it counts as no effort

    Meter(uint64_t most, std::function<void()> hook) : budget(most), poll(std::move(hook)) {}

    void spend(uint64_t amount) {
        if ((effort += amount) < next) return;
        if (effort > budget) throw OutOfEffort{};
        next = std::min(effort + BETWEEN_POLLS, budget);
        poll();
    }
};

// A search for a solution within a limit of weight, split into independent parts. If there is such a
// solution then some part finds one. Any number of threads may run parts at once.
struct Search {
    virtual ~Search() = default;
    virtual size_t parts() const = 0;
    // Equal for two searches that are split alike.
    virtual uint64_t digest() const = 0;
    // The first solution in these parts, which come in increasing order.
    virtual std::optional<Word> run(const std::vector<size_t>& parts, Meter& meter) const = 0;

    // What a proof's statement says of the tree.
    struct Outline {
        std::vector<int> roots, costs;
        int finished_size;
    };
    // Records the top of the tree, whose part i goes to job i mod `jobs`.
    virtual Outline record_top(size_t /* jobs */, Meter&) const { throw std::logic_error("this leaves no proof"); }
};

// The finalizer of splitmix64.
inline uint64_t mix(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

inline uint64_t mix(uint64_t a, uint64_t b) { return mix(mix(a + 0x9e3779b97f4a7c15) + b); }

// The same stream with every compiler, which the standard library's distributions do not promise.
struct Random {
    uint64_t state;

    uint64_t next() { return mix(state += 0x9e3779b97f4a7c15); }
    uint64_t below(uint64_t n) { return __uint128_t{next()} * n >> 64; }

    template <class T>
    void shuffle(std::vector<T>& items) {
        for (size_t i = items.size(); i > 1; i--) std::swap(items[i - 1], items[below(i)]);
    }
};

// The orbits of a group with these generators: the largest first, and each led by its least point.
inline std::vector<std::vector<int>> orbits(const std::vector<Permutation>& generators, int points) {
    std::vector<std::vector<int>> found;
    std::vector<bool> seen(points);
    for (int start = 0; start < points; start++) {
        if (seen[start]) continue;
        auto& orbit = found.emplace_back(1, start);
        seen[start] = true;
        for (size_t i = 0; i < orbit.size(); i++)
            for (const auto& g : generators)
                if (int image = g[orbit[i]]; !seen[image]) seen[image] = true, orbit.push_back(image);
    }
    std::ranges::stable_sort(found, std::greater{}, [](const auto& orbit) { return orbit.size(); });
    return found;
}

}  // namespace stabcas::search
