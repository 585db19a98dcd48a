// The order in which orbits of sites become roots. Any order is right, and this one makes the tree small.
//
// A root is closed to all later ones. Sites in many checks go first, since their own trees are the smallest. Among
// those, the next is the one that takes checks nearest to having no open site, so the closed sites form one region.
#pragma once

#include <tuple>

#include "problem.hpp"

namespace stabcas::search {

// For each site, the mean number of checks at the sites around it. It is highest far from a boundary.
inline std::vector<int64_t> centrality(const Problem& problem, const std::vector<std::vector<int>>& checks_at) {
    constexpr int ROUNDS = 16, SCALE = 1 << 20;
    std::vector<int64_t> heat, means(problem.checks.size());
    for (const auto& checks : checks_at) heat.push_back(checks.size() * SCALE);
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t c = 0; c < means.size(); c++) {
            means[c] = 0;
            for (Entry entry : problem.checks[c]) means[c] += heat[entry.index % problem.sites];
            means[c] /= std::max<int64_t>(1, problem.checks[c].size());
        }
        for (int site = 0; site < problem.sites; site++) {
            for (int c : checks_at[site]) heat[site] += means[c];
            heat[site] /= int64_t(1 + checks_at[site].size());
        }
    }
    return heat;
}

inline std::vector<std::vector<int>> in_order_of_search(const Problem& problem, std::vector<std::vector<int>> orbits) {
    constexpr size_t MAX_ORBITS = 4096;  // the work grows with their square
    constexpr int64_t WHOLE = 720720;
    std::vector<std::vector<int>> checks_at(problem.sites);
    for (int j = 0; j < problem.coordinates(); j++)
        for (Entry entry : problem.columns[j]) checks_at[j % problem.sites].push_back(entry.index);
    std::ranges::stable_sort(orbits, std::greater{}, [&](const auto& orbit) { return checks_at[orbit[0]].size(); });
    if (orbits.size() > MAX_ORBITS) return orbits;
    std::vector<int64_t> heat = centrality(problem, checks_at), open, pull(problem.sites);
    for (const Word& check : problem.checks) open.push_back(check.size());
    auto rank = [&](const auto& orbit) { return std::tuple(checks_at[orbit[0]].size(), pull[orbit[0]], heat[orbit[0]]); };
    for (auto next = orbits.begin(); next != orbits.end(); next++) {
        std::iter_swap(next, std::ranges::max_element(next, orbits.end(), {}, rank));
        for (int site : *next)
            for (int c : checks_at[site]) {
                if (!--open[c]) continue;
                for (Entry entry : problem.checks[c])
                    pull[entry.index % problem.sites] += WHOLE / open[c] - WHOLE / (open[c] + 1);
            }
    }
    return orbits;
}

}  // namespace stabcas::search
