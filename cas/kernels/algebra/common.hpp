// What the two engines share: the coefficient ring Z_{p^e}, and vectors as flat lists of terms.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace stabcas {

// Called now and then; it throws to stop the computation.
using Poll = std::function<void()>;

struct TooLarge : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Z_{p^e} with p^e < 2^31.
struct ChainRing {
    uint64_t prime, modulus = 1;
    int exponent;
    std::vector<uint64_t> powers{1};

    ChainRing(uint64_t p, int e) : prime(p), exponent(e) {
        for (int i = 0; i < e; i++) powers.push_back(modulus *= p);
    }

    int valuation(uint64_t c) const {
        int k = 0;
        for (; c % prime == 0; c /= prime) k++;
        return k;
    }

    // A unit that turns the nonzero c into a power of p.
    uint64_t normalizer(uint64_t c) const {
        int64_t a = c / powers[valuation(c)], b = modulus, x = 1, y = 0;
        while (b) {
            int64_t q = a / b;
            a = std::exchange(b, a - q * b);
            x = std::exchange(y, x - q * y);
        }
        return x < 0 ? x + modulus : x;
    }
};

// The terms of `count` vectors, grouped by vector. Each term has one exponent for each variable.
struct Terms {
    int64_t count = 0;
    std::vector<int64_t> vectors, positions, exponents, coefficients;

    void add(int64_t position, int64_t coefficient) {
        vectors.push_back(count);
        positions.push_back(position);
        coefficients.push_back(coefficient);
    }

    // Calls visit(begin, end) with the range of each vector's terms, in order.
    template <class Visit>
    void each(Visit visit) const {
        size_t end = 0;
        for (int64_t v = 0; v < count; v++) {
            size_t begin = end;
            while (end < vectors.size() && vectors[end] == v) end++;
            visit(begin, end);
        }
    }
};

// What Python sees of a strong Gröbner basis.
struct Basis {
    virtual ~Basis() = default;
    // The reduced basis by increasing leading term, keeping those that lead at a position in [first, last).
    virtual Terms elements(int64_t first, int64_t last, const Poll& poll) = 0;
    // The leading term of every element, in the same order.
    virtual Terms leads() const = 0;
    virtual Terms reduce(const Terms& vectors, const Poll& poll) = 0;
};

constexpr size_t MAX_BYTES = size_t{4} << 30;

}  // namespace stabcas
