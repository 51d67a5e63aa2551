// How the core asks for threads without knowing who provides them.
#ifndef HALIBUT_SUPPORT_PARALLEL_H
#define HALIBUT_SUPPORT_PARALLEL_H

#include <cstddef>
#include <functional>

namespace halibut {

// Does the items from `begin` up to, but not including, `end`.
using RangeTask = std::function<void(std::size_t begin, std::size_t end)>;

// Runs a task over disjoint ranges that cover `count` items, in any order and on any threads.
// It may throw between ranges, to stop the job.
using ParallelFor = std::function<void(std::size_t count, const RangeTask& task)>;

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_PARALLEL_H
