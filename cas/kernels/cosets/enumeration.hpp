// Todd–Coxeter enumeration of the cosets of the trivial subgroup.
#pragma once

#include <algorithm>
#include <utility>

#include "table.hpp"

namespace stabcas {

// Every new entry is followed at once through all the relators that pass it. Felsch's strategy
// defines only the first empty entry. With `trace`, the relators are first laid out in full from each
// coset, as Haselgrove, Leech and Trotter do, which reaches long relators sooner.
class Enumeration {
  public:
    Enumeration(const std::vector<int>& inverse, const std::vector<Word>& words, int32_t most_rows, int64_t most_steps,
                Poll poll)
        : table{inverse, {}}, relators(inverse), most_rows(most_rows), most_steps(most_steps), poll(std::move(poll)) {
        for (const Word& word : words) relators.push(word);
        parent.push_back(table.add_row());
    }

    // The finished table in breadth-first order, or nothing if a limit is met.
    std::vector<int32_t> run(bool trace) {
        try {
            for (int32_t coset = 0; coset < table.rows(); coset++) {
                for (size_t i = 0; trace && i < relators.size() && live(coset); i++) lay_out(coset, relators[i]);
                for (int letter = 0; letter < table.width() && live(coset); letter++)
                    if (table.at(coset, letter) == NONE) {
                        define(coset, letter);
                        deduce();
                    }
            }
        } catch (Exhausted) {
            return {};
        }
        return standardized();
    }

  private:
    struct Exhausted {};
    Table table;
    Relators relators;
    int32_t most_rows;
    int64_t most_steps, steps = 0, next_poll = 0;
    Poll poll;
    std::vector<int32_t> parent, dying;
    std::vector<std::pair<int32_t, int>> fresh;  // entries whose consequences are still to be drawn

    bool live(int32_t coset) const { return parent[coset] == coset; }

    int32_t representative(int32_t coset) {
        while (!live(coset)) coset = parent[coset] = parent[parent[coset]];
        return coset;
    }

    void join(int32_t from, int letter, int32_t to) {
        table.join(from, letter, to);
        fresh.emplace_back(from, letter);
    }

    void define(int32_t coset, int letter) {
        if (table.rows() >= most_rows) throw Exhausted{};
        parent.push_back(table.add_row());
        join(coset, letter, parent.back());
    }

    Scan scan(int32_t coset, Span word) {
        Scan found(table, coset, word);
        steps += 1 + (word.last - word.first) - found.missing();
        if (steps > next_poll) {
            if (steps > most_steps) throw Exhausted{};
            next_poll = steps + 100'000;
            poll();
        }
        return found;
    }

    void conclude(const Scan& found) {
        if (found.missing() == 1) join(found.head, *found.gap.first, found.tail);
        else if (found.missing() == 0 && found.head != found.tail) identify(found.head, found.tail);
    }

    void lay_out(int32_t coset, Span word) {
        Scan found = scan(coset, word);
        for (; found.missing() > 1; found.advance(table)) define(found.head, *found.gap.first);
        conclude(found);
        deduce();
    }

    void deduce() {
        while (!fresh.empty()) {
            auto [coset, letter] = fresh.back();
            fresh.pop_back();
            // The rotations of a relator and of its inverse cover both ways through the entry.
            for (Span word : relators.starting_with(letter))
                if (live(coset)) conclude(scan(coset, word));
        }
    }

    void merge(int32_t a, int32_t b) {
        a = representative(a), b = representative(b);
        if (a == b) return;
        parent[std::max(a, b)] = std::min(a, b);
        dying.push_back(std::max(a, b));
    }

    // Two cosets are one: move the entries of each that dies to its representative.
    void identify(int32_t a, int32_t b) {
        merge(a, b);
        for (size_t i = 0; i < dying.size(); i++)
            for (int letter = 0; letter < table.width(); letter++) {
                int32_t target = table.at(dying[i], letter);
                if (target == NONE) continue;
                int back = table.inverse[letter];
                table.at(target, back) = NONE;
                int32_t from = representative(dying[i]), to = representative(target);
                if (table.at(from, letter) != NONE) merge(to, table.at(from, letter));
                else if (table.at(to, back) != NONE) merge(from, table.at(to, back));
                else join(from, letter, to);
            }
        dying.clear();
    }

    std::vector<int32_t> standardized() {
        std::vector<int32_t> order{0}, number(table.rows(), NONE), result;
        number[0] = 0;
        for (size_t i = 0; i < order.size(); i++)
            for (int letter = 0; letter < table.width(); letter++) {
                int32_t next = table.at(order[i], letter);
                if (number[next] == NONE) number[next] = order.size(), order.push_back(next);
                result.push_back(number[next]);
            }
        return result;
    }
};

}  // namespace stabcas
