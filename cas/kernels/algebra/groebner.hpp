// Buchberger's algorithm for submodules of a free module over Z_{p^e}[x^±, y^±, ...].
// `modules/buchberger.py` is the plain version and explains the method; this one adds the criteria of
// Gebauer and Möller, which treat the power of p in a leading term as one more letter.
//
// It also works as if homogenized. In a block or weighted order a tail can have a higher degree than its lead,
// and dividing by such elements makes cofactors swell exponentially. So that excess is a letter too, and until
// the basis is complete, no division may raise a vector's degree.
#pragma once

#include <map>
#include <numeric>
#include <unordered_map>

#include "monomials.hpp"

namespace stabcas {

class Groebner : public Basis {
    struct Term {
        Monomial monomial;
        uint32_t coefficient;
    };
    using Vector = std::vector<Term>;  // by decreasing monomial

    // A relation of the ring, p^e or a group's letters times its inverse, is an element with no terms.
    struct Element {
        Exponents lead;  // the letters, then the excess, then the power of p
        Vector terms;
    };
    struct Pair {
        size_t first, second;
        Exponents lcm;
    };
    struct Position {
        std::vector<size_t> active;  // the elements whose leading term no other's divides
        std::multimap<Exponents, Pair> pairs;
    };

    ChainRing ring;
    TermOrder order;
    Monomials monomials;
    std::vector<Element> store;
    std::unordered_map<int64_t, Position> positions;
    std::multimap<Exponents, int64_t> agenda;  // the position of each pair, by priority
    size_t bytes = 0;

    // The vector under reduction: a sum for each monomial, and a heap of those that are in use.
    static constexpr uint64_t ABSENT = ~uint64_t{0};
    std::vector<uint64_t> sums;
    std::vector<Monomial> heap;

    auto by_order() const {
        return [this](Monomial a, Monomial b) { return monomials.less(a, b); };
    }

    void add_term(Monomial m, uint64_t value) {
        if (m >= sums.size()) sums.resize(2 * m + 64, ABSENT);
        if (sums[m] == ABSENT) {
            sums[m] = value;
            heap.push_back(m);
            std::push_heap(heap.begin(), heap.end(), by_order());
        } else if ((sums[m] += value) >= ring.modulus * ring.modulus) {
            sums[m] -= ring.modulus * ring.modulus;
        }
    }

    void add_tail(const Vector& vector, const Exponents& shift, uint64_t factor) {
        uint64_t hash = monomials.hash(shift);
        for (size_t t = 1; t < vector.size(); t++)
            add_term(monomials.times(vector[t].monomial, shift, hash), vector[t].coefficient * factor);
    }

    void load(const Terms& terms, size_t begin, size_t end) {
        for (size_t t = begin; t < end; t++)
            add_term(monomials.at(terms.positions[t], &terms.exponents[t * order.variables]),
                     terms.coefficients[t]);
    }

    static bool divides(const int64_t* a, const int64_t* b, size_t size) {
        for (size_t i = 0; i < size; i++)
            if (a[i] > b[i]) return false;
        return true;
    }
    static bool divides(const Exponents& a, const Exponents& b) { return divides(a.data(), b.data(), a.size()); }

    static Exponents lcm(Exponents a, const Exponents& b) {
        for (size_t i = 0; i < a.size(); i++) a[i] = std::max(a[i], b[i]);
        return a;
    }

    // The element that leaves the least coefficient at m, and the shortest of those.
    const Element* divisor(Monomial m, int64_t most_excess) const {
        auto found = positions.find(monomials.position(m));
        if (found == positions.end()) return nullptr;
        const Element* best = nullptr;
        auto cost = [](const Element* g) { return std::pair(g->lead.back(), g->terms.size()); };
        for (size_t i : found->second.active) {
            const Element* g = &store[i];
            if (!g->terms.empty() && g->lead[order.letters()] <= most_excess &&
                divides(g->lead.data(), monomials.word(m), order.letters()) && (!best || cost(g) < cost(best)))
                best = g;
        }
        return best;
    }

    int64_t degree(Monomial m) const { return std::reduce(monomials.word(m), monomials.word(m) + order.letters()); }
    static int64_t degree(const Exponents& lead) { return std::reduce(lead.begin(), lead.end() - 1); }

    // Empties the heap into its normal form, by divisions that stay within the degree `most`.
    Vector normal_form(const Poll& poll, int64_t most = INT64_MAX) {
        Vector result;
        Exponents shift(order.variables);
        for (size_t step = 0; !heap.empty(); step++) {
            if (step % 256 == 0) poll();
            std::pop_heap(heap.begin(), heap.end(), by_order());
            Monomial m = heap.back();
            heap.pop_back();
            uint64_t c = std::exchange(sums[m], ABSENT) % ring.modulus;
            if (const Element* g = c ? divisor(m, most - degree(m)) : nullptr; g && c >= g->terms[0].coefficient) {
                for (size_t v = 0; v < order.variables; v++)
                    shift[v] = monomials.exponents(m)[v] - monomials.exponents(g->terms[0].monomial)[v];
                add_tail(g->terms, shift, ring.modulus - c / g->terms[0].coefficient);
                c %= g->terms[0].coefficient;
            }
            if (c) result.push_back({m, uint32_t(c)});
        }
        return result;
    }

    // A poll may have thrown in the middle of a reduction.
    void clear_heap() {
        for (Monomial m : heap) sums[m] = ABSENT;
        heap.clear();
    }

    Position& position_at(int64_t index) {
        auto [found, fresh] = positions.try_emplace(index);
        for (size_t g = 0; fresh && g <= order.groups.size(); g++) {
            Exponents lead(order.letters() + 2);
            if (g == order.groups.size()) {
                lead.back() = ring.exponent;
            } else {
                for (size_t v : order.groups[g]) lead[v] = 1;
                lead[order.variables + g] = 1;
            }
            found->second.active.push_back(store.size());
            store.push_back({lead, {}});
        }
        return found->second;
    }

    // The least degree goes first, then the top block, then the least monomial.
    Exponents priority(int64_t position, const Exponents& lcm) const {
        Exponents key(order.key_size());
        order.key(position, lcm.data(), key.data());
        key[0] = 2 * degree(lcm) - key[0];
        return key;
    }

    void insert(Vector vector) {
        if (vector.empty()) return;
        uint64_t unit = ring.normalizer(vector[0].coefficient);
        for (Term& term : vector) term.coefficient = term.coefficient * unit % ring.modulus;
        if ((bytes += 8 * vector.size()) > MAX_BYTES / 2) throw TooLarge("a Gröbner basis");
        int64_t index = monomials.position(vector[0].monomial);
        Position& position = position_at(index);
        const int64_t* word = monomials.word(vector[0].monomial);
        Exponents lead(word, word + order.letters());
        int64_t highest = 0;
        for (const Term& term : vector) highest = std::max(highest, degree(term.monomial));
        lead.push_back(highest - degree(vector[0].monomial));
        lead.push_back(ring.valuation(vector[0].coefficient));

        // An old pair is a chain of two new ones if the new lead divides its lcm and neither has that lcm.
        std::erase_if(position.pairs, [&](const auto& entry) {
            const Pair& pair = entry.second;
            return divides(lead, pair.lcm) && lcm(store[pair.first].lead, lead) != pair.lcm &&
                   lcm(store[pair.second].lead, lead) != pair.lcm;
        });
        // Of the new pairs, one for each minimal lcm is enough.
        std::vector<Pair> fresh;
        for (size_t i : position.active) {
            Pair pair{store.size(), i, lcm(store[i].lead, lead)};
            if (std::ranges::any_of(fresh, [&](const Pair& other) { return divides(other.lcm, pair.lcm); }))
                continue;
            std::erase_if(fresh, [&](const Pair& other) { return divides(pair.lcm, other.lcm); });
            fresh.push_back(std::move(pair));
        }
        for (Pair& pair : fresh) {
            Exponents key = priority(index, pair.lcm);
            agenda.emplace(key, index);
            position.pairs.emplace(std::move(key), std::move(pair));
        }
        std::erase_if(position.active, [&](size_t i) { return divides(lead, store[i].lead); });
        position.active.push_back(store.size());
        store.push_back({std::move(lead), std::move(vector)});
    }

    // The leading terms of the two halves of a pair cancel, so only their tails are added.
    void add_half(const Element& g, const Exponents& lcm, bool negated) {
        Exponents quotient(order.letters());
        for (size_t i = 0; i < order.letters(); i++) quotient[i] = lcm[i] - g.lead[i];
        uint64_t factor = ring.powers[lcm.back() - g.lead.back()] % ring.modulus;
        add_tail(g.terms, order.laurent(quotient.data()), negated ? (ring.modulus - factor) % ring.modulus : factor);
    }

    void load_pair(const Pair& pair, int64_t position) {
        add_half(store[pair.first], pair.lcm, false);
        add_half(store[pair.second], pair.lcm, true);
        // Against a relation of the ring nothing cancels: the lead is merely spelled with fewer letters.
        if (store[pair.second].terms.empty())
            add_term(monomials.at(position, order.laurent(pair.lcm.data()).data()),
                     ring.powers[pair.lcm.back()] % ring.modulus);
    }

    // Once the basis is complete the excess no longer counts, and more elements are redundant.
    void dehomogenize() {
        for (auto& [index, position] : positions) {
            std::vector<size_t> all = std::exchange(position.active, {});
            std::ranges::sort(all, {}, [&](size_t i) { return std::pair(store[i].terms.size(), i); });
            for (size_t i : all) {
                store[i].lead[order.letters()] = 0;
                auto is_divisor = [&](size_t j) { return divides(store[j].lead, store[i].lead); };
                if (store[i].terms.empty() || std::ranges::any_of(position.active, is_divisor)) continue;
                std::erase_if(position.active, [&](size_t j) { return divides(store[i].lead, store[j].lead); });
                position.active.push_back(i);
            }
        }
    }

    // By increasing lead, so that each tail is divided by elements that are reduced already.
    void reduce_tails(const Poll& poll) {
        for (size_t i : minimal_basis()) {
            add_tail(store[i].terms, Exponents(order.variables), 1);
            Vector reduced = normal_form(poll);
            reduced.insert(reduced.begin(), store[i].terms[0]);
            store[i].terms = std::move(reduced);
        }
    }

    std::vector<size_t> minimal_basis() const {
        std::vector<size_t> basis;
        for (const auto& [index, position] : positions)
            basis.insert(basis.end(), position.active.begin(), position.active.end());
        std::ranges::sort(basis, [&](size_t a, size_t b) {
            return monomials.less(store[a].terms[0].monomial, store[b].terms[0].monomial);
        });
        return basis;
    }

    void unload(const Vector& vector, Terms& out) const {
        for (const Term& term : vector) {
            out.add(monomials.position(term.monomial), term.coefficient);
            const int64_t* exponents = monomials.exponents(term.monomial);
            out.exponents.insert(out.exponents.end(), exponents, exponents + order.variables);
        }
        out.count++;
        if (8 * (out.exponents.size() + 3 * out.vectors.size()) > MAX_BYTES) throw TooLarge("a normal form");
    }

   public:
    Groebner(ChainRing coefficients, TermOrder term_order, const Terms& generators, const Poll& poll)
        : ring(coefficients), order(term_order), monomials(term_order) {
        generators.each([&](size_t begin, size_t end) {
            load(generators, begin, end);
            int64_t highest = 0;
            for (Monomial m : heap) highest = std::max(highest, degree(m));
            insert(normal_form(poll, highest));
        });
        while (!agenda.empty()) {
            auto [key, index] = *agenda.begin();
            agenda.erase(agenda.begin());
            auto& pairs = positions[index].pairs;
            auto found = pairs.find(key);
            if (found == pairs.end()) continue;
            Pair pair = std::move(pairs.extract(found).mapped());
            load_pair(pair, index);
            insert(normal_form(poll, degree(pair.lcm)));
        }
        dehomogenize();
        reduce_tails(poll);
    }

    Terms elements(int64_t first, int64_t last, const Poll&) override {
        Terms out;
        for (size_t i : minimal_basis())
            if (int64_t position = monomials.position(store[i].terms[0].monomial); first <= position && position < last)
                unload(store[i].terms, out);
        return out;
    }

    Terms leads() const override {
        Terms out;
        for (size_t i : minimal_basis()) unload({store[i].terms[0]}, out);
        return out;
    }

    Terms reduce(const Terms& vectors, const Poll& poll) override {
        Terms out;
        clear_heap();
        vectors.each([&](size_t begin, size_t end) {
            load(vectors, begin, end);
            unload(normal_form(poll), out);
        });
        return out;
    }
};

}  // namespace stabcas
