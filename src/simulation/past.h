// A model's years before the run.
#ifndef HALIBUT_SIMULATION_PAST_H
#define HALIBUT_SIMULATION_PAST_H

#include <vector>

#include "dynamics/model.h"

namespace halibut {

struct PastInputs {
  Calendar calendar;
  double max_f;
};

// Takes the model from its starting state through the past, and starts it where that ends. A model
// without relative rates gets those of the last year. Only an assessment needs `every_year` kept.
void live_through_past(Model& model, const PastInputs& inputs, bool every_year = true);

// For a model that starts unfished: puts the calendar's first recruits in place of the unfished
// ones.
void enter_first_recruits(Model& model, const Calendar& calendar);

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_PAST_H
