// The cluster search: grow a word from one letter, always mending a violated check.
// The top of its tree is cut into parts, in the tree's order.
#pragma once

#include "batches.hpp"

namespace stabcas::search {

// The prunings that pay only in a large search.
struct Prunings {
    bool images, relaxation;
    int vector_bits;
};

class ClusterSearch : public Search {
    // A node of the tree's top. Its solutions hold its letter and its ancestors', and no elder sibling of these.
    struct Node {
        int parent, letter, first_child = 0, children = 0;
        int check = -1, part = -1;  // the check that it branches on, or else the part that it is, if any
    };
    static constexpr int MAX_FORBIDDEN_SIZE = 6;
    Letters letters;
    int limit;
    Prunings prunings;
    std::vector<Node> nodes;  // the roots come first
    std::vector<int> leaves;

    std::vector<int> path_to(int node) const {
        std::vector<int> path;
        for (; node >= 0; node = nodes[node].parent) path.push_back(node);
        std::ranges::reverse(path);
        return path;
    }

    // One root for each orbit. If the first orbit that a best solution meets is this one, then an image of
    // it holds the root, and meets no earlier orbit either. `passed` counts the orbits closed so far.
    void close_orbits(Cluster& cluster, int& passed, int root) const {
        for (; passed < root; passed++)
            for (int letter : letters.roots[passed]) cluster.close(letter);
    }

    // Takes the cluster to a node, unless that is empty.
    bool follow(Cluster& cluster, const std::vector<int>& path) const {
        for (int node : path) {
            if (int parent = nodes[node].parent; parent >= 0)
                for (int elder = nodes[parent].first_child; elder < node; elder++) cluster.close(nodes[elder].letter);
            if (!cluster.is_open[nodes[node].letter]) return false;
            cluster.choose(nodes[node].letter);
        }
        return true;
    }

    // Images of finished branches. Of all best solutions take one in the earliest part. If it held an image of
    // (some first letters of its path, and an elder sibling of the next), then the inverse image of it would
    // be a best solution that holds those letters themselves, and so lies in an earlier part.
    void forbid_elders(Cluster& cluster, const std::vector<int>& path, Meter& meter) const {
        cluster.knapsacks.truncate(letters.halves.items.size());
        std::vector<int> prefix;
        for (size_t depth = 1; depth < std::min<size_t>(path.size(), MAX_FORBIDDEN_SIZE); depth++) {
            const Node& parent = nodes[path[depth - 1]];
            prefix.push_back(parent.letter);
            for (int elder = parent.first_child; elder < path[depth]; elder++) {
                prefix.push_back(nodes[elder].letter);
                letters.forbid_images(prefix, cluster.knapsacks, meter);
                prefix.pop_back();
            }
        }
        cluster.refill();
    }

    // Expands the nodes that are guessed to be the largest, until each is a small share of the whole.
    void split(size_t pieces, Meter& meter) {
        std::vector<uint64_t> shares;
        uint64_t rest = letters.count;
        for (const auto& orbit : letters.roots) {
            nodes.push_back({-1, orbit[0]});
            uint64_t open = 1 + 1024 * rest / letters.count;
            shares.push_back(open * open * open * open);
            rest -= orbit.size();
        }
        uint64_t small = std::reduce(shares.begin(), shares.end()) / pieces;
        Cluster cluster(letters, limit);
        for (int root = 0, passed = 0; root < int(letters.roots.size()); root++) {
            close_orbits(cluster, passed, root);
            Cluster::Mark start = cluster.mark();
            if (cluster.is_open[nodes[root].letter]) expand(cluster, root, shares[root], small, meter);
            cluster.undo(start);
        }
    }

    void make_part(int node) {
        nodes[node].part = leaves.size();
        leaves.push_back(node);
    }

    void record(const Node& node, NodeNumber number, size_t jobs, Recorder& recorder) const {
        recorder.flush_if_full();
        if (node.part >= 0) return recorder.part(number, node.part % jobs);
        if (node.check < 0) return recorder.end(number);
        std::vector<int> next;
        for (int i = 0; i < node.children; i++) next.push_back(nodes[node.first_child + i].letter);
        recorder.branch(number, node.check, next);
        NodeNumber first = recorder.owe(next.size());
        for (int i = 0; i < node.children; i++) record(nodes[node.first_child + i], first + i, jobs, recorder);
    }

    void expand(Cluster& cluster, int node, uint64_t share, uint64_t small, Meter& meter) {
        if (share <= small) return make_part(node), cluster.close(nodes[node].letter);
        Cluster::Mark before = cluster.mark();
        cluster.choose(nodes[node].letter);
        std::vector<int> next;
        if (cluster.violated.empty())
            make_part(node);
        else
            nodes[node].check = cluster.branches(next, meter);
        int first = nodes[node].first_child = nodes.size(), count = nodes[node].children = next.size();
        for (int letter : next) nodes.push_back({node, letter});
        for (int i = 0; i < count; i++)
            expand(cluster, first + i, share / (count * (count + 1) / 2 + 1) * (count - i), small, meter);
        cluster.undo(before);
        cluster.close(nodes[node].letter);
    }

   public:
    ClusterSearch(const Problem& problem, const std::vector<Permutation>& symmetries, int most, size_t pieces,
                  Prunings wanted, Meter& meter)
        : letters(problem, symmetries, most), limit(most), prunings(wanted) {
        prunings.relaxation &= Batches::can_search(letters, limit);
        split(pieces, meter);
    }

    size_t parts() const override { return leaves.size(); }

    uint64_t digest() const override {
        uint64_t sum = mix(prunings.images, prunings.relaxation);
        for (const Node& node : nodes) sum = mix(mix(sum, node.parent), node.letter);
        for (int leaf : leaves) sum = mix(sum, leaf);
        return sum;
    }

    Outline record_top(size_t jobs, Meter& meter) const override {
        Outline outline{{}, letters.costs, prunings.images ? MAX_FORBIDDEN_SIZE : 0};
        meter.recorder->owe(letters.roots.size());
        for (size_t root = 0; root < letters.roots.size(); root++) {
            outline.roots.push_back(nodes[root].letter);
            record(nodes[root], root, jobs, *meter.recorder);
        }
        return outline;
    }

    std::optional<Word> run(const std::vector<size_t>& which, Meter& meter) const override {
        Cluster cluster(letters, limit);
        std::optional<Batches> batches;
        if (prunings.relaxation) batches.emplace(letters, limit, prunings.vector_bits);
        int passed = 0;
        NodeNumber next = meter.recorder ? meter.recorder->owe(which.size()) : 0;
        for (size_t part : which) {
            NodeNumber node = next++;
            std::vector<int> path = path_to(leaves[part]);
            close_orbits(cluster, passed, path[0]);
            bool has_own_knapsacks = prunings.images && !letters.symmetries.empty();
            if (has_own_knapsacks) forbid_elders(cluster, path, meter);
            Cluster::Mark start = cluster.mark();
            if (!follow(cluster, path)) {
                if (meter.recorder) meter.recorder->end(node);
            } else if (batches && !cluster.violated.empty()) {
                batches->add(cluster, node);
            } else if (auto found = cluster.complete(node, meter)) {
                return found;
            }
            cluster.undo(start);
            if (batches)
                if (auto found = batches->drain(has_own_knapsacks || part == which.back(), meter)) return found;
        }
        return std::nullopt;
    }
};

}  // namespace stabcas::search
