// RcppParallel, read as a system header: its version 5.1.6 derives from std::iterator, which C++17
// deprecates, and that warning is not ours to mend.
#ifndef HALIBUT_R_PARALLEL_LIBRARY_H
#define HALIBUT_R_PARALLEL_LIBRARY_H

#pragma GCC system_header
#include <RcppParallel.h>

#endif  // HALIBUT_R_PARALLEL_LIBRARY_H
