// Upper bounds from smaller problems: the words that some symmetries fix, and those on some orbits of sites alone.
// A light word of a code with symmetry is often of that kind, and is then far likelier to be drawn.
#pragma once

#include <array>
#include <map>
#include <set>

#include "sampling.hpp"

namespace stabcas::search {

class FoldedSampler {
    using Classes = std::vector<std::vector<int>>;
    static constexpr int MIXING_STEPS = 40;
    static constexpr uint64_t LEAST_EFFORT = 200'000;
    const Problem& problem;
    const std::vector<Permutation>& symmetries;
    std::vector<Permutation> elements;
    Random random;
    Meter& meter;
    int target;

    static Permutation product(const Permutation& first, const Permutation& second) {
        Permutation images(first.size());
        for (size_t i = 0; i < images.size(); i++) images[i] = second[first[i]];
        return images;
    }

    // Product replacement, which soon reaches the whole group.
    const Permutation& random_element() {
        size_t a = random.below(elements.size()), b = (a + 1 + random.below(elements.size() - 1)) % elements.size();
        meter.spend(problem.sites);
        return elements[a] = product(elements[a], elements[b]);
    }

    // A power of a random element. Its order is a divisor of the element's longest cycle, and more often a small one.
    Permutation random_power() {
        Permutation element = random_element(), power(element.size());
        size_t longest = orbits({element}, problem.sites)[0].size();
        std::vector<size_t> orders;
        for (size_t order = 2; order <= longest; order++)
            if (longest % order == 0) orders.push_back(order);
        if (orders.empty()) return element;
        size_t step = longest / orders[std::min(random.below(orders.size()), random.below(orders.size()))];
        for (const auto& cycle : orbits({element}, problem.sites))
            for (size_t i = 0; i < cycle.size(); i++) power[cycle[i]] = cycle[(i + step) % cycle.size()];
        return power;
    }

    // The sites that are to have equal values. A site in no class is to be zero.
    Classes random_classes() {
        std::vector<Permutation> fixing;
        for (int count = std::array{0, 1, 1, 1, 1, 2}[random.below(6)]; count--;) fixing.push_back(random_power());
        Classes classes = orbits(fixing, problem.sites), whole = orbits(symmetries, problem.sites);
        if (whole.size() > 1 && (fixing.empty() || !random.below(4))) {
            std::vector<bool> is_dropped(problem.sites);
            random.shuffle(whole);
            for (size_t i = 1 + random.below(std::max<size_t>(1, 2 * whole.size() / 3)); i--;)
                for (int site : whole[i]) is_dropped[site] = true;
            std::erase_if(classes, [&](const auto& sites) { return is_dropped[sites[0]]; });
        }
        return classes;
    }

    // Each row's sums over the classes. Rows that come out equal, or zero, are left out.
    Sparse merged(const Sparse& columns, const Classes& classes) {
        std::vector<std::map<int, Residue>> rows;
        for (int h = 0; h < problem.width; h++)
            for (size_t c = 0; c < classes.size(); c++)
                for (int site : classes[c])
                    for (auto [row, value] : columns[h * problem.sites + site]) {
                        if (size_t(row) >= rows.size()) rows.resize(row + 1);
                        Residue& sum = rows[row][h * classes.size() + c];
                        sum = problem.ring.add(sum, value);
                        meter.spend(40);
                    }
        Sparse found;
        std::set<std::map<int, Residue>> seen{{}};
        for (auto& row : rows) {
            std::erase_if(row, [](const auto& entry) { return !entry.second; });
            if (!seen.insert(row).second) continue;
            found.emplace_back();
            for (auto [column, value] : row) found.back().push_back({column, value});
        }
        return found;
    }

    // Samples one smaller problem, and again for longer while it comes near the best weight.
    void try_classes(const Classes& classes, uint64_t until) {
        int count = classes.size(), coordinates = count * problem.width, lightest = INT32_MAX;
        Sparse checks = merged(problem.columns, classes), labels = merged(problem.labels, classes);
        if (labels.empty()) return;
        Problem folded{problem.ring, count, problem.width, checks, transposed(checks, coordinates),
                       transposed(labels, coordinates), {}};
        std::vector<int> sizes;
        for (const auto& sites : classes) sizes.push_back(sites.size());
        for (uint64_t effort = LEAST_EFFORT + 20 * count * count; weight > target; effort *= 4) {
            Sampler sampler(folded, random.next(), lightest, target, meter, sizes);
            sampler.run(std::min(effort, until - std::min(until, meter.effort)), {});
            if (sampler.weight < weight) {
                weight = sampler.weight, best.emplace();
                for (auto [j, value] : *sampler.best)
                    for (int site : classes[j % count]) best->push_back({j / count * problem.sites + site, value});
            }
            if (!sampler.best || sampler.weight > 2 * weight || meter.effort >= until) return;
            lightest = sampler.weight;
        }
    }

   public:
    int weight;
    std::optional<Word> best;

    // The arguments are those of `Sampler`. There must be a symmetry.
    FoldedSampler(const Problem& given, const std::vector<Permutation>& generators, uint64_t seed, int below, int enough,
                  Meter& counter)
        : problem(given), symmetries(generators), random{mix(seed, 1)}, meter(counter), target(enough), weight(below) {
        while (elements.size() < 4 + generators.size()) elements.push_back(generators[elements.size() % generators.size()]);
        for (size_t i = 0; i < MIXING_STEPS + 4 * elements.size(); i++) random_element();
    }

    void run(uint64_t effort) {
        for (uint64_t until = meter.effort + effort; weight > target && meter.effort < until;) {
            Classes classes = random_classes();
            meter.spend(100 * problem.sites);
            if (classes.size() < size_t(problem.sites)) try_classes(classes, until);
        }
    }
};

}  // namespace stabcas::search
