// A bound on the weight that a cluster still needs, modulo 2, from the linear relaxation of its checks.
//
// A completion x holds an odd number of each violated check's letters, and an even number of each other's.
// So if F is a set of a check's letters with the wrong parity, x differs from F at one of them at least:
//     Σ_{q ∉ F} x_q − Σ_{q ∈ F} x_q ≥ 1 − |F|.
// Give each check one such F and a price t ≥ 0. It charges t to its letters outside F, and pays t to those
// in F. Let r_q, the reduced cost, be 1 minus all that q is charged. Adding up the inequalities,
//     weight(x) ≥ Σ_checks t·(1 − |F|) + Σ_q r_q·x_q ≥ Σ_checks t·(1 − |F|) + Σ_q min(r_q, 0) = bound,
// and an x that holds q exceeds the bound by r_q or more. This is true of any prices, so how they are found
// affects speed alone. With each F empty they are the prices of `Cluster`. Here satisfied checks take part as
// well, which accounts for the checks that a letter breaks.
//
// The arithmetic is exact, in 16 bits. One vector holds the same number for many clusters, so no step depends
// on the shape of the graph.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

namespace stabcas::search {

constexpr int LANES = 32;
struct alignas(64) Lanes {
    int16_t at[LANES];
};

struct Relaxation {
    // The cost of a letter, and what is added to that when it is closed. The charges on a letter add up to at
    // most MOST_CHARGED either way, so nothing overflows and the closed letters are those above CLOSED / 2.
    static constexpr int16_t UNIT = 64, CLOSED = 16384, MOST_CHARGED = 4096;
    static constexpr int MAX_DEGREE = 64;  // of a check or a letter
    int letters, checks;
    int16_t highest_price;
    std::vector<int> starts, members;  // each check's letters

    // A state is the reduced costs, then -1 for each violated check, then the charge along each edge.
    size_t state_size() const { return letters + checks + members.size(); }

    struct Verdict {
        Lanes slack;   // given the weight that is left, in units; negative if that is too little
        Lanes branch;  // a violated check with few open letters and a high price
    };
};

typedef int16_t Vector128 __attribute__((vector_size(16)));
typedef int16_t Vector256 __attribute__((vector_size(32)));
typedef int16_t Vector512 __attribute__((vector_size(64)));

template <class Vector>
struct Sweeps {
    static constexpr int WIDTH = sizeof(Vector) / 2, STRIDE = LANES / WIDTH;

    // Gives one check its best F and a price from the middle of its best range, the others being fixed.
    // `worth`, if given, receives t·(1 − |F|).
    [[gnu::always_inline]] static void reprice(const int* members, int degree, Vector* costs, Vector* charges,
                                               const Vector& violated, int16_t highest, Vector* worth) {
        const Vector zero{};
        Vector least = zero + INT16_MAX, second = least, wrong = violated;
        for (int i = 0; i < degree; i++) {
            // Until the second loop, a charge holds its letter's cost without this check.
            Vector cost = charges[i] += costs[members[i]];
            Vector size = cost < 0 ? -cost : cost, larger = size > least ? size : least;
            wrong ^= cost;
            second = larger < second ? larger : second;
            least = size < least ? size : least;
        }
        // F is the letters of negative cost. If their parity is right, the one nearest to zero changes sides;
        // where two tie for that, the price comes out as zero and F does not matter.
        Vector half = (second - least) >> 1, price = wrong < 0 ? least + half : half;
        price = price < highest ? price : zero + highest;
        Vector flips = wrong < 0 ? zero : second, paid = -price, sum = price;
        for (int i = 0; i < degree; i++) {
            Vector own = charges[i], size = own < 0 ? -own : own;
            Vector charge = (own ^ (size - flips)) < 0 ? paid : price;
            charges[i] = charge;
            costs[members[i]] = own - charge;
            if (worth) sum += charge < 0 ? charge : zero;
        }
        if (worth) *worth = sum;
    }

    template <bool LAST>
    [[gnu::always_inline]] static void sweep(const Relaxation& graph, Vector* costs, int32_t* bound) {
        Vector *violated = costs + graph.letters, *charges = violated + graph.checks, worth;
        const int *starts = graph.starts.data(), *all = graph.members.data(), checks = graph.checks;
        const int16_t highest = graph.highest_price;
        for (int c = 0; c < checks; c++) {
            int degree = starts[c + 1] - starts[c];
            const int* members = all + starts[c];
            Vector *own = charges + starts[c], *out = LAST ? &worth : nullptr;
            reprice(members, degree, costs, own, violated[c], highest, out);
            if (LAST) accumulate(bound, worth);
        }
    }

    [[gnu::always_inline]] static void accumulate(int32_t* __restrict sums, const Vector& terms) {
        for (int lane = 0; lane < WIDTH; lane++) sums[lane] += terms[lane];
    }

    // Improves the prices, closes the letters that the slack cannot pay for, and chooses where to branch.
    [[gnu::always_inline]] static void judge(const Relaxation& graph, Lanes* state, const int* left, int sweeps,
                                             Relaxation::Verdict& verdict, Lanes* scratch) {
        const Vector zero{};
        for (int first = 0; first < LANES; first += WIDTH) {
            Vector *whole = reinterpret_cast<Vector*>(state->at + first), *sizes = reinterpret_cast<Vector*>(scratch);
            // Narrow vectors work on a copy with no gaps, which takes less of the cache.
            Vector* costs = STRIDE == 1 ? whole : sizes + graph.letters;
            if (STRIDE > 1)
                for (size_t i = 0, size = graph.state_size(); i < size; i++) costs[i] = whole[i * STRIDE];
            int32_t bound[WIDTH] = {};
            for (int i = 1; i < sweeps; i++) sweep<false>(graph, costs, bound);
            sweep<true>(graph, costs, bound);
            for (int q = 0; q < graph.letters; q++) accumulate(bound, costs[q] < 0 ? costs[q] : zero);
            Vector slack;
            for (int lane = 0; lane < WIDTH; lane++)
                slack[lane] =
                    std::clamp(left[first + lane] * Relaxation::UNIT - bound[lane], -1, Relaxation::CLOSED / 2);
            for (int q = 0; q < graph.letters; q++) {
                Vector cost = costs[q],
                       marked = cost > Relaxation::CLOSED / 2 ? cost : cost + Relaxation::CLOSED;
                costs[q] = cost > slack ? marked : cost;
                sizes[q] = cost > slack ? zero : zero + Relaxation::UNIT;
            }
            Vector branch = zero, smallest = zero + INT16_MAX, *violated = costs + graph.letters;
            for (int c = 0; c < graph.checks; c++) {
                if (graph.starts[c] == graph.starts[c + 1]) continue;
                Vector size = zero;
                for (int e = graph.starts[c]; e < graph.starts[c + 1]; e++) size += sizes[graph.members[e]];
                Vector charge = violated[graph.checks + graph.starts[c]];
                size -= charge < 0 ? -charge : charge;
                size = violated[c] < 0 ? size : zero + INT16_MAX;
                branch = size < smallest ? zero + int16_t(c) : branch;
                smallest = size < smallest ? size : smallest;
            }
            if (STRIDE > 1)
                for (size_t i = 0, size = graph.state_size(); i < size; i++) whole[i * STRIDE] = costs[i];
            std::memcpy(verdict.slack.at + first, &slack, sizeof slack);
            std::memcpy(verdict.branch.at + first, &branch, sizeof branch);
        }
    }
};

// The two loops that take the time. Every instruction set gives the same numbers.
struct Instructions {
    void (*judge)(const Relaxation&, Lanes*, const int*, int, Relaxation::Verdict&, Lanes*);
    // Copies lane sources[i] to lane i, for i in [first, last), in each of `count` vectors.
    void (*copy)(const Lanes* from, Lanes* to, size_t count, const Lanes& sources, int first, int last);
};

inline void judge_portable(const Relaxation& graph, Lanes* state, const int* left, int sweeps,
                           Relaxation::Verdict& verdict, Lanes* scratch) {
    Sweeps<Vector128>::judge(graph, state, left, sweeps, verdict, scratch);
}

inline void copy_portable(const Lanes* from, Lanes* to, size_t count, const Lanes& sources, int first, int last) {
    const Lanes source = sources;
    for (size_t i = 0; i < count; i++)
        for (int lane = first; lane < last; lane++) to[i].at[lane] = from[i].at[source.at[lane]];
}

}  // namespace stabcas::search

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

namespace stabcas::search {

[[gnu::target("avx2")]] inline void judge_avx2(const Relaxation& graph, Lanes* state, const int* left, int sweeps,
                                               Relaxation::Verdict& verdict, Lanes* scratch) {
    Sweeps<Vector256>::judge(graph, state, left, sweeps, verdict, scratch);
}

// Each half of the result gathers its bytes from the four quarters of the source.
[[gnu::target("avx2")]] inline void copy_avx2(const Lanes* from, Lanes* to, size_t count, const Lanes& sources, int first,
                                              int last) {
    constexpr int HALF = LANES / 2, QUARTER = LANES / 4;
    constexpr int16_t NO_BYTES = -1;
    for (int start = first / HALF * HALF; start < last; start += HALF) {
        Vector256 picks[4], kept;
        for (int i = 0; i < HALF; i++) {
            int source = sources.at[start + i], byte = 2 * (source % QUARTER);
            kept[i] = start + i < first || start + i >= last ? -1 : 0;
            for (int q = 0; q < 4; q++) picks[q][i] = !kept[i] && source / QUARTER == q ? byte | (byte + 1) << 8 : NO_BYTES;
        }
        for (size_t i = 0; i < count; i++) {
            Vector256* half = reinterpret_cast<Vector256*>(to[i].at + start);
            Vector256 sum = *half & kept;
            for (int q = 0; q < 4; q++) {
                __m128i quarter = _mm_load_si128(reinterpret_cast<const __m128i*>(from[i].at + q * QUARTER));
                sum |= Vector256(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(quarter), __m256i(picks[q])));
            }
            *half = sum;
        }
    }
}

[[gnu::target("avx512bw")]] inline void judge_avx512(const Relaxation& graph, Lanes* state, const int* left, int sweeps,
                                                     Relaxation::Verdict& verdict, Lanes* scratch) {
    Sweeps<Vector512>::judge(graph, state, left, sweeps, verdict, scratch);
}

[[gnu::target("avx512bw")]] inline void copy_avx512(const Lanes* from, Lanes* to, size_t count, const Lanes& sources,
                                                    int first, int last) {
    __m512i index = _mm512_load_si512(&sources);
    __mmask32 mask = (uint64_t{1} << last) - (uint64_t{1} << first);
    for (size_t i = 0; i < count; i++) {
        __m512i kept = first ? _mm512_load_si512(to + i) : _mm512_setzero_si512();
        _mm512_store_si512(to + i, _mm512_mask_permutexvar_epi16(kept, mask, index, _mm512_load_si512(from + i)));
    }
}

}  // namespace stabcas::search
#endif

namespace stabcas::search {

// The best that the processor has, with vectors of at most this many bits.
inline Instructions instructions([[maybe_unused]] int bits) {
#if defined(__x86_64__) && defined(__GNUC__)
    if (bits >= 512 && __builtin_cpu_supports("avx512bw")) return {judge_avx512, copy_avx512};
    if (bits >= 256 && __builtin_cpu_supports("avx2")) return {judge_avx2, copy_avx2};
#endif
    return {judge_portable, copy_portable};
}

}  // namespace stabcas::search
