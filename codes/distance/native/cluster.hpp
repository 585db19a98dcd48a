// A cluster: the letters chosen so far, and those that are closed to it. Every step takes local time.
#pragma once

#include "letters.hpp"

namespace stabcas::search {

class Cluster {
   public:
    const Letters& letters;
    Knapsacks knapsacks;
    std::vector<int> chosen, room;
    std::vector<uint8_t> is_open;
    std::vector<Residue> syndrome;
    std::vector<int> violated;

    struct Mark {
        size_t chosen, closed;
    };

    Cluster(const Letters& given, int most)
        : letters(given),
          knapsacks(given.halves),
          room(knapsacks.capacity),
          is_open(given.count, true),
          syndrome(given.menders.size()),
          limit(most),
          place(syndrome.size()),
          mends(given.count),
          paid(given.count) {
        for (size_t k = 0; k < room.size(); k++) close_oversized(k);
    }

    int left() const { return limit - chosen.size(); }
    Mark mark() const { return {chosen.size(), closed.size()}; }

    void close(int letter) {
        if (std::exchange(is_open[letter], false)) closed.push_back(letter);
    }

    // The letter must be open.
    void choose(int letter) {
        chosen.push_back(letter);
        int first = letters.site(letter) * letters.per_site;
        for (int other = first; other < first + letters.per_site; other++) close(other);
        for (auto [check, value] : letters.syndromes[letter]) shift(check, value);
        for (auto [k, size] : knapsacks.holders[letter]) room[k] -= size, close_oversized(k);
    }

    void undo(Mark to) {
        for (; chosen.size() > to.chosen; chosen.pop_back()) {
            for (auto [check, value] : letters.syndromes[chosen.back()])
                shift(check, letters.problem.ring.negative(value));
            for (auto [k, size] : knapsacks.holders[chosen.back()]) room[k] += size;
        }
        for (; closed.size() > to.closed; closed.pop_back()) is_open[closed.back()] = true;
    }

    // Call this with nothing chosen, after `knapsacks` has changed.
    void refill() { room = knapsacks.capacity; }

    // The cluster as a solution. If it has no syndrome and no label then it is a dead end: taking it away from
    // a solution that contains it would leave a lighter one.
    std::optional<Word> solution() const {
        Word word = letters.word(chosen);
        return letters.problem.is_labelled(word) ? std::optional(word) : std::nullopt;
    }

    // Appends the open letters of the violated check that has the fewest, and returns it. Each completion holds
    // one of them. Returns -1 if the cluster cannot be completed. Call this only while some check is violated.
    int branches(std::vector<int>& out, Meter& meter) {
        meter.nodes++;
        meter.spend(80 + 4 * violated.size() * letters.menders[violated[0]].size());
        if (left() <= 0 || !affordable()) return -1;
        int best = -1, fewest = INT32_MAX;
        for (int check : violated) {
            int count = 0;
            for (int letter : letters.menders[check]) count += is_open[letter];
            if (count < fewest || (count == fewest && check < best)) fewest = count, best = check;
        }
        size_t start = out.size();
        for (int letter : letters.menders[best])
            if (is_open[letter]) out.push_back(letter);
        // The likeliest letters go first, so that the others' subtrees are searched without them.
        std::sort(out.begin() + start, out.end(),
                  [&](int a, int b) { return std::pair(mends[b], a) < std::pair(mends[a], b); });
        return best;
    }

    // Sibling exclusion: once a letter has been tried, the solutions that hold it are done with.
    std::optional<Word> complete(NodeNumber node, Meter& meter) {
        size_t start = pending.size();
        int check = violated.empty() ? -1 : branches(pending, meter);
        NodeNumber first = 0;
        if (Recorder* recorder = meter.recorder) {
            recorder->flush_if_full();
            check < 0 ? recorder->end(node) : recorder->branch(node, check, std::span(pending).subspan(start));
            first = recorder->owe(pending.size() - start);
        }
        if (violated.empty()) return solution();
        std::optional<Word> found;
        for (size_t i = start; i < pending.size() && !found; i++) {
            Mark before = mark();
            choose(pending[i]);
            found = complete(first + i - start, meter);
            undo(before);
            close(pending[i]);
        }
        pending.resize(start);
        return found;
    }

   private:
    static constexpr int64_t UNIT = 720720;  // the price of a letter; every number up to 16 divides it
    int limit;
    std::vector<int> closed, pending, priced;
    std::vector<int> place;  // of a check in `violated`
    std::vector<int> mends;  // how many violated checks a letter changes
    std::vector<int64_t> paid;

    void close_oversized(int k) {
        for (auto [letter, size] : knapsacks.items[k]) {
            if (size <= room[k]) break;
            close(letter);
        }
    }

    void shift(int check, Residue value) {
        bool before = syndrome[check];
        syndrome[check] = letters.problem.ring.add(syndrome[check], value);
        bool after = syndrome[check];
        if (before == after) return;
        for (int letter : letters.menders[check]) mends[letter] += after - before;
        if (after) {
            place[check] = violated.size();
            violated.push_back(check);
        } else {
            place[violated[place[check]] = violated.back()] = place[check];
            violated.pop_back();
        }
    }

    // Prices. A violated check costs 1/m, where m is the most violated checks that one of its open letters
    // changes. No letter's checks then cost more than 1, and a completion changes them all, so it has at least
    // as many letters as the prices add up to.
    // Reduced costs. A completion exceeds that sum by at least 1 − (its checks' prices) for each of its letters,
    // so a letter for which this passes the slack is in none.
    bool affordable() {
        int64_t slack = UNIT * left();
        priced.clear();
        for (int check : violated) {
            int most = 0;
            for (int letter : letters.menders[check]) most = std::max(most, is_open[letter] * mends[letter]);
            if (!most || (slack -= priced.emplace_back(int(UNIT) / most)) < 0) return false;
        }
        if (slack >= UNIT) return true;
        for (size_t i = 0; i < violated.size(); i++)
            for (int letter : letters.menders[violated[i]]) paid[letter] += priced[i];
        for (int check : violated)
            for (int letter : letters.menders[check])
                if (int64_t sum = std::exchange(paid[letter], 0); sum && UNIT - sum > slack) close(letter);
        return true;
    }
};

}  // namespace stabcas::search
