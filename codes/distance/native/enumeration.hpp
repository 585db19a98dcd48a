// The Brouwer–Zimmermann search, over a prime field.
//
// A basis of the words with no syndrome is reduced on each of several disjoint sets of sites. Its rows fall into
// groups: those that pivot at one site of the set, and `spare` groups of rows that are zero on the set. A word
// that takes rows from more than r groups has at least r + 1 − spare sites in the set. So once all combinations
// of r groups have been tried for each set, any word not yet seen is as heavy as the sum of those numbers.
#pragma once

#include <bit>
#include <cmath>

#include "dispatch.hpp"
#include "problem.hpp"

namespace stabcas::search {

using Row = std::vector<uint8_t>;

class InformationSets {
    const Ring& ring;

    void subtract(Row& row, const Row& pivot, uint8_t factor) const {
        uint8_t multiples[128];
        for (Residue a = 0; a < ring.modulus; a++) multiples[a] = ring.negative(ring.times(a, factor));
        for (size_t j = 0; j < row.size(); j++) row[j] = ring.add(row[j], multiples[pivot[j]]);
    }

    // Makes row `rank` the pivot of the coordinate, if some row from there on can be.
    bool pivot(std::vector<Row>& rows, size_t rank, int coordinate, Meter& meter) const {
        auto found = std::find_if(rows.begin() + rank, rows.end(), [&](const Row& row) { return row[coordinate]; });
        if (found == rows.end()) return false;
        std::swap(*found, rows[rank]);
        Residue inverse = ring.inverse(rows[rank][coordinate]);
        for (uint8_t& a : rows[rank]) a = ring.times(a, inverse);
        for (size_t i = 0; i < rows.size(); i++)
            if (i != rank && rows[i][coordinate]) subtract(rows[i], rows[rank], rows[i][coordinate]);
        meter.spend(rows.size() * rows[0].size());
        return true;
    }

    std::vector<Row> kernel(Meter& meter) const {
        std::vector<Row> rows, basis;
        for (const Word& check : problem.checks) {
            Row& row = rows.emplace_back(problem.coordinates());
            for (auto [j, a] : check) row[j] = a;
        }
        std::vector<int> pivots, others;
        for (int j = 0; j < problem.coordinates(); j++)
            (pivot(rows, pivots.size(), j, meter) ? pivots : others).push_back(j);
        for (int j : others) {
            Row& word = basis.emplace_back(problem.coordinates());
            word[j] = 1;
            for (size_t i = 0; i < pivots.size(); i++) word[pivots[i]] = ring.negative(rows[i][j]);
        }
        return basis;
    }

   public:
    static constexpr uint64_t MAX_PRIME = 127;
    struct Set {
        std::vector<Row> rows;
        std::vector<int> groups;  // how many rows each takes, in order
        int spare = 0;
    };
    const Problem& problem;
    std::vector<Set> sets;

    InformationSets(const Problem& given, Meter& meter) : ring(given.ring), problem(given) {
        std::vector<Row> rows = kernel(meter);
        std::vector<int> unused(problem.sites);
        std::iota(unused.begin(), unused.end(), 0);
        Random{1}.shuffle(unused);
        while (true) {
            Set set;
            size_t rank = 0;
            // Sites that give a pivot for each of their coordinates go first: they make the fewest groups.
            for (int wanted = problem.width; wanted; wanted--)
                std::erase_if(unused, [&](int site) {
                    int count = 0;
                    for (int h = 0; h < problem.width; h++)
                        count += pivot(rows, rank + count, h * problem.sites + site, meter);
                    if (count < wanted) return false;
                    set.groups.push_back(count), rank += count;
                    return true;
                });
            if (!rank) return;
            for (; rank < rows.size(); set.spare++)
                rank += set.groups.emplace_back(std::min<int>(problem.width, rows.size() - rank));
            set.rows = rows;
            sets.push_back(set);
        }
    }

    // The number of combinations of 1 to r groups, up to a scalar.
    double combinations(const Set& set, int r) const {
        std::vector<double> ways(r + 1);
        ways[0] = 1;
        double p = ring.modulus;
        for (int size : set.groups)
            for (int i = r; i; i--) ways[i] += ways[i - 1] * (size == 2 ? p * p - 1 : p - 1);
        return std::accumulate(ways.begin() + 1, ways.end(), 0.0) / (p - 1);
    }

    // For each set, how many groups to combine in order to see every word within the limit.
    std::vector<int> depths(int limit) const {
        std::vector<int> depth(sets.size());
        int unseen = std::ranges::count(sets, 0, &Set::spare);
        for (; !sets.empty() && unseen <= limit; unseen++) {
            auto next = [&](size_t i) { return std::max(depth[i] + 1, sets[i].spare); };
            size_t cheapest = 0;
            for (size_t i = 1; i < sets.size(); i++)
                if (combinations(sets[i], next(i)) < combinations(sets[cheapest], next(cheapest))) cheapest = i;
            if ((depth[cheapest] = next(cheapest)) < int(sets[cheapest].groups.size())) continue;
            // That is every word, so the other sets are not needed.
            std::ranges::fill(depth, 0);
            depth[cheapest] = sets[cheapest].groups.size();
            break;
        }
        return depth;
    }

    // Words of 64 bits for one coordinate of every site.
    size_t plane() const { return ring.modulus == 2 ? (problem.sites + 63) / 64 : (problem.sites + 7) / 8; }
    uint64_t effort_per_word() const { return 1 + plane() * problem.width / 2; }

    double effort(int limit) const {
        double total = 0;
        std::vector<int> depth = depths(limit);
        for (size_t i = 0; i < sets.size(); i++) total += combinations(sets[i], depth[i]);
        return total * effort_per_word();
    }
};

// A packed word has a bit for each coordinate modulo 2, and a byte for each otherwise.
struct Packing {
    static constexpr uint64_t ONES = 0x0101010101010101, HIGH = ONES << 7;
    uint64_t prime;
    size_t plane, size;

    uint64_t add(uint64_t a, uint64_t b) const {
        if (prime == 2) return a ^ b;
        return a + b - (((a + b + (128 - prime) * ONES) & HIGH) >> 7) * prime;
    }

    int nonzero(uint64_t a) const { return std::popcount(prime == 2 ? a : (a + 127 * ONES) & HIGH); }
};

// The first of the words whose sum with `base` is within the limit.
VECTORIZED inline size_t first_within(Packing packing, const uint64_t* words, size_t count, const uint64_t* base,
                                      int limit) {
    size_t j = 0, plane = packing.plane;
    if (packing.prime == 2 && packing.size == 1) {
        while (j < count && std::popcount(words[j] ^ base[0]) > limit) j++;
    } else if (packing.prime == 2 && plane == 1) {
        while (j < count && std::popcount((words[2 * j] ^ base[0]) | (words[2 * j + 1] ^ base[1])) > limit) j++;
    } else if (packing.prime == 2 && packing.size == 2) {
        while (j < count && std::popcount(words[2 * j] ^ base[0]) + std::popcount(words[2 * j + 1] ^ base[1]) > limit)
            j++;
    } else {
        for (; j < count; j++, words += packing.size) {
            int weight = 0;
            for (size_t w = 0; w < plane; w++) {
                uint64_t sum = packing.add(words[w], base[w]);
                if (packing.size > plane) sum |= packing.add(words[plane + w], base[plane + w]);
                weight += packing.nonzero(sum);
            }
            if (weight <= limit) break;
        }
    }
    return j;
}

class Enumeration : public Search {
    struct Table {
        std::vector<uint64_t> words;  // every nonzero combination within a group
        std::vector<size_t> ends;     // for each, where its group ends
        std::vector<bool> is_monic;
        int depth;
    };
    const InformationSets& sets;
    const Problem& problem;
    Packing packing;
    int limit;
    // The combinations of this many groups are dealt out in turn to the parts.
    int dealt_size;
    size_t hands;
    std::vector<Table> tables;

    // The word and the shift at which a coordinate is packed.
    std::pair<size_t, int> position(int coordinate) const {
        int bit = coordinate % problem.sites * (packing.prime == 2 ? 1 : 8);
        return {coordinate / problem.sites * packing.plane + bit / 64, bit % 64};
    }

    Table tabulate(const InformationSets::Set& set, int depth, Meter& meter) const {
        Table table{{}, {}, {}, depth};
        uint64_t p = packing.prime;
        const Row* rows = set.rows.data();
        for (int size : set.groups) {
            for (uint64_t digits = 1; digits < (size == 2 ? p * p : p); digits++) {
                table.words.resize(table.words.size() + packing.size);
                for (int j = 0; j < problem.coordinates(); j++) {
                    auto [w, shift] = position(j);
                    uint64_t value = (digits % p * rows[0][j] + digits / p * rows[size - 1][j]) % p;
                    table.words[table.words.size() - packing.size + w] |= value << shift;
                }
                table.is_monic.push_back((digits < p ? digits : digits / p) == 1);
                meter.spend(5 * problem.coordinates());
            }
            table.ends.resize(table.is_monic.size(), table.is_monic.size());
            rows += size;
        }
        return table;
    }

    struct Walk {
        const Enumeration& search;
        const Table& table;
        Meter& meter;
        size_t hand, dealt = 0;
        std::vector<uint64_t> sums;  // one for each size of combination

        const uint64_t* add(int size, size_t j) {
            size_t words = search.packing.size;
            uint64_t* sum = &sums[(size + 1) * words];
            for (size_t w = 0; w < words; w++)
                sum[w] = search.packing.add((sum - words)[w], table.words[j * words + w]);
            return sum;
        }

        std::optional<Word> solution(const uint64_t* packed) const {
            Word word;
            for (int j = 0; j < search.problem.coordinates(); j++) {
                auto [w, shift] = search.position(j);
                if (Residue a = packed[w] >> shift & (search.packing.prime == 2 ? 1 : 255)) word.push_back({j, a});
            }
            meter.spend(10 * search.problem.coordinates());
            return search.problem.is_labelled(word) ? std::optional(word) : std::nullopt;
        }

        // Tries each way to add groups from `first` on to a combination of `size` groups.
        std::optional<Word> extend(int size, size_t first) {
            size_t count = table.ends.size(), words = search.packing.size;
            if (size >= search.dealt_size || !hand) {
                meter.nodes += count - first;
                meter.spend(8 + (count - first) * search.sets.effort_per_word());
                for (size_t j = first; j < count; j++) {
                    j += first_within(search.packing, &table.words[j * words], count - j, &sums[size * words],
                                      search.limit);
                    if (j < count)
                        if (auto found = solution(add(size, j))) return found;
                }
            }
            if (size + 1 == table.depth) return std::nullopt;
            for (size_t j = first; j < count && table.ends[j] < count; j++) {
                if (!size && !table.is_monic[j]) continue;  // a multiple of a word is as good as the word
                if (size + 1 == search.dealt_size && dealt++ % search.hands != hand) continue;
                add(size, j);
                if (auto found = extend(size + 1, table.ends[j])) return found;
            }
            return std::nullopt;
        }
    };

   public:
    Enumeration(const InformationSets& given, int most, size_t pieces, Meter& meter)
        : sets(given),
          problem(given.problem),
          packing{problem.ring.prime, given.plane(), given.plane() * problem.width},
          limit(most),
          dealt_size(pieces > 1024 ? 4 : 3),
          hands(pieces) {
        std::vector<int> depth = sets.depths(limit);
        for (size_t i = 0; i < depth.size(); i++)
            if (depth[i]) tables.push_back(tabulate(sets.sets[i], depth[i], meter));
        for (const Table& table : tables) dealt_size = std::min(dealt_size, std::max(1, table.depth - 2));
    }

    size_t parts() const override { return hands; }

    uint64_t digest() const override {
        uint64_t sum = mix(hands, dealt_size);
        for (const Table& table : tables)
            for (uint64_t word : table.words) sum = mix(sum + table.depth, word);
        return sum;
    }

    std::optional<Word> run(const std::vector<size_t>& which, Meter& meter) const override {
        for (size_t hand : which)
            for (const Table& table : tables) {
                Walk walk{*this, table, meter, hand, 0, std::vector<uint64_t>((table.depth + 1) * packing.size)};
                if (auto found = walk.extend(0, 0)) return found;
            }
        return std::nullopt;
    }
};

}  // namespace stabcas::search
