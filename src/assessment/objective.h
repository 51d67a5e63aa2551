// The negative log-likelihood of a problem, and its gradient by a hand-written adjoint.
#ifndef HALIBUT_ASSESSMENT_OBJECTIVE_H
#define HALIBUT_ASSESSMENT_OBJECTIVE_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "assessment/problem.h"
#include "kernels/kernels.h"

namespace halibut::assessment {

using Values = std::vector<double, CacheLineAllocator<double>>;

// Room for `count` values that are read and written in whole vectors.
constexpr std::size_t padded(std::size_t count) {
  return (count + kWidestVector - 1) / kWidestVector * kWidestVector;
}

struct ObjectiveParts {
  double index = 0;
  double ages = 0;
  double recruitment = 0;
  double priors = 0;
  double harvest_cap = 0;

  double total() const { return index + ages + recruitment + priors + harvest_cap; }
};

// Everything that one evaluation computes. A name ending in `_slope` is the derivative of the
// objective with respect to the quantity named.
struct Evaluation {
  explicit Evaluation(const Problem& problem);

  ObjectiveParts parts;
  double r0 = 0;
  double initial_rate = 0;
  Values multipliers;  // exp(deviation - sigma^2 / 2), at each deviation's position

  // A row or value for each source. Given selectivity stays in the problem's schedules.
  Rows selectivity;
  Rows selectivity_slope;
  Rows rising;  // the two limbs of the curve
  Rows falling;
  std::vector<double> highest_selectivity;
  std::vector<double> log_catchability;
  std::vector<double> index_precision;

  // A row or value for each year. Numbers go on to the start of the next, less its recruits.
  Rows numbers;
  Rows numbers_slope;
  Rows escape;        // 1 - U
  Rows log_survival;  // these three only where something happens within the year
  Rows log_survival_slope;
  Rows spawning_survival;
  std::vector<char> capped;
  std::vector<double> spawning_biomass;
  std::vector<double> log_spawning_slope;
  std::vector<double> recruits;
  std::vector<double> elasticity;   // of the recruits to their parents
  std::vector<double> rates;        // by fleet, then year
  std::vector<double> per_biomass;  // 1 / exploitable biomass, likewise

  Rows visit_survival;     // a row for each visit after the start of a year
  Values predicted_index;  // before catchability
  Values index_residual;
  Rows expected;        // numbers, a row for each sample; the gradient overwrites it
  Values per_expected;  // 1 / the row's sum
  Values mean_ratio;
  Values lane_sums;  // a vector for each observation, before its lanes are added

  Rows ones;
  Rows ages;  // each cell's age
  Rows scratch;
  bool within_year = false;
};

// The loops, in one version for each kind of processor.
struct AssessmentLoops {
  // The objective at `point`; not finite where the point is impossible. `gradient` may be null.
  // Without `needs_value` the result tells only whether the point is possible.
  double (*evaluate)(const Problem& problem, const double* point, Evaluation& evaluation,
                     double* gradient, bool needs_value);
  // matrix += a b' + b a', and then product = matrix * values. The rows lie `stride` apart.
  void (*update_and_multiply)(double* matrix, std::size_t size, std::size_t stride, const double* a,
                              const double* b, const double* values, double* product);
};

extern const AssessmentLoops kPortableLoops;
#ifdef HALIBUT_X86_KERNELS
extern const AssessmentLoops kAvx2Loops;
extern const AssessmentLoops kAvx512Loops;
#endif

// A problem with the room to evaluate it. Points and gradients have padded(size) values.
class Objective {
 public:
  Objective(const Problem& problem, const Kernels& kernels);

  double operator()(const double* point, double* gradient) {
    return loops_.evaluate(problem_, point, last_, gradient, true);
  }
  // Spares the logarithms of the age samples, a third of the work. False at an impossible point.
  bool gradient_only(const double* point, double* gradient) {
    return std::isfinite(loops_.evaluate(problem_, point, last_, gradient, false));
  }

  // Of the last evaluation, by fleet, then year. It is less than the data's where the cap binds.
  std::vector<double> catch_taken() const;

  const Problem& problem() const { return problem_; }
  const Kernels& kernels() const { return kernels_; }
  const AssessmentLoops& loops() const { return loops_; }
  const Evaluation& last() const { return last_; }

 private:
  const Problem& problem_;
  const Kernels& kernels_;
  const AssessmentLoops& loops_;
  Evaluation last_;
};

inline const double* selectivity_of(const Problem& problem, const Evaluation& evaluation,
                                    std::size_t source, const YearSchedule& schedule) {
  return problem.design.sources[source].estimated() ? evaluation.selectivity[source]
                                                    : schedule.selectivity[source];
}

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_OBJECTIVE_H
