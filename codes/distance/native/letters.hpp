// A problem over a small alphabet, as a choice of letters. A letter is a site with a nonzero value there.
//
// The cluster search looks only for *best* solutions: the lightest and, among those, the ones of least total
// `cost`. Cost is constant on each orbit of sites, so a symmetry takes best solutions to best solutions.
// Every pruning is a statement about all best solutions, and that is why they agree with each other.
#pragma once

#include <set>

#include "order.hpp"

namespace stabcas::search {

// Inequalities Σ size·[letter is chosen] ≤ capacity.
struct Knapsacks {
    struct Item {
        int index, size;
    };
    std::vector<std::vector<Item>> items;    // by knapsack, the largest first
    std::vector<std::vector<Item>> holders;  // by letter
    std::vector<int> capacity, largest;

    explicit Knapsacks(size_t letters = 0) : holders(letters) {}

    void add(std::vector<Item> contents, int room) {
        std::ranges::stable_sort(contents, std::greater{}, &Item::size);
        for (auto [letter, size] : contents) holders[letter].push_back({int(items.size()), size});
        largest.push_back(contents[0].size);
        items.push_back(std::move(contents));
        capacity.push_back(room);
    }

    void truncate(size_t count) {
        for (; items.size() > count; items.pop_back(), capacity.pop_back(), largest.pop_back())
            for (auto item : items.back()) holders[item.index].pop_back();
    }
};

class Letters {
   public:
    const Problem& problem;
    int per_site, count;
    Sparse syndromes;                       // by letter
    std::vector<std::vector<int>> menders;  // by check: the letters that change it
    std::vector<Permutation> symmetries;    // of the letters
    std::vector<std::vector<int>> roots;    // their orbits
    std::vector<int> costs;                 // by site
    Knapsacks halves;
    size_t edges = 0;

    Letters(const Problem& given, const std::vector<Permutation>& site_symmetries, int limit)
        : problem(given),
          per_site((given.width == 2 ? given.ring.modulus : 1) * given.ring.modulus - 1),
          count(given.sites * per_site),
          syndromes(count),
          menders(given.checks.size()),
          halves(count) {
        for (int letter = 0; letter < count; letter++) {
            syndromes[letter] = syndrome(letter);
            edges += syndromes[letter].size();
            for (auto entry : syndromes[letter]) menders[entry.index].push_back(letter);
        }
        for (const auto& g : site_symmetries)
            add_symmetry([&](int letter) { return g[site(letter)] * per_site + letter % per_site; });
        for (Residue unit = 2; unit < problem.ring.modulus; unit++)
            if (problem.ring.is_unit(unit)) add_symmetry([&](int letter) { return multiple(letter, unit); });
        auto site_orbits = in_order_of_search(problem, orbits(site_symmetries, problem.sites));
        std::vector<int> places(problem.sites);
        for (size_t i = 0; i < site_orbits.size(); i++)
            for (int s : site_orbits[i]) places[s] = i;
        roots = orbits(symmetries, count);
        std::ranges::stable_sort(roots, {}, [&](const auto& orbit) { return places[site(orbit[0])]; });
        // Ties lean toward the last roots, which leaves fewer solutions to the large trees of the first.
        std::ranges::reverse(site_orbits);
        add_halves(site_orbits, limit);
    }

    int site(int letter) const { return letter / per_site; }

    Word word(const std::vector<int>& chosen) const {
        Word entries;
        for (int letter : chosen)
            for (int h = 0; h < problem.width; h++)
                if (Residue a = value(letter, h)) entries.push_back({h * problem.sites + site(letter), a});
        return entries;
    }

    // Forbids a set of letters and its images under the symmetries, or as many as are worth the memory.
    void forbid_images(std::vector<int> letters, Knapsacks& knapsacks, Meter& meter) const {
        std::ranges::sort(letters);
        std::set<std::vector<int>> seen{letters};
        std::vector<const std::vector<int>*> queue{&*seen.begin()};
        for (size_t i = 0; i < queue.size() && i < MAX_IMAGES; i++) {
            meter.spend(200 + 100 * symmetries.size());
            std::vector<Knapsacks::Item> contents;
            for (int letter : *queue[i]) contents.push_back({letter, 1});
            knapsacks.add(contents, letters.size() - 1);
            for (const auto& g : symmetries) {
                std::ranges::transform(*queue[i], letters.begin(), [&](int letter) { return g[letter]; });
                std::ranges::sort(letters);
                if (auto [place, fresh] = seen.insert(letters); fresh) queue.push_back(&*place);
            }
        }
    }

   private:
    static constexpr size_t MAX_IMAGES = 2048, MAX_TRIVIAL_WEIGHT = 24;
    // A site outweighs the costs of any two trivial words.
    static constexpr int COSTS = 1 << 16, SITE = 2 * MAX_TRIVIAL_WEIGHT * COSTS;

    Residue value(int letter, int half) const {
        int digits = letter % per_site + 1, base = problem.ring.modulus;
        return half ? digits / base : digits % base;
    }

    // The letter at the same site with a multiple of this one's value, or -1 if that is zero.
    int multiple(int letter, Residue factor) const {
        const Ring& ring = problem.ring;
        int digits = ring.times(value(letter, 0), factor) + ring.modulus * ring.times(value(letter, 1), factor);
        return digits ? site(letter) * per_site + digits - 1 : -1;
    }

    Word syndrome(int letter) const {
        Word sum;
        for (auto [j, a] : word({letter}))
            for (auto [check, b] : problem.columns[j]) sum.push_back({check, problem.ring.times(a, b)});
        std::ranges::sort(sum, {}, &Entry::index);
        for (size_t t = 1; t < sum.size(); t++)
            if (sum[t - 1].index == sum[t].index)
                sum[t].value = problem.ring.add(sum[t].value, std::exchange(sum[t - 1].value, 0));
        std::erase_if(sum, [](Entry entry) { return !entry.value; });
        return sum;
    }

    template <class Image>
    void add_symmetry(Image image) {
        auto& g = symmetries.emplace_back(count);
        for (int letter = 0; letter < count; letter++) g[letter] = image(letter);
    }

    // Stabilizers and ties. Subtracting a trivial word t from a best solution v leaves a solution, which is
    // no better. It empties the sites where v = t and fills those of t where v = 0. Measuring each site by
    // SITE + cost, (sites of t where v = t) ≤ (sites of t where v = 0). Add the sites of t where v ≠ 0 to
    // both sides: a letter of t counts twice, any other letter at its sites once, and the sum is at most t.
    void add_halves(const std::vector<std::vector<int>>& site_orbits, int limit) {
        costs.resize(problem.sites);
        for (size_t i = 0; i < site_orbits.size(); i++)
            for (int s : site_orbits[i]) costs[s] = i * COSTS / site_orbits.size();
        std::vector<int> digits(problem.sites);
        for (const Word& word : problem.trivial) {
            std::vector<int> sites = problem.support(word), letters;
            if (sites.size() > std::min<size_t>(MAX_TRIVIAL_WEIGHT, 2 * limit)) continue;
            for (auto [j, a] : word) digits[j % problem.sites] += j < problem.sites ? a : a * problem.ring.modulus;
            for (int s : sites) letters.push_back(s * per_site + std::exchange(digits[s], 0) - 1);
            for (Residue factor = 1; factor < problem.ring.modulus; factor++) {
                std::vector<Knapsacks::Item> contents;
                int total = 0;
                for (int letter : letters) {
                    int match = multiple(letter, factor), s = site(letter), size = SITE + costs[s];
                    if (match < 0) continue;
                    total += size;
                    for (int other = s * per_site; other < (s + 1) * per_site; other++)
                        contents.push_back({other, size * (other == match ? 2 : 1)});
                }
                if (total) halves.add(contents, total);
            }
        }
    }
};

}  // namespace stabcas::search
