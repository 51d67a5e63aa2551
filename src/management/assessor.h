// Step 2, assess: what managers take the stock to be.
#ifndef HALIBUT_MANAGEMENT_ASSESSOR_H
#define HALIBUT_MANAGEMENT_ASSESSOR_H

#include <functional>
#include <memory>
#include <vector>

#include "management/surveys.h"

namespace halibut {

// The stock on which rules solve for catches: `numbers` times `scale`. Its model has the true
// one's fleets, and either its areas or all of them pooled. Its shape may not change within a run.
// A control rule also reads the model's `benchmark_period` and `relative_rates`.
struct BelievedStock {
  const Model* model = nullptr;
  const Period* period = nullptr;
  const Schedule* schedule = nullptr;
  const Rows* numbers = nullptr;
  double scale = 1;
  bool is_new_model = true;  // whether the model's values differ from those of the last estimate
};

// Biomass is at the start of the year.
struct Estimate {
  std::vector<double> spawning_biomass;     // by area of the true model
  std::vector<double> exploitable_biomass;  // by area, for the directed fleet
  double total_spawning_biomass = kNone;
  double total_exploitable_biomass = kNone;
  double unfished = kNone;
  double dynamic_unfished = kNone;
  BelievedStock stock;  // valid only in the year of the estimate
};

// One replicate's assessment. Each year its steps are called in this order.
class Assessor {
 public:
  virtual ~Assessor() = default;
  virtual void start(const Beginning& beginning) = 0;
  // `is_due` is false in the years between assessments.
  virtual void observe(const StockView& /*stock*/, bool /*is_due*/) {}
  // True if it renewed `estimate`. Otherwise, as when none is due or a fit fails, the last advice
  // stands.
  virtual bool assess(const StockView& stock, const Indices& indices, bool is_due,
                      Estimate& estimate, double* record) = 0;
  virtual void close(const Outcome& /*outcome*/) {}
};

struct AssessmentMethod {
  std::function<std::unique_ptr<Assessor>()> make;
  Consultation after_observing;  // for a fit outside the engine; see LoopManager::assessor()
  bool holds_data = false;       // whether each assessor keeps years of data, and so is large
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_ASSESSOR_H
