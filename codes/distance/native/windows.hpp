// Lists, modulo 2, every word with no syndrome and few ones in a window of sites, by meeting in the middle.
//
// The caller has reduced the checks so that each site outside the window is the pivot of a row of its own. A column
// of the window then has a `key`, from rows with no pivot, and a `rest`, from the others. A set of columns is a word
// if their keys cancel, and its weight outside the window is that of the sum of their rests.
//
// The ones of a set, in order, are a left part, some middle ones, and a right part. Left and right parts are listed
// once and grouped by key, so that only pairs whose keys cancel the middle's are ever added.
#pragma once

#include <bit>

#include "dispatch.hpp"
#include "problem.hpp"

namespace stabcas::search {

// Whether one of `few`, one of `many` and `shift` have a sum with at most `bound` ones.
VECTORIZED inline bool has_light_sum(const uint64_t* few, size_t few_count, const uint64_t* many, size_t many_count,
                                   uint64_t shift, int bound) {
    int signs = 0;
    for (size_t i = 0; i < few_count; i++)
        for (size_t j = 0; j < many_count; j++) signs |= std::popcount(few[i] ^ shift ^ many[j]) - bound - 1;
    return signs < 0;
}

class Window {
   public:
    // Of a rest, the low bits are a sample of the rows, and the top ones count the columns of a left and a right part.
    static constexpr int MAX_PART = 4, REST_BITS = 64 - 2 * MAX_PART;
    struct Column {
        int site;
        uint32_t key;
        uint64_t rest;
        std::vector<int> outside;  // the pivots of the rows in which it has a one
    };
    std::vector<Column> columns;  // at most 255

    // The sets of at most `most` columns, by key, and within one key by how far they reach from their own end.
    struct Parts {
        std::vector<uint64_t> rests;
        std::vector<uint32_t> members;  // 1 + the place of each, in a byte
        std::vector<uint32_t> ends;     // at key·stride + reach: where those that reach so far or further begin
        size_t stride;

        uint32_t first(uint32_t key) const { return ends[key * stride]; }
        uint32_t count(uint32_t key, int reach) const { return ends[key * stride + reach + 1] - first(key); }
    };
    Parts left, right;

    Window(std::vector<Column> given, int key_bits, int most, Meter& meter) : columns(std::move(given)) {
        left = list(false, key_bits, most, meter), right = list(true, key_bits, most, meter);
    }

   private:
    Parts list(bool from_right, int key_bits, int most, Meter& meter) const {
        int size = columns.size();
        Parts parts{{}, {}, std::vector<uint32_t>(((size + 1) << key_bits) + 2), size_t(size) + 1};
        // Each set is visited twice: to count those of its key and reach, and then to take its place among them.
        auto visit = [&](auto& self, auto& act, int reach, int count, uint32_t key, uint64_t rest,
                         uint32_t members) -> void {
            act(key * parts.stride + reach, rest, members);
            if (count == most) return;
            meter.spend(10 * (size - reach));
            for (int next = reach; next < size; next++) {
                int place = from_right ? size - 1 - next : next;
                uint64_t tally = uint64_t{1} << (REST_BITS + from_right * MAX_PART + count);
                self(self, act, next + 1, count + 1, key ^ columns[place].key, rest ^ columns[place].rest ^ tally,
                     members << 8 | (place + 1));
            }
        };
        auto count = [&](size_t slot, uint64_t, uint32_t) { parts.ends[slot + 2]++; };
        visit(visit, count, 0, 0, 0, 0, 0);
        std::partial_sum(parts.ends.begin(), parts.ends.end(), parts.ends.begin());
        parts.rests.resize(parts.ends.back()), parts.members.resize(parts.ends.back());
        auto store = [&](size_t slot, uint64_t rest, uint32_t members) {
            uint32_t place = parts.ends[slot + 1]++;
            parts.rests[place] = rest, parts.members[place] = members;
        };
        visit(visit, store, 0, 0, 0, 0, 0);
        return parts;
    }
};

// A part of the search is one window and one key of the left parts.
class WindowSearch : public Search {
    const Problem& problem;
    std::vector<Window> windows;
    int limit, key_bits, middle;

    // The word of some columns, if it is a solution within the limit.
    std::optional<Word> solution(const Window& window, std::vector<int> places, uint64_t members, Meter& meter) const {
        for (; members; members >>= 8)
            if (members & 255) places.push_back((members & 255) - 1);
        std::vector<uint8_t> ones(problem.sites), syndrome(problem.checks.size());
        for (int place : places) {
            ones[window.columns[place].site] = 1;
            for (int site : window.columns[place].outside) ones[site] ^= 1;
        }
        Word word;
        for (int site = 0; site < problem.sites; site++)
            if (ones[site]) word.push_back({site, 1});
        meter.spend(4 * problem.sites);
        if (int(word.size()) > limit) return std::nullopt;
        for (Entry entry : word)
            for (Entry check : problem.columns[entry.index]) syndrome[check.index] ^= 1;
        bool is_solution = std::ranges::count(syndrome, 1) == 0 && problem.is_labelled(word);
        return is_solution ? std::optional(word) : std::nullopt;
    }

    // Adds further middle columns to `places`, and then every left part of the key and every right part that fits.
    std::optional<Word> join(const Window& window, uint32_t left_key, std::vector<int>& places, uint32_t key,
                             uint64_t rest, Meter& meter) const {
        int size = window.columns.size();
        if (int(places.size()) < middle) {
            // A set with fewer columns than the middle has no other place to be tried.
            if (!left_key && !key)
                if (auto found = solution(window, places, 0, meter)) return found;
            for (int next = places.empty() ? 0 : places.back() + 1; next < size; next++) {
                const auto& column = window.columns[next];
                places.push_back(next);
                if (auto found = join(window, left_key, places, key ^ column.key, rest ^ column.rest, meter)) return found;
                places.pop_back();
            }
            return std::nullopt;
        }
        const auto &left = window.left, &right = window.right;
        uint32_t a = left.first(left_key), a_count = left.count(left_key, places.front());
        uint32_t b = right.first(key), b_count = right.count(key, size - 1 - places.back());
        meter.spend(10 + uint64_t{a_count} * b_count / 2);
        const uint64_t *lefts = left.rests.data() + a, *rights = right.rests.data() + b;
        int bound = limit - middle;
        if (!(a_count < b_count ? has_light_sum(lefts, a_count, rights, b_count, rest, bound)
                                : has_light_sum(rights, b_count, lefts, a_count, rest, bound)))
            return std::nullopt;
        for (uint32_t i = 0; i < a_count; i++)
            for (uint32_t j = 0; j < b_count; j++) {
                if (std::popcount(lefts[i] ^ rest ^ rights[j]) > bound) continue;
                uint64_t members = uint64_t{left.members[a + i]} << 32 | right.members[b + j];
                if (auto found = solution(window, places, members, meter)) return found;
            }
        return std::nullopt;
    }

   public:
    // Finds each solution within the limit that has at most 2·part + middle ones in one of the windows.
    WindowSearch(const Problem& given, const std::vector<std::vector<Window::Column>>& columns, int most, int bits,
                 int part, int middle_size, Meter& meter)
        : problem(given), limit(most), key_bits(bits), middle(middle_size) {
        for (const auto& each : columns) windows.emplace_back(each, key_bits, part, meter);
    }

    size_t parts() const override { return windows.size() << key_bits; }

    uint64_t digest() const override {
        uint64_t sum = mix(mix(limit, key_bits), middle);
        for (const Window& window : windows)
            for (const auto& column : window.columns) sum = mix(mix(sum, column.site), column.key);
        return sum;
    }

    std::optional<Word> run(const std::vector<size_t>& which, Meter& meter) const override {
        for (size_t part : which) {
            std::vector<int> places;
            uint32_t key = part & ((1 << key_bits) - 1);
            if (auto found = join(windows[part >> key_bits], key, places, key, 0, meter)) return found;
        }
        return std::nullopt;
    }
};

}  // namespace stabcas::search
