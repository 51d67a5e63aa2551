// Two lanes: SSE2 on x86-64, NEON on ARM, and plain arithmetic elsewhere.
#include <cmath>
#include <utility>

#include "assessment/objective.h"
#include "dynamics/m_matrix.h"

#define HALIBUT_LANES 2
#include "assessment/loops.h"

const halibut::assessment::AssessmentLoops halibut::assessment::kPortableLoops = vector_loops();
