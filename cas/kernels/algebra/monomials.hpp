// Numbers the monomials of a free module as they appear, and orders them as `TermOrder` does in Python.
#pragma once

#include <algorithm>

#include "common.hpp"

namespace stabcas {

using Monomial = uint32_t;
using Exponents = std::vector<int64_t>;

// A monomial is spelled in letters: the variables, then one inverse for each group of variables.
struct TermOrder {
    size_t variables;
    std::vector<std::vector<size_t>> groups;
    std::vector<Exponents> weights;
    bool position_before_degree;
    int64_t top;  // positions under this one outrank all others

    size_t letters() const { return variables + groups.size(); }
    size_t key_size() const { return weights.size() + letters() + 4; }

    void spell(const int64_t* exponents, int64_t* word) const {
        std::copy_n(exponents, variables, word);
        for (size_t g = 0; g < groups.size(); g++) {
            int64_t inverse = 0;
            for (size_t v : groups[g]) inverse = std::max(inverse, -exponents[v]);
            for (size_t v : groups[g]) word[v] += inverse;
            word[variables + g] = inverse;
        }
    }

    Exponents laurent(const int64_t* word) const {
        Exponents exponents(word, word + variables);
        for (size_t g = 0; g < groups.size(); g++)
            for (size_t v : groups[g]) exponents[v] -= word[variables + g];
        return exponents;
    }

    // Keys compare lexicographically: block, weights, perhaps the position, degree, reverse letters, position.
    void key(int64_t position, const int64_t* word, int64_t* out) const {
        *out++ = position < top;
        for (const Exponents& row : weights) {
            *out = 0;
            for (size_t i = 0; i < letters(); i++) *out += row[i] * word[i];
            out++;
        }
        *out++ = position_before_degree ? -position : 0;
        *out = 0;
        for (size_t i = 0; i < letters(); i++) *out += word[i];
        out++;
        for (size_t i = letters(); i--;) *out++ = -word[i];
        *out = -position;
    }
};

class Monomials {
    struct Slot {
        uint32_t check;
        Monomial monomial = NONE;
    };
    const TermOrder order;
    const size_t key_size = order.key_size(), stride = order.variables + 1;
    Exponents points, words, keys;  // a point is the exponents followed by the position
    std::vector<uint64_t> hashes, multipliers;
    std::vector<Slot> table = std::vector<Slot>(256);
    int table_shift = 56;

    void place(Monomial m) {
        size_t i = hashes[m] >> table_shift;
        while (table[i].monomial != NONE) i = (i + 1) & (table.size() - 1);
        table[i] = {uint32_t(hashes[m]), m};
    }

    Monomial create(const int64_t* base, const int64_t* shift, uint64_t hash) {
        Monomial m = hashes.size();
        if (8 * (points.size() + words.size() + keys.size()) > MAX_BYTES / 2) throw TooLarge("a Gröbner basis");
        Exponents fresh(base, base + stride);  // base may point into `points`, which is about to move
        for (size_t v = 0; v < order.variables; v++) fresh[v] += shift[v];
        points.insert(points.end(), fresh.begin(), fresh.end());
        hashes.push_back(hash);
        words.resize(words.size() + order.letters());
        keys.resize(keys.size() + key_size);
        order.spell(exponents(m), &words[m * order.letters()]);
        order.key(position(m), word(m), &keys[m * key_size]);
        if (2 * hashes.size() > table.size()) {
            table.assign(2 * table.size(), {});
            table_shift--;
            for (Monomial old = 0; old < m; old++) place(old);
        }
        place(m);
        return m;
    }

    Monomial find(const int64_t* base, const int64_t* shift, uint64_t hash) {
        for (size_t i = hash >> table_shift; table[i].monomial != NONE; i = (i + 1) & (table.size() - 1)) {
            if (table[i].check != uint32_t(hash)) continue;
            const int64_t* other = exponents(table[i].monomial);
            int64_t difference = other[stride - 1] ^ base[stride - 1];
            for (size_t v = 0; v + 1 < stride; v++) difference |= other[v] ^ (base[v] + shift[v]);
            if (!difference) return table[i].monomial;
        }
        return create(base, shift, hash);
    }

   public:
    static constexpr Monomial NONE = ~Monomial{0};

    explicit Monomials(TermOrder term_order) : order(std::move(term_order)) {
        uint64_t state = 0;
        for (size_t i = 0; i < stride; i++) {
            state += 0x9e3779b97f4a7c15;
            uint64_t mixed = (state ^ state >> 30) * 0xbf58476d1ce4e5b9;
            multipliers.push_back((mixed ^ mixed >> 27) * 0x94d049bb133111eb | 1);
        }
    }

    size_t size() const { return hashes.size(); }
    const int64_t* exponents(Monomial m) const { return &points[m * stride]; }
    int64_t position(Monomial m) const { return exponents(m)[stride - 1]; }
    const int64_t* word(Monomial m) const { return &words[m * order.letters()]; }

    // The hash is linear, so a product's hash is the sum of its factors' hashes.
    uint64_t hash(const Exponents& point) const {
        uint64_t sum = 0;
        for (size_t i = 0; i < point.size(); i++) sum += point[i] * multipliers[i];
        return sum;
    }

    Monomial at(int64_t position, const int64_t* exponents) {
        Exponents point(exponents, exponents + order.variables), none(order.variables);
        point.push_back(position);
        return find(point.data(), none.data(), hash(point));
    }

    Monomial times(Monomial m, const Exponents& shift, uint64_t shift_hash) {
        return find(exponents(m), shift.data(), hashes[m] + shift_hash);
    }

    bool less(Monomial a, Monomial b) const {
        const int64_t *first = &keys[a * key_size], *second = &keys[b * key_size];
        return std::lexicographical_compare(first, first + key_size, second, second + key_size);
    }
};

}  // namespace stabcas
