// How simulated assessors treat a selectivity that the user has left to them. They estimate it
// while it has age samples, and has been one logistic curve in every year so far. Otherwise they
// take it from their model. So the choice never looks ahead.
#ifndef HALIBUT_ASSESSMENT_CURVE_CHOICE_H
#define HALIBUT_ASSESSMENT_CURVE_CHOICE_H

#include <vector>

#include "assessment/problem.h"

namespace halibut::assessment {

// Whether each sex's selectivity is a logistic curve of age, of any height.
bool is_logistic(const Shape& shape, const double* selectivity);

class CurveChoice {
 public:
  explicit CurveChoice(const Design& design);

  void restart();
  void see(const YearInputs& inputs);
  void note_index(std::size_t source) { seen_[source].has_index = true; }
  void note_ages(std::size_t source) { seen_[design_.sources[source].owner].has_ages = true; }
  // Whether it changed `design`.
  bool revise(Design& design) const;

 private:
  struct Seen {
    double height = 0;  // of the first curve; 0 until there is one
    bool keeps_shape = true;
    bool keeps_height = true;  // which an index needs, since its catchability is constant
    bool differs_by_sex = false;
    bool has_index = false;
    bool has_ages = false;
  };

  const Design& design_;
  std::vector<Seen> seen_;
  Rows first_;  // each source's first curve, with a height of 1
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_CURVE_CHOICE_H
