// A coset table, and relators indexed by the letters that they start with.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace stabcas {

using Word = std::vector<int>;
// Called now and then; it throws to stop the computation.
using Poll = std::function<void()>;

constexpr int32_t NONE = -1;

struct Table {
    std::vector<int> inverse;  // of each column
    std::vector<int32_t> entries;

    int width() const { return inverse.size(); }
    int32_t rows() const { return entries.size() / inverse.size(); }
    int32_t& at(int32_t coset, int letter) { return entries[size_t(coset) * inverse.size() + letter]; }
    int32_t add_row() {
        entries.resize(entries.size() + inverse.size(), NONE);
        return rows() - 1;
    }
    void join(int32_t from, int letter, int32_t to) {
        at(from, letter) = to;
        at(to, inverse[letter]) = from;
    }
};

struct Span {
    const int* first;
    const int* last;
};

// A relator followed from both ends as far as the table goes: `gap` is to lead from `head` to `tail`.
struct Scan {
    int32_t head, tail;
    Span gap;

    Scan(Table& table, int32_t coset, Span word) : head(coset), tail(coset), gap(word) { advance(table); }

    void advance(Table& table) {
        for (int32_t next; missing() && (next = table.at(head, *gap.first)) != NONE; gap.first++) head = next;
        for (int32_t next; missing() && (next = table.at(tail, table.inverse[gap.last[-1]])) != NONE; gap.last--)
            tail = next;
    }
    int64_t missing() const { return gap.last - gap.first; }
};

// The distinct rotations of each relator and of its inverse. Relators come and go as on a stack.
class Relators {
  public:
    explicit Relators(const std::vector<int>& inverse) : inverse(inverse), rotations(inverse.size()) {}

    void push(const Word& relator) {
        Word word = cyclically_reduced(relator), backwards;
        for (size_t i = word.size(); i--;) backwards.push_back(inverse[word[i]]);
        add_rotations(word, true);
        add_rotations(backwards, find(backwards, doubled.back(), 0) == NOWHERE);
    }

    void pop() {
        for (int side = 0; side < 2; side++) {
            for (size_t i = 0; i < counts.back(); i++) rotations[doubled.back()[i]].pop_back();
            doubled.pop_back();
            counts.pop_back();
        }
    }

    size_t size() const { return doubled.size() / 2; }
    Span operator[](size_t i) const { return {doubled[2 * i].data(), doubled[2 * i].data() + doubled[2 * i].size() / 2}; }
    const std::vector<Span>& starting_with(int letter) const { return rotations[letter]; }

  private:
    static constexpr size_t NOWHERE = SIZE_MAX;
    std::vector<int> inverse;
    std::vector<Word> doubled;   // each word written twice, so that a rotation is a span
    std::vector<size_t> counts;  // how many rotations of each are listed
    std::vector<std::vector<Span>> rotations;

    Word cyclically_reduced(const Word& relator) const {
        Word word;
        for (int letter : relator)
            if (!word.empty() && word.back() == inverse[letter]) word.pop_back();
            else word.push_back(letter);
        size_t cut = 0;
        while (2 * cut + 1 < word.size() && word[cut] == inverse[word[word.size() - 1 - cut]]) cut++;
        return Word(word.begin() + cut, word.end() - cut);
    }

    // The first place, from `start` on, where `word` stands in `text`. Knuth–Morris–Pratt keeps powers linear.
    static size_t find(const Word& word, const Word& text, size_t start) {
        if (word.empty()) return 0;
        std::vector<size_t> border(word.size());
        auto extended = [&](size_t matched, int letter) {
            while (matched && word[matched] != letter) matched = border[matched - 1];
            return matched + (word[matched] == letter);
        };
        for (size_t i = 1; i < word.size(); i++) border[i] = extended(border[i - 1], word[i]);
        for (size_t i = start, matched = 0; i < text.size(); i++)
            if ((matched = extended(matched, text[i])) == word.size()) return i + 1 - matched;
        return NOWHERE;
    }

    void add_rotations(const Word& word, bool listed) {
        Word& twice = doubled.emplace_back(word);
        twice.insert(twice.end(), word.begin(), word.end());
        counts.push_back(listed ? find(word, twice, 1) : 0);
        for (size_t i = 0; i < counts.back(); i++) rotations[twice[i]].push_back({&twice[i], &twice[i] + word.size()});
    }
};

}  // namespace stabcas
