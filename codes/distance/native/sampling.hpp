// Upper bounds from random information sets. This is a heuristic: it finds solutions and excludes none.
//
// Pivots are taken among the columns of the checks in a random order. Each other column is then a combination
// of the pivots, which is a word with no syndrome. Random sums of the labels ride along as further rows.
#pragma once

#include <bit>
#include <ranges>

#include "dispatch.hpp"
#include "problem.hpp"

namespace stabcas::search {

// Adds `pivot` to each column that has the given bit.
VECTORIZED inline void clear_bit(uint64_t* columns, size_t count, size_t words, size_t bit,
                                 const uint64_t* __restrict pivot) {
    for (uint64_t* column = columns; count--; column += words) {
        uint64_t mask = -(column[bit / 64] >> bit % 64 & 1);
        if (words <= 8 || mask)
            for (size_t w = 0; w < words; w++) column[w] ^= pivot[w] & mask;
    }
}

// The first column whose sum with `other` has a label, in the last word, and under `bound` other bits.
VECTORIZED inline size_t first_light(const uint64_t* columns, size_t count, size_t words, const uint64_t* other,
                                     int bound) {
    for (size_t j = 0; j < count; j++, columns += words) {
        int bits = 0;
        for (size_t w = 0; w + 1 < words; w++) bits += std::popcount(columns[w] ^ other[w]);
        if (bits < bound && columns[words - 1] != other[words - 1]) return j;
    }
    return count;
}

class Sampler {
    static constexpr size_t LABEL_SUMS = 8, MAX_PAIRED = 768, LEAST_WINDOW = 160;
    const Problem& problem;
    const Ring& ring;
    Random random;
    Meter& meter;
    int target;
    std::vector<int> window, row_of, touched;  // the sites in use; the rows of their checks
    std::vector<uint8_t> inside;
    std::vector<int> sizes;  // how much each site weighs
    int usual_size;

    bool done() const { return weight <= target; }

    void offer(Word word) {
        int size = 0;
        for (int site : problem.support(word)) size += sizes[site];
        meter.spend(20 * word.size());
        if (size < weight) weight = size, best = std::move(word);
    }

    // A word on this many sites, or more, is taken to be no lighter than the best.
    int too_many() const { return std::min((weight - 1) / usual_size, problem.sites) + 1; }

    // Grows the window from these sites, through shared checks, and shuffles it.
    void open_window(const std::vector<int>& seeds, size_t size) {
        for (int site : window) inside[site] = false;
        for (int check : touched) row_of[check] = -1;
        window.clear(), touched.clear();
        auto add = [&](int site) {
            if (window.size() < size && !std::exchange(inside[site], true)) window.push_back(site);
        };
        for (int site : seeds) add(site);
        for (size_t i = 0, spare = random.below(problem.sites); i < size; i++) {
            while (i == window.size()) add(spare++ % problem.sites);
            for (int h = 0; h < problem.width; h++)
                for (auto [check, _] : problem.columns[h * problem.sites + window[i]]) {
                    if (row_of[check] >= 0) continue;
                    row_of[check] = touched.size();
                    touched.push_back(check);
                    for (auto entry : problem.checks[check]) add(entry.index % problem.sites);
                    meter.spend(5 * problem.checks[check].size());
                }
        }
        random.shuffle(window);
    }

    // Modulo 2. A column is a site with a nonzero value, so that a light word has few columns. After the first
    // information set, each next one differs by a few pivots, and sums of two columns are tried as well.
    void binary_round(uint64_t until) {
        size_t words = (touched.size() + 63) / 64 + 1;
        uint64_t salt = random.next();
        std::vector<uint64_t> table, pivot(words), is_free(words, UINT64_MAX), zero(words);
        std::vector<int> names, pivots(touched.size(), -1);  // 4·site + value
        for (int site : window)
            for (int value = 1; value < 1 << problem.width; value++) names.push_back(4 * site + value);
        if (problem.width == 2) random.shuffle(names);
        table.resize(names.size() * words);
        for (size_t j = 0; j < names.size(); j++)
            for (int h = 0; h < problem.width; h++) {
                if (!(names[j] >> h & 1)) continue;
                int coordinate = h * problem.sites + names[j] / 4;
                for (auto [check, _] : problem.columns[coordinate])
                    table[j * words + row_of[check] / 64] ^= uint64_t{1} << row_of[check] % 64;
                for (auto [label, _] : problem.labels[coordinate]) table[(j + 1) * words - 1] ^= mix(salt + label);
                meter.spend(10 + 2 * problem.labels[coordinate].size());
            }
        auto column = [&](size_t j) { return table.data() + j * words; };
        // Column j becomes the pivot of the row, and the row's old pivot takes its place.
        auto exchange = [&](size_t j, size_t row) {
            std::copy_n(column(j), words, pivot.begin());
            pivot[row / 64] ^= uint64_t{1} << row % 64;
            clear_bit(column(0), names.size(), words, row, pivot.data());
            for (size_t w = 0; w < words; w++) column(j)[w] ^= pivot[w];
            std::swap(names[j], pivots[row]);
            meter.spend(20 + names.size() * (3 + words / 8));
        };
        auto offer_sum = [&](std::vector<size_t> summands) {
            std::vector<int> parts;
            for (size_t row = 0; row < pivots.size(); row++) {
                bool odd = false;
                for (size_t j : summands) odd ^= column(j)[row / 64] >> row % 64 & 1;
                if (odd) parts.push_back(pivots[row]);
            }
            for (size_t j : summands) parts.push_back(names[j]);
            std::ranges::sort(parts);
            Word word;
            for (size_t i = 0; i < parts.size();) {
                int site = parts[i] / 4, value = 0;
                for (; i < parts.size() && parts[i] / 4 == site; i++) value ^= parts[i] % 4;
                for (int h = 0; h < 2; h++)
                    if (value >> h & 1) word.push_back({h * problem.sites + site, 1});
            }
            offer(word);
        };
        auto scan = [&](size_t count, const uint64_t* other, int summands) {
            for (size_t j = 0; (j += first_light(column(j), count - j, words, other, too_many() - summands)) < count;
                 j++)
                summands == 1 ? offer_sum({j}) : offer_sum({j, count});
            meter.spend(count * words);
        };
        for (size_t j = names.size(); j--;) {
            size_t w = 0;
            while (w + 1 < words && !(column(j)[w] & is_free[w])) w++;
            if (w + 1 == words) continue;
            size_t row = 64 * w + std::countr_zero(column(j)[w] & is_free[w]);
            is_free[w] ^= uint64_t{1} << row % 64;
            exchange(j, row);
            names[j] = names.back();
            names.pop_back();
            std::copy_n(column(names.size()), words, column(j));
        }
        if (std::ranges::none_of(std::views::iota(size_t{0}, names.size()),
                                 [&](size_t j) { return column(j)[words - 1]; }))
            return;
        for (int set = 0; set < 16 && !done(); set++) {
            scan(names.size(), zero.data(), 1);
            if (names.size() <= MAX_PAIRED)
                for (size_t j = 1; j < names.size() && !done(); j++) scan(j, column(j), 2);
            if (meter.effort > until || pivots.empty()) return;
            for (size_t step = 0; step < 4 + names.size() / 8; step++) {
                size_t j = random.below(names.size()), row = random.below(pivots.size()), tries = 0;
                for (; tries < 64 && !(column(j)[row / 64] >> row % 64 & 1); tries++) row = random.below(pivots.size());
                if (tries < 64) exchange(j, row);
            }
        }
    }

    // Over any Z_{p^e}. Only units are pivots, so a column may need a power of p to lose its syndrome.
    void modular_round() {
        size_t rows = touched.size(), height = rows + LABEL_SUMS;
        uint64_t salt = random.next();
        std::vector<int> names, pivots(rows, -1);
        for (int site : window)
            for (int h = 0; h < problem.width; h++) names.push_back(h * problem.sites + site);
        std::vector<Residue> table(names.size() * height);
        for (size_t j = 0; j < names.size(); j++) {
            Residue* column = &table[j * height];
            for (auto [check, a] : problem.columns[names[j]]) column[row_of[check]] = a;
            for (auto [label, a] : problem.labels[names[j]])
                for (size_t i = 0; i < LABEL_SUMS; i++)
                    column[rows + i] = ring.add(column[rows + i], ring.times(a, mix(salt + i, label) % ring.modulus));
            meter.spend(height + 50 * problem.labels[names[j]].size());
        }
        for (size_t j = 0; j < names.size() && !done(); j++) {
            Residue* column = &table[j * height];
            size_t row = 0;
            while (row < rows && (pivots[row] >= 0 || !ring.is_unit(column[row]))) row++;
            meter.spend(2 * height + 2 * names.size());
            if (row == rows) {
                offer_multiples(names[j], column, pivots);
                continue;
            }
            pivots[row] = names[j];
            Residue inverse = ring.inverse(column[row]);
            Word others;
            for (size_t i = 0; i < height; i++)
                if (column[i] && i != row) others.push_back({int(i), ring.negative(column[i])});
            for (Residue* later = column + height; later < table.data() + table.size(); later += height) {
                if (!later[row]) continue;
                Residue factor = later[row] = ring.times(later[row], inverse);
                for (auto [i, a] : others) later[i] = ring.add(later[i], ring.times(a, factor));
                meter.spend(2 * others.size());
            }
        }
    }

    void offer_multiples(int name, const Residue* column, const std::vector<int>& pivots) {
        size_t rows = pivots.size();
        for (uint64_t power = 1; power < ring.modulus; power *= ring.prime) {
            auto survives = [&](Residue a) { return ring.times(a, power) != 0; };
            if (std::none_of(column + rows, column + rows + LABEL_SUMS, survives)) return;
            Word word{{name, ring.negative(power)}};
            for (size_t i = 0; i < rows; i++)
                if (survives(column[i])) word.push_back({pivots[i], ring.times(column[i], power)});
            bool has_syndrome = std::ranges::any_of(word, [](Entry entry) { return entry.index < 0; });
            if (!has_syndrome && int(word.size()) <= problem.width * (too_many() - 1)) offer(word);
            if (ring.prime == ring.modulus) return;
        }
    }

    // The most sites whose elimination takes about this effort, in some tens of megabytes.
    size_t affordable_sites(uint64_t effort) const {
        auto cost = [&](uint64_t n) {
            uint64_t columns = n * (ring.modulus == 2 ? 2 * problem.width - 1 : problem.width);
            uint64_t rows = std::min<uint64_t>(problem.checks.size(), 2 * columns);
            uint64_t rank = std::min(rows, columns / 2);
            if (rows * columns > (ring.modulus == 2 ? 1 << 28 : 1 << 22)) return UINT64_MAX;
            return ring.modulus == 2 ? rank * columns * (2 + rows / 512) : rank * columns * rows / 8;
        };
        size_t sites = problem.sites;
        while (sites > LEAST_WINDOW && cost(sites) > effort) sites = std::max(LEAST_WINDOW, sites - sites / 4);
        return sites;
    }

   public:
    int weight;
    std::optional<Word> best;

    // Looks for solutions lighter than `below`, and is content with one of weight `enough`.
    Sampler(const Problem& given, uint64_t seed, int below, int enough, Meter& counter, std::vector<int> weights = {})
        : problem(given),
          ring(given.ring),
          random{mix(seed)},
          meter(counter),
          target(enough),
          row_of(given.checks.size(), -1),
          inside(given.sites),
          sizes(weights.empty() ? std::vector(given.sites, 1) : std::move(weights)),
          usual_size(sizes[sizes.size() / 2]),
          weight(below) {}

    // Rounds take turns: the largest window, a smaller one anywhere, and one around the best support known.
    void run(uint64_t effort, std::vector<int> known) {
        size_t most = affordable_sites(effort);
        uint64_t until = meter.effort + effort;
        for (int round = 0; !done() && (!round || meter.effort < until); round++) {
            if (best) known = problem.support(*best);
            size_t size = most;
            if (round % 3 && most > 256) size = std::max(LEAST_WINDOW, most >> random.below(5));
            if (round % 3 == 2 || (!round && !known.empty() && 2 * known.size() < most))
                open_window(known, std::min(most, std::max(size, 2 * known.size())));
            else
                open_window({}, size);
            ring.modulus == 2 ? binary_round(until) : modular_round();
        }
    }
};

}  // namespace stabcas::search
