// Isomorphisms of coloured graphs, by refining colours and singling out vertices. This is a heuristic with a
// bounded effort: what it returns has been checked edge by edge, and it may miss some.
#pragma once

#include <bit>

#include "problem.hpp"

namespace stabcas::search {

// The graph of a sparse matrix. Its first vertices are the columns; an entry is the colour of its edge.
class TannerGraph {
    using Colours = std::vector<uint64_t>;
    int columns;
    Sparse edges;
    Meter& meter;
    // The colours after each step of a first descent to where all columns differ, and the cells that it splits.
    struct Step {
        Colours colours;
        uint64_t trace, cell;
        int vertex;
    };
    std::vector<Step> base;

    size_t count_colours(const Colours& colours) const {
        Colours table(std::bit_ceil(2 * colours.size()));
        size_t count = 0;
        for (uint64_t colour : colours) {
            size_t slot = colour & (table.size() - 1);
            while (table[slot] && table[slot] != (colour | 1)) slot = (slot + 1) & (table.size() - 1);
            count += !std::exchange(table[slot], colour | 1);
        }
        return count;
    }

    // Refines until no cell splits, and returns a number that isomorphisms keep.
    uint64_t refine(Colours& colours) const {
        for (size_t before = 0, now; (now = count_colours(colours)) > before; before = now)
            // Rows, then columns: neither kind has an edge within it, so each may change in place.
            for (size_t v = edges.size(); v--;) {
                uint64_t sum = colours[v];
                for (auto [w, value] : edges[v]) sum += mix(colours[w] + value);
                colours[v] = mix(sum);
                meter.spend(6 + 2 * edges[v].size());
            }
        return std::reduce(colours.begin(), colours.end());
    }

    std::vector<int> by_colour(const Colours& colours, int count) const {
        std::vector<int> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](int v) { return colours[v]; });
        meter.spend(50 * count);
        return order;
    }

    // Matches equal colours with the end of the base, and checks that this keeps kinds and edges.
    std::optional<Permutation> matching(const Colours& colours, const Colours& kinds) const {
        std::vector<int> from = by_colour(base.back().colours, edges.size()), to = by_colour(colours, edges.size());
        Permutation image(edges.size());
        for (size_t i = 0; i < from.size(); i++) image[from[i]] = to[i];
        for (size_t v = 0; v < edges.size(); v++) {
            const Word& target = edges[image[v]];
            if (own_kinds[v] != kinds[image[v]] || edges[v].size() != target.size()) return std::nullopt;
            for (auto [w, value] : edges[v]) {
                auto found = std::ranges::lower_bound(target, image[w], {}, &Entry::index);
                if (found == target.end() || found->index != image[w] || found->value != value) return std::nullopt;
            }
        }
        image.resize(columns);
        return image;
    }

    // Follows the base from this depth on, in colours that are not yet refined.
    std::optional<Permutation> descend(Colours colours, size_t depth, const Colours& kinds) const {
        if (refine(colours) != base[depth].trace) return std::nullopt;
        if (depth + 1 == base.size()) return matching(colours, kinds);
        std::vector<int> cell;
        for (int v = 0; v < columns; v++)
            if (colours[v] == base[depth].cell) cell.push_back(v);
        Random{depth}.shuffle(cell);  // the vertices that serve tend to stand together
        for (int v : cell)
            if (auto found = descend(singled_out(colours, v), depth + 1, kinds)) return found;
        return std::nullopt;
    }

    // Also colours each vertex by its shortest paths from this one, which refinement would take many rounds to do.
    Colours singled_out(Colours colours, int vertex) const {
        std::vector<int> distance(edges.size(), -1), queue{vertex};
        distance[vertex] = 0;
        for (size_t i = 0; i < queue.size(); i++) {
            int v = queue[i];
            colours[v] = mix(colours[v], distance[v]);
            for (auto [w, value] : edges[v]) {
                if (distance[w] < 0) distance[w] = distance[v] + 1, queue.push_back(w);
                if (distance[w] > distance[v]) colours[w] += mix(colours[v] + value);
            }
            meter.spend(6 + 2 * edges[v].size());
        }
        return colours;
    }

    // The columns are of one kind, and the rows before and from `cut` of two others.
    Colours kinds_of(size_t cut, bool exchanged) const {
        Colours kinds(edges.size(), mix(1));
        for (size_t v = columns; v < kinds.size(); v++) kinds[v] = mix(2 + ((v - columns < cut) != exchanged));
        return kinds;
    }

    static constexpr size_t MAX_DEPTH = 32;
    size_t cut;
    Colours own_kinds;

   public:
    TannerGraph(const Sparse& rows, int width, size_t first_kind, Meter& counter)
        : columns(width), edges(transposed(rows, width)), meter(counter), cut(first_kind) {
        for (Word& column : edges)
            for (Entry& entry : column) entry.index += columns;
        edges.insert(edges.end(), rows.begin(), rows.end());
        Colours colours = own_kinds = kinds_of(cut, false);
        while (true) {
            uint64_t trace = refine(colours);
            Step& step = base.emplace_back(Step{colours, trace, 0, -1});
            std::vector<int> order = by_colour(colours, columns);
            for (size_t i = 0, j = 0, largest = 1; i < order.size(); i = j) {
                while (j < order.size() && colours[order[j]] == colours[order[i]]) j++;
                if (j - i > largest) largest = j - i, step.vertex = order[i], step.cell = colours[order[i]];
            }
            if (step.vertex < 0 || base.size() == MAX_DEPTH) return;
            colours = singled_out(colours, step.vertex);
        }
    }

    // A permutation of the columns that exchanges the two kinds of row.
    std::optional<Permutation> duality() const {
        Colours kinds = kinds_of(cut, true);
        return descend(kinds, 0, kinds);
    }

    // Appends permutations of the columns that keep each kind of row, as it finds them.
    void automorphisms(std::vector<Permutation>& found) const {
        for (size_t depth = 0; depth + 1 < base.size(); depth++) {
            const Step& step = base[depth];
            std::vector<Permutation> fixing;
            std::vector<int> tried{step.vertex};
            std::vector<bool> known(columns);
            known[step.vertex] = true;
            for (int v = 0; v < columns; v++) {
                if (step.colours[v] != step.cell || known[v]) continue;
                if (auto g = descend(singled_out(step.colours, v), depth + 1, own_kinds))
                    found.push_back(*g), fixing.push_back(*g);
                // Nothing new comes of a vertex in the orbit of one that has been tried.
                known[v] = true, tried.push_back(v);
                for (size_t i = 0; i < tried.size(); i++)
                    for (const auto& g : fixing)
                        if (int w = g[tried[i]]; !known[w]) known[w] = true, tried.push_back(w);
            }
        }
    }
};

}  // namespace stabcas::search
