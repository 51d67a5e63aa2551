// Threads for the core, kept responsive to R.
#ifndef HALIBUT_R_THREADS_H
#define HALIBUT_R_THREADS_H

#include "support/parallel.h"

namespace halibut {

// Told, on R's thread, how many more items are done.
using Progress = std::function<void(std::size_t items)>;

// Works in batches of about a tenth of a second. Between them no task is running, so Ctrl-C and
// `progress` can unwind safely. An exception in a task is thrown again on R's thread.
ParallelFor interruptible_threads(int threads, Progress progress = nullptr);

}  // namespace halibut

#endif  // HALIBUT_R_THREADS_H
