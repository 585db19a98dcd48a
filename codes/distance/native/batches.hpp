// The cluster search modulo 2 with the bound of `Relaxation`, on a batch of clusters at a time.
// Each child starts from its parent's prices, so a few sweeps are enough for it.
#pragma once

#include <array>
#include <memory>

#include "cluster.hpp"
#include "relaxation.hpp"

namespace stabcas::search {

class Batches {
   public:
    static constexpr int MAX_LIMIT = 96, MAX_EDGES = 32'000;

    static bool can_search(const Letters& letters, int limit) {
        auto is_sparse = [](const auto& line) { return line.size() <= Relaxation::MAX_DEGREE; };
        return letters.problem.ring.modulus == 2 && limit <= MAX_LIMIT && letters.edges + letters.count <= MAX_EDGES &&
               letters.menders.size() <= MAX_EDGES && std::ranges::all_of(letters.menders, is_sparse) &&
               std::ranges::all_of(letters.syndromes, is_sparse);
    }

    Batches(const Letters& given, int most, int vector_bits)
        : letters(given), limit(most), machine(instructions(vector_bits)) {
        graph.letters = letters.count, graph.checks = letters.menders.size();
        graph.starts.push_back(0);
        for (const auto& members : letters.menders) {
            graph.members.insert(graph.members.end(), members.begin(), members.end());
            graph.starts.push_back(graph.members.size());
        }
        for (const Word& syndrome : letters.syndromes) degree = std::max<int>(degree, syndrome.size());
        graph.highest_price = std::min(5 * Relaxation::UNIT / 2, Relaxation::MOST_CHARGED / degree);
        sweeps = letters.edges > LIGHT_CHECK * letters.menders.size() ? SWEEPS_IF_HEAVY : SWEEPS_IF_LIGHT;
        scratch.resize(letters.count + graph.state_size());
        filling = blank();
    }

    // Queues the search for the completions of a cluster. Its knapsacks must stay as they are until that is done.
    void add(const Cluster& cluster, NodeNumber node) {
        if (!filling->count && full.empty()) knapsacks = &cluster.knapsacks, room = knapsacks->capacity;
        int lane = filling->count++;
        std::vector<Lanes>& state = filling->state;
        for (Lanes& entry : state) entry.at[lane] = 0;
        for (int q = 0; q < letters.count; q++)
            state[q].at[lane] = Relaxation::UNIT + !cluster.is_open[q] * Relaxation::CLOSED;
        for (int check : cluster.violated) state[letters.count + check].at[lane] = -1;
        filling->paths[lane] = {int(cluster.chosen.size()), int(cluster.violated.size()), node, {}};
        std::ranges::copy(cluster.chosen, filling->paths[lane].letters.begin());
        if (filling->count == LANES) full.push_back(std::exchange(filling, blank()));
    }

    // Searches what is queued or, unless `all`, as much of it as fills whole batches.
    std::optional<Word> drain(bool all, Meter& meter) {
        while (!full.empty() || (all && filling->count)) {
            std::unique_ptr<Batch> batch;
            if (full.empty())
                batch = std::exchange(filling, blank());
            else
                batch = std::move(full.back()), full.pop_back();
            int left[LANES] = {};
            for (int lane = 0; lane < batch->count; lane++) left[lane] = limit - batch->paths[lane].size;
            Relaxation::Verdict verdict;
            machine.judge(graph, batch->state.data(), left, sweeps, verdict, scratch.data());
            meter.nodes += batch->count;
            meter.spend(4 * graph.state_size() * (sweeps + 2));
            if (auto found = expand(*batch, verdict, meter.recorder)) return found;
            spare.push_back(std::move(batch));
        }
        return std::nullopt;
    }

   private:
    // With heavier checks, the last sweeps save fewer nodes than they cost.
    static constexpr int LIGHT_CHECK = 6, SWEEPS_IF_LIGHT = 10, SWEEPS_IF_HEAVY = 8;
    struct Path {
        int size, violated;
        NodeNumber node;
        std::array<int16_t, MAX_LIMIT> letters;
    };
    struct Batch {
        int count = 0;
        std::vector<Lanes> state;
        std::array<Path, LANES> paths;
    };
    // The letters of `closing` in [elders, chosen) are a child's elder siblings, and in [begin, end) its own closures.
    struct Child {
        int lane, elders, chosen, violated, begin, end;
        NodeNumber node;
    };
    const Letters& letters;
    int limit, sweeps, degree = 1;
    Instructions machine;
    Relaxation graph;
    std::vector<Lanes> scratch;
    const Knapsacks* knapsacks = nullptr;
    std::vector<int> room, closing;
    std::vector<Child> children;
    std::unique_ptr<Batch> filling;
    std::vector<std::unique_ptr<Batch>> full, spare;

    std::unique_ptr<Batch> blank() {
        if (spare.empty()) spare.push_back(std::make_unique<Batch>()), spare.back()->state.resize(graph.state_size());
        auto batch = std::move(spare.back());
        spare.pop_back();
        batch->count = 0;
        return batch;
    }

    static bool is_open(int16_t cost) { return cost <= Relaxation::CLOSED / 2; }

    void fill_knapsacks(const Path& path, int sign) {
        for (int i = 0; i < path.size; i++)
            for (auto [k, size] : knapsacks->holders[path.letters[i]]) room[k] -= sign * size;
    }

    // Lists the children of one cluster, the likeliest first. Returns one that is a solution.
    std::optional<Word> list_children(const Batch& batch, int lane, int check, Recorder* recorder) {
        const Path& path = batch.paths[lane];
        auto cost = [&](int letter) { return batch.state[letter].at[lane]; };
        int elders = closing.size();
        for (int letter : letters.menders[check])
            if (is_open(cost(letter))) closing.push_back(letter);
        int last = closing.size();
        std::sort(closing.begin() + elders, closing.end(),
                  [&](int a, int b) { return std::pair(cost(a), a) < std::pair(cost(b), b); });
        NodeNumber first = 0;
        if (recorder) {
            recorder->branch(path.node, check, std::span(closing).subspan(elders), true);
            first = recorder->owe(last - elders);
            uint8_t* mask = recorder->mask(letters.count);
            for (int letter = 0; letter < letters.count; letter++) mask[letter / 8] |= !is_open(cost(letter)) << letter % 8;
        }
        if (elders == last) return std::nullopt;
        fill_knapsacks(path, 1);
        for (int i = elders; i < last; i++) {
            int letter = closing[i], violated = path.violated, begin = closing.size();
            for (auto entry : letters.syndromes[letter])
                violated += batch.state[letters.count + entry.index].at[lane] ? -1 : 1;
            bool is_hopeless = violated > degree * (limit - path.size - 1);
            if (recorder && (is_hopeless || !violated)) recorder->end(first + i - elders);
            if (is_hopeless) continue;
            if (!violated) {
                std::vector<int> chosen(path.letters.begin(), path.letters.begin() + path.size);
                chosen.push_back(letter);
                if (Word word = letters.word(chosen); letters.problem.is_labelled(word)) return word;
                continue;
            }
            for (int other = 0; other < letters.per_site; other++)
                closing.push_back(letters.site(letter) * letters.per_site + other);
            for (auto [k, size] : knapsacks->holders[letter])
                if (room[k] - size < knapsacks->largest[k])
                    for (auto item : knapsacks->items[k]) {
                        if (item.size <= room[k] - size) break;
                        closing.push_back(item.index);
                    }
            children.push_back({lane, elders, i, violated, begin, int(closing.size()), first + i - elders});
        }
        fill_knapsacks(path, -1);
        return std::nullopt;
    }

    // Turns a copy of the parent, in the next lane of `filling`, into the child.
    void settle(const Child& child, const Path& parent) {
        int lane = filling->count++, letter = closing[child.chosen];
        Lanes* state = filling->state.data();
        for (auto [begin, end] : {std::pair(child.elders, child.chosen), std::pair(child.begin, child.end)})
            for (int i = begin; i < end; i++) {
                int16_t& cost = state[closing[i]].at[lane];
                cost += is_open(cost) * Relaxation::CLOSED;
            }
        for (auto entry : letters.syndromes[letter]) state[letters.count + entry.index].at[lane] ^= -1;
        Path& path = filling->paths[lane] = parent;
        path.letters[path.size++] = letter;
        path.violated = child.violated, path.node = child.node;
    }

    // A check charges its price to each letter outside its set F, and minus that to each letter in F.
    void record_prices(const Batch& batch, Recorder& recorder) const {
        size_t column_count = graph.checks;
        for (const auto& members : letters.menders) column_count += (members.size() + 7) / 8;
        recorder.flush_if_full();
        uint8_t* prices = recorder.prices(column_count, batch.count, LANES);
        uint8_t* sets = prices + graph.checks * Recorder::MAX_PRICED;
        const Lanes* charges = &batch.state[graph.letters + graph.checks];
        for (int c = 0; c < graph.checks; c++, prices += Recorder::MAX_PRICED) {
            int start = graph.starts[c], end = graph.starts[c + 1];
            uint8_t column[LANES] = {};
            if (start < end)
                for (int lane = 0; lane < LANES; lane++) column[lane] = std::abs(charges[start].at[lane]);
            std::memcpy(prices, column, LANES);
            for (; start < end; start += 8, sets += Recorder::MAX_PRICED) {
                uint16_t bits[LANES] = {};
                for (int e = std::min(end, start + 8) - 1; e >= start; e--)
                    for (int lane = 0; lane < LANES; lane++) bits[lane] = 2 * bits[lane] + (charges[e].at[lane] < 0);
                std::copy_n(bits, LANES, sets);
            }
        }
    }

    std::optional<Word> expand(const Batch& batch, const Relaxation::Verdict& verdict, Recorder* recorder) {
        children.clear(), closing.clear();
        if (recorder) record_prices(batch, *recorder);
        for (int lane = 0; lane < batch.count; lane++) {
            if (verdict.slack.at[lane] >= 0) {
                if (auto found = list_children(batch, lane, verdict.branch.at[lane], recorder)) return found;
            } else if (recorder) {
                recorder->end(batch.paths[lane].node, true);
            }
        }
        for (size_t next = 0; next < children.size();) {
            int first = filling->count, last = std::min<int>(LANES, first + children.size() - next);
            Lanes sources{};
            for (int lane = first; lane < last; lane++) sources.at[lane] = children[next + lane - first].lane;
            machine.copy(batch.state.data(), filling->state.data(), graph.state_size(), sources, first, last);
            for (; filling->count < last; next++) settle(children[next], batch.paths[children[next].lane]);
            if (last == LANES) full.push_back(std::exchange(filling, blank()));
        }
        return std::nullopt;
    }
};

}  // namespace stabcas::search
