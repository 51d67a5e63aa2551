// The negative log-likelihood of a problem, and its gradient by a hand-written adjoint.
#ifndef HALIBUT_ASSESSMENT_OBJECTIVE_H
#define HALIBUT_ASSESSMENT_OBJECTIVE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "assessment/problem.h"
#include "kernels/kernels.h"

namespace halibut::assessment {

struct ObjectiveParts {
  double index = 0;
  double ages = 0;
  double recruitment = 0;
  double priors = 0;
  double harvest_cap = 0;
  double catches = 0;

  double total() const { return index + ages + recruitment + priors + harvest_cap + catches; }
};

// Everything that one evaluation computes. A name ending in `_slope` is the derivative of the
// objective with respect to the quantity named.
struct Evaluation {
  explicit Evaluation(const Problem& problem);

  ObjectiveParts parts;
  double r0 = 0;
  double initial_rate = 0;
  Values multipliers;          // exp(deviation - adjustment), at each deviation's position
  std::size_t free_years = 0;  // the first years, whose rates are parameters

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
  Rows escape;        // Pope's 1 - U, or Baranov's exp(-Z)
  Rows log_survival;  // these two only where something is seen within the year
  Rows spawning_survival;
  Rows log_survival_slope;
  Rows mean_alive;  // Baranov's (1 - exp(-Z)) / Z
  Rows mean_time;   // when its catch is taken, on average: d ln(mean_alive) / d ln(survival)
  std::vector<char> capped;
  std::vector<double> spawning_biomass;
  std::vector<double> log_spawning_slope;
  std::vector<double> recruits;
  std::vector<double> elasticity;      // of the recruits to their parents
  std::vector<double> rates;           // by fleet, then year
  std::vector<double> per_biomass;     // 1 / the catch at a rate of 1, likewise
  std::vector<double> catch_residual;  // ln(fitted / given), likewise

  Rows visit_survival;     // a row for each visit after the start of a year
  Values predicted_index;  // before catchability
  Values index_residual;
  Rows expected;        // numbers, a row for each sample; the gradient overwrites it
  Values per_expected;  // 1 / the row's sum
  Values mean_ratio;
  Values lane_sums;  // a vector for each observation, before its lanes are added

  // Baranov's equation in one year: a row or value for each fleet, or for each pair of them.
  Rows fleet_selectivity;
  Rows fleet_biomass;  // numbers * selectivity * weight
  std::vector<double> exposed;
  std::vector<double> wanted;
  std::vector<double> step;
  std::vector<double> pairs;

  Rows ones;
  Rows ages;  // each cell's age
  Rows scratch;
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
    return evaluate(point, gradient, true, problem_.years());
  }
  // Spares the logarithms of the age samples, a third of the work. False at an impossible point.
  bool gradient_only(const double* point, double* gradient) {
    return std::isfinite(evaluate(point, gradient, false, problem_.years()));
  }
  // Whether the stock can give the catches from this year on, exactly and without the cap. Where
  // the rates are parameters, those of these years become the ones that it takes.
  bool follow_catches(double* point, std::size_t first_year);
  // Drops the rates of the last evaluation, from which Baranov's equation is otherwise solved.
  void forget() { std::fill(last_.rates.begin(), last_.rates.end(), 0.0); }

  // Of the last evaluation, by fleet, then year. It differs from the data's where the cap binds, or
  // where the rates are parameters.
  std::vector<double> catch_taken() const;
  // Likewise, the largest sum over fleets of rate * selectivity, in each year.
  void highest_rates(double* result);

  const Problem& problem() const { return problem_; }
  const Kernels& kernels() const { return kernels_; }
  const AssessmentLoops& loops() const { return loops_; }
  const Evaluation& last() const { return last_; }

 private:
  double evaluate(const double* point, double* gradient, bool needs_value, std::size_t free_years);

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

// No cell's selectivity is higher.
inline double highest_selectivity_of(const Problem& problem, const Evaluation& evaluation,
                                     std::size_t source, const YearSchedule& schedule) {
  return problem.design.sources[source].estimated() ? evaluation.highest_selectivity[source]
                                                    : schedule.highest_selectivity[source];
}

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_OBJECTIVE_H
