// Howell form over Z_{p^e}: the Gröbner basis of a ring with no variables. The lowest position leads.
// Vectors are inserted one at a time and pivots keep only their span, so memory follows the fill-in.
#pragma once

#include <algorithm>
#include <bit>

#include "../dispatch.hpp"
#include "common.hpp"

namespace stabcas {

VECTORIZED inline void add_bits(uint64_t* __restrict target, const uint64_t* __restrict source, size_t n) {
    for (size_t i = 0; i < n; i++) target[i] ^= source[i];
}

// Keeps each sum under `square`, the square of the modulus, so that no division is needed here.
VECTORIZED inline void add_multiple(uint64_t* __restrict target, const uint32_t* __restrict source, size_t n,
                                    uint32_t factor, uint64_t square) {
    for (size_t i = 0; i < n; i++) {
        uint64_t sum = target[i] + uint64_t{source[i]} * factor;
        target[i] = sum >= square ? sum - square : sum;
    }
}

class BinaryEchelon : public Basis {
    // The nonzero words with their places, or, with no places, every word from the lead's to the last.
    struct Pivot {
        std::vector<uint32_t> places;
        std::vector<uint64_t> words;
        bool empty() const { return words.empty(); }
        size_t bytes() const { return 4 * places.size() + 8 * words.size(); }
    };
    std::vector<Pivot> pivots;
    std::vector<uint64_t> work, has_pivot;
    size_t low = 0, high = 0, bytes = 0;  // work is zero outside [low, high)

    void load(const Terms& terms, size_t begin, size_t end) {
        low = work.size(), high = 0;
        for (size_t t = begin; t < end; t++) {
            size_t i = terms.positions[t];
            work[i / 64] ^= uint64_t(terms.coefficients[t] & 1) << i % 64;
            low = std::min(low, i / 64), high = std::max(high, i / 64 + 1);
        }
    }

    void subtract(size_t i) {
        const auto& [places, words] = pivots[i];
        if (places.empty()) add_bits(&work[i / 64], words.data(), words.size());
        for (size_t t = 0; t < places.size(); t++) work[places[t]] ^= words[t];
        high = std::max(high, places.empty() ? i / 64 + words.size() : size_t{places.back()} + 1);
    }

    void reduce_work() {
        for (size_t w = low; w < high; w++)
            while (uint64_t bits = work[w] & has_pivot[w]) subtract(w * 64 + std::countr_zero(bits));
    }

    // Moves the work vector, which leads at i, into the pivots.
    void store(size_t i) {
        while (!work[high - 1]) high--;
        auto first = work.begin() + i / 64, last = work.begin() + high;
        Pivot pivot;
        if (8 * (last - first - std::count(first, last, 0)) >= last - first)
            pivot.words.assign(first, last);
        else
            for (size_t w = i / 64; w < high; w++)
                if (work[w]) pivot.places.push_back(w), pivot.words.push_back(work[w]);
        bytes += pivot.bytes() - pivots[i].bytes();
        pivots[i] = std::move(pivot);
        has_pivot[i / 64] |= uint64_t{1} << i % 64;
        if (bytes > MAX_BYTES) throw TooLarge("an elimination");
    }

    void insert_work() {
        for (size_t w = low; w < high; w++)
            while (work[w]) {
                size_t i = w * 64 + std::countr_zero(work[w]);
                if (pivots[i].empty()) {
                    store(i);
                    std::fill(work.begin() + w, work.begin() + high, 0);
                    return;
                }
                subtract(i);
            }
    }

    void unload(Terms& out) {
        for (size_t w = low; w < high; w++)
            for (; work[w]; work[w] &= work[w] - 1) out.add(w * 64 + std::countr_zero(work[w]), 1);
        out.count++;
        if (out.vectors.size() * 32 > MAX_BYTES) throw TooLarge("an elimination");
    }

   public:
    BinaryEchelon(size_t size, const Terms& terms, const Poll& poll)
        : pivots(size), work(size / 64 + 1), has_pivot(size / 64 + 1) {
        terms.each([&](size_t begin, size_t end) {
            poll();
            load(terms, begin, end);
            insert_work();
        });
    }

    Terms elements(int64_t first, int64_t last, const Poll& poll) override {
        Terms out;
        for (int64_t i = last - 1; i >= first; i--) {
            if (pivots[i].empty()) continue;
            poll();
            low = high = i / 64;
            subtract(i);
            work[low] ^= uint64_t{1} << i % 64;
            reduce_work();
            work[low] ^= uint64_t{1} << i % 64;
            store(i);
            unload(out);
        }
        return out;
    }

    Terms leads() const override {
        Terms out;
        for (size_t i = pivots.size(); i--;)
            if (!pivots[i].empty()) out.add(i, 1), out.count++;
        return out;
    }

    Terms reduce(const Terms& terms, const Poll& poll) override {
        Terms out;
        terms.each([&](size_t begin, size_t end) {
            poll();
            load(terms, begin, end);
            reduce_work();
            unload(out);
        });
        return out;
    }
};

class ModularEchelon : public Basis {
    // values[0] is a power of p. With no positions the values are consecutive from the lead.
    struct Pivot {
        std::vector<uint32_t> positions, values;
        size_t bytes() const { return 4 * (positions.size() + values.size()); }
    };
    ChainRing ring;
    uint64_t square;
    std::vector<Pivot> pivots;
    std::vector<uint64_t> work;
    size_t low = 0, high = 0, bytes = 0;  // work is zero outside [low, high)

    void load(const Terms& terms, size_t begin, size_t end) {
        low = work.size(), high = 0;
        for (size_t t = begin; t < end; t++) {
            size_t i = terms.positions[t];
            work[i] = terms.coefficients[t];
            low = std::min(low, i), high = std::max(high, i + 1);
        }
    }

    void add(size_t lead, const Pivot& pivot, uint64_t factor) {
        if (pivot.positions.empty()) {
            add_multiple(&work[lead], pivot.values.data(), pivot.values.size(), factor, square);
            high = std::max(high, lead + pivot.values.size());
            return;
        }
        for (size_t t = 0; t < pivot.values.size(); t++) {
            uint64_t& entry = work[pivot.positions[t]];
            entry += pivot.values[t] * factor;
            if (entry >= square) entry -= square;
        }
        high = std::max(high, size_t{pivot.positions.back()} + 1);
    }

    // Reduces entry i modulo its pivot, and returns what is left of it.
    uint64_t reduce_entry(size_t i) {
        if (!work[i] || !(work[i] %= ring.modulus) || pivots[i].values.empty()) return work[i];
        if (uint64_t quotient = work[i] / pivots[i].values[0]) add(i, pivots[i], ring.modulus - quotient);
        return work[i] %= ring.modulus;
    }

    // The work vector, which leads at i, scaled to lead with a power of p.
    Pivot take(size_t i) {
        Pivot pivot;
        uint64_t unit = ring.normalizer(work[i]);
        for (size_t j = i; j < high; j++)
            if (uint64_t value = std::exchange(work[j], 0); value && (value %= ring.modulus)) {
                pivot.positions.push_back(j);
                pivot.values.push_back(value * unit % ring.modulus);
            }
        size_t span = pivot.positions.back() + 1 - i;
        if (span > 4 * pivot.values.size()) return pivot;
        Pivot dense{{}, std::vector<uint32_t>(span)};
        for (size_t t = 0; t < pivot.values.size(); t++) dense.values[pivot.positions[t] - i] = pivot.values[t];
        return dense;
    }

    void insert_work() {
        for (size_t i = low; i < high; i++) {
            if (!reduce_entry(i)) continue;
            Pivot displaced = std::exchange(pivots[i], take(i));
            if ((bytes += pivots[i].bytes() - displaced.bytes()) > MAX_BYTES) throw TooLarge("an elimination");
            // The span stays closed under annihilators: it needs p^(e-k) times the new pivot. Where a pivot
            // is displaced, that multiple follows from the old one's and from the old pivot's remainder.
            high = i;
            if (!displaced.values.empty())
                add(i, displaced, 1), reduce_entry(i);
            else if (pivots[i].values[0] > 1)
                add(i, pivots[i], ring.modulus / pivots[i].values[0]), work[i] = 0;
        }
    }

    void unload_reduced(size_t from, Terms& out) {
        for (size_t i = from; i < high; i++)
            if (reduce_entry(i)) out.add(i, std::exchange(work[i], 0));
        out.count++;
        if (out.vectors.size() * 32 > MAX_BYTES) throw TooLarge("an elimination");
    }

   public:
    ModularEchelon(ChainRing coefficients, size_t size, const Terms& terms, const Poll& poll)
        : ring(coefficients), square(ring.modulus * ring.modulus), pivots(size), work(size) {
        terms.each([&](size_t begin, size_t end) {
            poll();
            load(terms, begin, end);
            insert_work();
        });
    }

    Terms elements(int64_t first, int64_t last, const Poll& poll) override {
        Terms out;
        for (int64_t i = last - 1; i >= first; i--) {
            if (pivots[i].values.empty()) continue;
            poll();
            high = i;
            add(i, pivots[i], 1);
            out.add(i, std::exchange(work[i], 0));
            unload_reduced(i + 1, out);
        }
        return out;
    }

    Terms leads() const override {
        Terms out;
        for (size_t i = pivots.size(); i--;)
            if (!pivots[i].values.empty()) out.add(i, pivots[i].values[0]), out.count++;
        return out;
    }

    Terms reduce(const Terms& terms, const Poll& poll) override {
        Terms out;
        terms.each([&](size_t begin, size_t end) {
            poll();
            load(terms, begin, end);
            unload_reduced(low, out);
        });
        return out;
    }
};

}  // namespace stabcas
