// The cluster search for large alphabets. It chooses sites and leaves their values unknown, so its cost does
// not depend on the modulus. It carries generators of the values that the finished checks still allow.
#pragma once

#include "order.hpp"

namespace stabcas::search {

class SupportSearch : public Search {
    const Problem& problem;
    int limit;
    std::vector<std::vector<int>> roots, sites_of;
    // The nodes of this size under a root are dealt out in turn to its parts.
    int dealt_size = 1;
    size_t hands;

    // Rows of `stride` values: entry width·i + h belongs to coordinate h of the i-th chosen site.
    using Generators = std::vector<Residue>;

    struct Walk {
        const SupportSearch& search;
        const Problem& problem;
        const Ring& ring;
        Meter& meter;
        size_t stride, hand = 0, dealt = 0;
        size_t jobs = 0, first_part = 0;  // only for a walk that records the top, and searches no part
        std::vector<int> chosen, closed, mends;
        std::vector<uint8_t> is_open;
        Sparse terms;  // of each check, on the chosen sites
        std::vector<int> touched;
        Generators trial;
        std::vector<Residue> values;

        Walk(const SupportSearch& owner, Meter& counter)
            : search(owner),
              problem(owner.problem),
              ring(problem.ring),
              meter(counter),
              stride(problem.width * std::min(owner.limit, problem.sites)),
              mends(problem.sites),
              is_open(problem.sites, true),
              terms(problem.checks.size()) {}

        void close(int site) {
            if (std::exchange(is_open[site], false)) closed.push_back(site);
        }

        void reopen(size_t count) {
            for (; closed.size() > count; closed.pop_back()) is_open[closed.back()] = true;
        }

        int open_sites(int check) const {
            return std::ranges::count_if(search.sites_of[check], [&](int site) { return is_open[site]; });
        }

        // Fills `values` with the check's value on each generator, and tells whether any is nonzero.
        bool evaluate(int check, const Generators& rows) {
            values.clear();
            for (size_t row = 0; row < rows.size(); row += stride) {
                Residue sum = 0;
                for (auto [j, a] : terms[check]) sum = ring.add(sum, ring.times(a, rows[row + j]));
                values.push_back(sum);
            }
            meter.spend(10 + 2 * values.size() * terms[check].size());
            return std::ranges::any_of(values, std::identity{});
        }

        // Keeps the combinations on which the check just evaluated is zero. False if they all leave a site empty.
        bool impose(Generators& rows) {
            size_t used = problem.width * chosen.size();
            size_t lead =
                std::ranges::min_element(values, {}, [&](Residue a) { return ring.content(a); }) - values.begin();
            uint64_t power = ring.content(values[lead]);
            Residue* pivot = &rows[lead * stride];
            for (size_t i = 0; i < values.size(); i++) {
                if (i == lead || !values[i]) continue;
                Residue unit = values[lead] / power, factor = ring.negative(values[i] / power),
                        *row = &rows[i * stride];
                for (size_t j = 0; j < used; j++)
                    row[j] = ring.add(ring.times(unit, row[j]), ring.times(factor, pivot[j]));
            }
            for (size_t j = 0; j < used; j++) pivot[j] = power == 1 ? 0 : ring.times(pivot[j], ring.modulus / power);
            if (std::none_of(pivot, pivot + used, std::identity{}))
                rows.erase(rows.begin() + lead * stride, rows.begin() + (lead + 1) * stride);
            meter.spend(20 + 3 * rows.size());
            for (size_t j = 0; j < used; j += problem.width) {
                bool filled = false;
                for (size_t row = 0; row < rows.size() && !filled; row += stride)
                    filled = rows[row + j] | rows[row + j + problem.width - 1];
                if (!filled) return false;
            }
            return true;
        }

        // Each node is recorded once: the dealt nodes and those under them by a job, and the others with the top.
        Recorder* recorder() const { return jobs || int(chosen.size()) >= search.dealt_size ? meter.recorder : nullptr; }

        std::optional<Word> ended(NodeNumber node) {
            if (recorder()) recorder()->end(node);
            return std::nullopt;
        }

        std::optional<Word> with_site(int site, Generators rows, NodeNumber node) {
            size_t known = touched.size(), first = problem.width * chosen.size();
            close(site);
            chosen.push_back(site);
            for (int h = 0; h < problem.width; h++) {
                rows.resize(rows.size() + stride);
                rows[rows.size() - stride + first + h] = 1;
                for (auto [check, a] : problem.columns[h * problem.sites + site]) {
                    if (terms[check].empty()) touched.push_back(check);
                    terms[check].push_back({int(first + h), a});
                }
            }
            size_t mark = closed.size();
            std::optional<Word> found;
            if (int(chosen.size()) != search.dealt_size)
                found = grow(rows, node);
            else if (jobs)
                recorder()->part(node, (first_part + dealt++ % search.hands) % jobs);
            else if (dealt++ % search.hands == hand)
                found = grow(rows, recorder() ? recorder()->owe(1) : 0);
            reopen(mark);
            for (int h = 0; h < problem.width; h++)
                for (auto entry : problem.columns[h * problem.sites + site]) terms[entry.index].pop_back();
            touched.resize(known);
            chosen.pop_back();
            return found;
        }

        // No generator has a syndrome. If none has a label either, then a solution that agrees with a combination
        // of them on the chosen sites stays one without those sites, and so was not the lightest.
        std::optional<Word> solution(const Generators& rows) const {
            for (size_t row = 0; row < rows.size(); row += stride) {
                Word word;
                for (size_t j = 0; j < problem.width * chosen.size(); j++)
                    if (rows[row + j])
                        word.push_back(
                            {int(j % problem.width) * problem.sites + chosen[j / problem.width], rows[row + j]});
                if (problem.is_labelled(word)) return word;
            }
            return std::nullopt;
        }

        // The prices of the cluster search, on the checks that every allowed value violates.
        bool affordable(const std::vector<int>& violated, int left) {
            constexpr int64_t UNIT = 720720;
            for (int check : violated)
                for (int site : search.sites_of[check]) mends[site]++;
            int64_t slack = UNIT * left;
            for (int check : violated) {
                int most = 1;
                for (int site : search.sites_of[check]) most = std::max(most, is_open[site] * mends[site]);
                slack -= UNIT / most;
            }
            for (int check : violated)
                for (int site : search.sites_of[check]) mends[site] = 0;
            return slack >= 0;
        }

        std::optional<Word> grow(Generators& rows, NodeNumber node) {
            if (recorder()) recorder()->flush_if_full();
            meter.nodes++;
            int left = search.limit - chosen.size();
            for (int check : touched)
                if ((!left || !open_sites(check)) && evaluate(check, rows) && !impose(rows)) return ended(node);
            std::vector<int> violated;
            int best = -1;
            std::pair<bool, int> fewest{true, INT32_MAX};
            for (int check : touched) {
                if (!evaluate(check, rows)) continue;
                bool alone = problem.width == 1 && terms[check].size() == 1 && ring.is_unit(terms[check][0].value);
                bool may_hold = !alone && impose(trial = rows);
                if (!may_hold) violated.push_back(check);
                if (std::pair choices{may_hold, open_sites(check)}; choices < fewest) fewest = choices, best = check;
            }
            if (best < 0) return ended(node), solution(rows);
            if (!affordable(violated, left)) return ended(node);
            // A solution has a first further site in this check, or else it satisfies the check as it stands.
            if (recorder()) {
                std::vector<int> next;
                std::ranges::copy_if(search.sites_of[best], std::back_inserter(next), [&](int s) { return is_open[s]; });
                recorder()->branch(node, best, next);
                node = recorder()->owe(next.size() + 1);
            }
            for (int site : search.sites_of[best])
                if (is_open[site])
                    if (auto found = with_site(site, rows, node++)) return found;
            return fewest.first ? grow(rows, node) : ended(node);
        }
    };

   public:
    SupportSearch(const Problem& given, const std::vector<Permutation>& symmetries, int most, size_t pieces)
        : problem(given), limit(most), roots(in_order_of_search(given, orbits(symmetries, given.sites))) {
        size_t degree = 2;
        for (const Word& check : problem.checks)
            degree = std::max(degree, sites_of.emplace_back(problem.support(check)).size());
        hands = (pieces + roots.size() - 1) / roots.size();
        for (size_t count = 1; hands > 1 && count < 8 * hands && dealt_size < limit; count *= degree) dealt_size++;
    }

    size_t parts() const override { return roots.size() * hands; }
    uint64_t digest() const override {
        uint64_t sum = mix(hands, dealt_size);
        for (const auto& orbit : roots) sum = mix(sum, orbit[0]);
        return sum;
    }

    Outline record_top(size_t jobs, Meter& meter) const override {
        Outline outline{{}, std::vector<int>(problem.sites), 0};
        Walk walk(*this, meter);
        walk.jobs = jobs;
        meter.recorder->owe(roots.size());
        for (size_t root = 0; root < roots.size(); root++) {
            outline.roots.push_back(roots[root][0]);
            walk.first_part = root * hands, walk.dealt = 0;
            walk.with_site(roots[root][0], {}, root);
            for (int site : roots[root]) walk.close(site);
        }
        return outline;
    }

    // Roots and orbits are as in the cluster search.
    std::optional<Word> run(const std::vector<size_t>& which, Meter& meter) const override {
        Walk walk(*this, meter);
        size_t passed = 0;
        for (size_t part : which) {
            for (; passed < part / hands; passed++)
                for (int site : roots[passed]) walk.close(site);
            walk.hand = part % hands, walk.dealt = 0;
            size_t mark = walk.closed.size();
            if (auto found = walk.with_site(roots[passed][0], {}, 0)) return found;
            walk.reopen(mark);
        }
        return std::nullopt;
    }
};

}  // namespace stabcas::search
