// Eight lanes. The library headers come before the pragma, so that their inline functions, which
// the linker shares among files, use no instruction that another processor lacks.
#include <cmath>
#include <utility>

#include "assessment/objective.h"
#include "dynamics/m_matrix.h"

#ifdef HALIBUT_X86_KERNELS
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx2,fma")
#endif

#define HALIBUT_LANES 8
#include "assessment/loops.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const halibut::assessment::AssessmentLoops halibut::assessment::kAvx512Loops = vector_loops();
#endif
