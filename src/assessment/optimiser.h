// Quasi-Newton (BFGS) minimisation that can carry its estimates and curvature to next year's data.
#ifndef HALIBUT_ASSESSMENT_OPTIMISER_H
#define HALIBUT_ASSESSMENT_OPTIMISER_H

#include <cstddef>
#include <functional>

#include "assessment/objective.h"

namespace halibut::assessment {

// Where a search stands. Values beyond `size` are 0.
struct Search {
  Search() = default;
  explicit Search(const Problem& problem);

  std::size_t size = 0;
  std::size_t years = 0;
  std::size_t stride = 0;
  Values point;
  Values inverse_hessian;  // rows lie `stride` apart
  Values rough_curvature;  // the problem's, when the search last saw it
  Values adjustment;       // likewise
};

// Convergence is judged by the gradient g. A search ends when g' H^-1 g is below its tolerance,
// which is the squared distance to the minimum in standard errors.
class Optimiser {
 public:
  struct Effort {
    int starts;
    int rounds;  // for each start: a descent, and then the true Hessian
    int steps;   // for each round
    double tolerance;
  };

  // `pause` is called often, and may throw to end the search.
  explicit Optimiser(Objective& objective, std::function<void()> pause = nullptr);

  // Puts the search at Problem::starting_point(), or at a larger stock if that one cannot give the
  // catches. It has the rough curvature.
  void start_at(double catch_multiple);

  // Each returns whether it converged, and leaves the objective evaluated at the search's point.
  // From the standard starting points; a converged search holds the true inverse Hessian.
  bool fit(const Effort& effort);
  // From the search's point alone.
  bool refine(const Effort& effort);
  // From the search's point and curvature, after the problem has gained data. Once the point
  // `is_near` the minimum the gradients alone guide the search, and value() is not kept.
  bool refit(int steps, double tolerance, bool is_near);

  // False if the search's point is impossible.
  bool evaluate_here();

  // Whether the data hold log r0 as firmly as a cold start supposes. If not, its search can stop
  // where it began.
  bool is_scale_firm();

  Search& search() { return search_; }
  const Search& search() const { return search_; }
  double value() const { return value_; }
  const Values& gradient() const { return gradient_; }
  int evaluations() const { return evaluations_; }
  int starts_tried() const { return starts_tried_; }
  int starts_agreeing() const { return starts_agreeing_; }

 private:
  double evaluate(const Values& point, Values& gradient);
  void follow_problem();
  bool descend(int steps, double tolerance);
  double search_line(double slope);
  bool take_true_curvature();
  bool difference_gradient(std::size_t index, double step, double* column);

  Objective& objective_;
  std::function<void()> pause_;
  Search search_;
  Search best_;
  bool uses_values_ = true;
  double value_ = 0;
  double trial_value_ = 0;
  Values gradient_;
  Values trial_;
  Values trial_gradient_;
  Values direction_;  // H^-1 g, so a step goes against it
  Values product_;
  Values update_a_;  // the inverse Hessian is still to gain a b' + b a'
  Values update_b_;
  int evaluations_ = 0;
  int starts_tried_ = 0;
  int starts_agreeing_ = 0;
};

// A start with too few fish meets the harvest cap, where the search can stall.
constexpr double kUsualCatchMultiple = 40;

// Decades of heavy fishing make the stock a violent function of its parameters when every catch
// must be taken exactly. So where Optimiser::fit() fails, this makes the rates parameters, and fits
// again. `problem` is the optimiser's.
bool fit_or_free_rates(Problem& problem, Optimiser& optimiser, const Optimiser::Effort& effort);

// Problem::settle() judges from the data alone how well each deviation is known. After a fit with
// the true Hessian, this takes the variances from that instead, and refits until they agree.
void follow_variances(Problem& problem, Optimiser& optimiser, const Optimiser::Effort& effort);

// For a fit that stands alone.
constexpr Optimiser::Effort kThoroughEffort{4, 12, 300, 1e-10};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_OPTIMISER_H
