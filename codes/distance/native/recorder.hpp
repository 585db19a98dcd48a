// Writes down the steps of a search as it goes, in the blocks that docs/proofs.md specifies.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace stabcas::search {

// Nodes are numbered as they become owed. The checker keeps the same list of them, so a step names its node
// by the distance from the end of that list.
using NodeNumber = uint64_t;

class Recorder {
   public:
    static constexpr size_t MAX_PRICED = 1024;

    explicit Recorder(std::function<void(const std::string&)> sink) : emit(std::move(sink)) {}

    // Returns the first of `count` new nodes. It goes last in the list.
    NodeNumber owe(size_t count) {
        for (size_t i = count; i-- > 0;) owed.push_back(next + i);
        return (next += count) - count;
    }

    void part(NodeNumber node, size_t job) { step(node, PART), words.push_back(job); }
    void end(NodeNumber node, bool is_priced = false) { step(node, is_priced ? PRICED_END : END); }

    // The caller then owes the children.
    void branch(NodeNumber node, int check, std::span<const int> letters, bool is_priced = false) {
        step(node, is_priced ? PRICED_BRANCH : BRANCH);
        words.push_back(check), words.push_back(letters.size());
        words.insert(words.end(), letters.begin(), letters.end());
    }

    // Makes room for the prices of the next `count` priced steps, and returns the first column's place.
    // Column i lies i·MAX_PRICED further on, and `spare` bytes of each may be written.
    uint8_t* prices(size_t column_count, size_t count, size_t spare) {
        if (priced + spare > MAX_PRICED) flush();
        columns.resize(column_count * MAX_PRICED);
        return &columns[(priced += count) - count];
    }

    // Room for the closed letters of the next priced branch, all zeros.
    uint8_t* mask(size_t letters) {
        masks.resize(masks.size() + (letters + 7) / 8);
        return &masks[masks.size() - (letters + 7) / 8];
    }

    // Call this only where every price has its step.
    void flush_if_full() {
        if (words.size() > MAX_WORDS) flush();
    }

    void flush() {
        if (words.empty()) return;
        block.resize(8 + 2 * words.size());
        for (int i = 0; i < 4; i++) block[i] = words.size() >> 8 * i, block[4 + i] = priced >> 8 * i;
        char* bytes = &block[8];
        for (uint16_t word : words) *bytes++ = word, *bytes++ = word >> 8;
        for (size_t start = 0; start < columns.size(); start += MAX_PRICED)
            block.append(reinterpret_cast<char*>(&columns[start]), priced);
        block.append(masks.begin(), masks.end());
        words.clear(), masks.clear(), priced = 0;
        emit(block);
    }

   private:
    enum Kind : uint16_t { PART, END, BRANCH, PRICED_END, PRICED_BRANCH };
    static constexpr size_t MAX_WORDS = 1 << 17;
    std::function<void(const std::string&)> emit;
    std::vector<NodeNumber> owed;
    NodeNumber next = 0;
    std::vector<uint16_t> words;
    std::vector<uint8_t> columns, masks;
    size_t priced = 0;
    std::string block;

    void step(NodeNumber node, Kind kind) {
        auto place = std::find(owed.rbegin(), owed.rend(), node);
        words.push_back(place - owed.rbegin()), words.push_back(kind);
        owed.erase(std::next(place).base());
    }
};

}  // namespace stabcas::search
