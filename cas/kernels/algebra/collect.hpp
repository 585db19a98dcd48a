// Puts a sparse matrix's terms in canonical order. `_collected` in rings/terms.py is the plain version;
// on small matrices its dozen calls to numpy cost more than all the arithmetic.
#pragma once

#include <algorithm>
#include <numeric>

#include "common.hpp"

namespace stabcas {

struct TermArrays {
    size_t count, variables;
    const int64_t *rows, *columns, *exponents, *coefficients;
    Poll poll;
    mutable size_t comparisons = 0;
    static constexpr size_t COMPARISONS_PER_POLL = 1 << 22;

    bool less(size_t a, size_t b) const {
        if (++comparisons % COMPARISONS_PER_POLL == 0) poll();
        if (rows[a] != rows[b]) return rows[a] < rows[b];
        if (columns[a] != columns[b]) return columns[a] < columns[b];
        const int64_t *first = exponents + a * variables, *second = exponents + b * variables;
        return std::lexicographical_compare(first, first + variables, second, second + variables);
    }
};

// The terms' indices by row, column and exponents. Rows lie in [0, height).
inline std::vector<size_t> sorted_terms(const TermArrays& terms, size_t height) {
    auto less = [&](size_t a, size_t b) { return terms.less(a, b); };
    std::vector<size_t> order(terms.count);
    std::iota(order.begin(), order.end(), 0);
    if (std::ranges::is_sorted(order, less)) return order;
    if (height > 4 * terms.count) {
        std::ranges::stable_sort(order, less);
        return order;
    }
    std::vector<size_t> ends(height + 1);
    for (size_t t = 0; t < terms.count; t++) ends[terms.rows[t] + 1]++;
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for (size_t t = 0; t < terms.count; t++) order[ends[terms.rows[t]]++] = t;
    for (size_t row = 0, begin = 0; row < height; begin = ends[row++])
        if (auto first = order.begin() + begin, last = order.begin() + ends[row]; !std::is_sorted(first, last, less))
            std::sort(first, last, less);
    return order;
}

// One term's index for each place whose coefficients do not add up to zero, with their sum.
inline std::vector<std::pair<size_t, int64_t>> collect(const TermArrays& terms, size_t height, int64_t modulus) {
    std::vector<size_t> order = sorted_terms(terms, height);
    std::vector<std::pair<size_t, int64_t>> found;
    found.reserve(order.size());
    for (size_t i = 0; i < order.size();) {
        size_t first = order[i];
        int64_t sum = 0;
        for (; i < order.size() && !terms.less(first, order[i]); i++) {
            int64_t c = terms.coefficients[order[i]];
            if (c < 0 || c >= modulus) c = (c % modulus + modulus) % modulus;
            if ((sum += c) >= modulus) sum -= modulus;
        }
        if (sum) found.emplace_back(first, sum);
    }
    return found;
}

}  // namespace stabcas
