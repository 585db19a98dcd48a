// The shortest cycle of a graph whose edges' labels, in Z_q^k, do not add up to zero.
//
// Take a shortest one through a root, and a breadth-first tree there. Its label is the sum of those of the
// closed walks (tree path, edge, tree path) of its edges, and none of these is longer. So one of them serves.
#pragma once

#include "problem.hpp"

namespace stabcas::search {

class Cycles {
    // Labels are taken a block at a time, which bounds the memory. Modulo 2 a word holds 64 of them.
    static constexpr size_t BLOCK_WORDS = 16;
    struct Arc {
        int head, edge;
        bool forward;
    };
    uint64_t modulus;
    const std::vector<int>&tails, &heads;
    std::vector<std::vector<Arc>> arcs;
    size_t words = 0;
    std::vector<uint64_t> labels, potentials;
    std::vector<int> depth, queue;
    std::vector<Arc> arrival;
    std::vector<uint8_t> removed;
    size_t bound = SIZE_MAX;

    // Writes the potential of `from`, carried along the arc.
    void carry(int from, Arc arc, uint64_t* __restrict out) const {
        const uint64_t *a = &potentials[from * words], *b = &labels[arc.edge * words];
        if (modulus == 2)
            for (size_t w = 0; w < words; w++) out[w] = a[w] ^ b[w];
        else
            for (size_t w = 0; w < words; w++) {
                uint64_t sum = a[w] + (arc.forward ? b[w] : modulus - b[w]);
                out[w] = std::min(sum, sum - modulus);
            }
    }

    // A breadth-first tree from the root. Calls closing(vertex, arc) for the other arcs with a nonzero walk.
    template <class Closing>
    void explore(int root, size_t& reach, Meter& meter, Closing closing) {
        uint64_t sum[BLOCK_WORDS];
        queue.assign(1, root);
        depth[root] = 0;
        std::fill_n(&potentials[root * words], words, 0);
        for (size_t i = 0; i < queue.size() && 2 * size_t(depth[queue[i]]) + 1 < reach; i++) {
            int vertex = queue[i];
            meter.spend(arcs[vertex].size() * (4 + words));
            for (Arc arc : arcs[vertex]) {
                if (removed[arc.head]) continue;
                if (depth[arc.head] < 0) {
                    depth[arc.head] = depth[vertex] + 1;
                    arrival[arc.head] = {vertex, arc.edge, arc.forward};
                    carry(vertex, arc, &potentials[arc.head * words]);
                    queue.push_back(arc.head);
                } else if (depth[arc.head] >= depth[vertex]) {
                    carry(vertex, arc, sum);
                    if (!std::equal(sum, sum + words, &potentials[arc.head * words])) closing(vertex, arc);
                }
            }
        }
    }

    void record(int from, Arc arc) {
        if (size_t(depth[from] + depth[arc.head] + 1) >= bound) return;
        auto signed_edge = [&](Arc step, bool along) {
            return Entry{step.edge, step.forward == along ? 1 : modulus - 1};
        };
        best = Word{signed_edge(arc, true)};
        for (int to = arc.head; from != to;) {
            bool outward = depth[from] >= depth[to];
            int& end = outward ? from : to;
            best->push_back(signed_edge(arrival[end], outward));
            end = arrival[end].head;
        }
        bound = best->size();
    }

    void search_block(bool exact, Meter& meter) {
        // The label of a cycle is the sum of its edges' closed walks in any spanning forest. So it passes an
        // edge whose walk is nonzero, and one end of each such edge is enough for the roots.
        std::vector<int> roots;
        size_t everywhere = SIZE_MAX;
        std::ranges::fill(removed, false);
        for (size_t start = 0; start < arcs.size(); start++)
            if (depth[start] < 0)
                explore(start, everywhere, meter, [&](int from, Arc arc) { roots.push_back(from), record(from, arc); });
        std::ranges::fill(depth, -1);
        if (!exact) roots.resize(std::min<size_t>(roots.size(), 1));
        for (int root : roots) {
            if (removed[root]) continue;
            explore(root, bound, meter, [&](int from, Arc arc) { record(from, arc); });
            for (int vertex : queue) depth[vertex] = -1;
            removed[root] = true;  // no shorter cycle passes through it
        }
    }

   public:
    std::optional<Word> best;  // each edge with 1 or −1, for along or against its direction

    Cycles(uint64_t q, int vertices, const std::vector<int>& from, const std::vector<int>& to)
        : modulus(q),
          tails(from),
          heads(to),
          arcs(vertices),
          depth(vertices, -1),
          arrival(vertices),
          removed(vertices) {
        for (int e = 0; e < int(tails.size()); e++) {
            arcs[tails[e]].push_back({heads[e], e, true});
            arcs[heads[e]].push_back({tails[e], e, false});
        }
    }

    // Each row gives one label of every edge. Unless `exact`, one root is tried, for a short cycle in linear time.
    void search(const Sparse& rows, bool exact, Meter& meter) {
        size_t packed = modulus == 2 ? 64 : 1;
        for (size_t first = 0; first < rows.size(); first += packed * BLOCK_WORDS) {
            size_t count = std::min(rows.size() - first, packed * BLOCK_WORDS);
            words = (count + packed - 1) / packed;
            labels.assign(tails.size() * words, 0);
            potentials.resize(arcs.size() * words);
            for (size_t i = 0; i < count; i++)
                for (auto [edge, value] : rows[first + i]) labels[edge * words + i / packed] |= value << i % packed;
            search_block(exact, meter);
        }
    }
};

}  // namespace stabcas::search
