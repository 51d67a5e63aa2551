// Two lanes: SSE2 on x86-64, NEON on ARM, and plain arithmetic elsewhere.
#include "kernels/kernels.h"

#define HALIBUT_LANES 2
#include "kernels/vector_loops.h"

const halibut::Kernels halibut::kPortableKernels = vector_kernels("portable");
