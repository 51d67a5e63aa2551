#include "assessment/curve_choice.h"

#include <algorithm>
#include <cmath>

namespace halibut::assessment {
namespace {

// Of a curve's height, at every age.
constexpr double kTolerance = 0.005;

// With s = height / (1 + exp(-(a + b age))), 1 / s[age + 1] is a straight line in 1 / s[age], of
// slope exp(-b). So three ages about the middle of the rise give the whole curve.
bool is_logistic_at_age(const double* curve, std::size_t ages) {
  const double peak = *std::max_element(curve, curve + ages);
  const auto half =
      std::find_if(curve, curve + ages, [peak](double value) { return value >= peak / 2; });
  const std::size_t middle = std::clamp<std::size_t>(half - curve, 1, ages - 2);
  const double before = 1 / curve[middle - 1] - 1 / curve[middle];
  const double after = 1 / curve[middle] - 1 / curve[middle + 1];
  const double ratio = after / before;
  if (!(curve[middle - 1] > 0.001 * peak && before > 0 && ratio > 0 && ratio < 1)) return false;
  const double excess = after / (1 - ratio);  // of 1 / s over 1 / height
  const double least = 1 / curve[middle] - excess;
  if (!(least * peak > 0.5)) return false;  // the ages show too little of the rise
  for (std::size_t age = 0; age < ages; ++age) {
    const double distance = static_cast<double>(age) - static_cast<double>(middle);
    const double fitted = 1 / (least + excess * std::pow(ratio, distance));
    if (!(std::abs(fitted - curve[age]) <= kTolerance * peak)) return false;
  }
  return true;
}

}  // namespace

bool is_logistic(const Shape& shape, const double* selectivity) {
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    if (!is_logistic_at_age(selectivity + shape.cell(sex, 0), shape.ages)) return false;
  }
  return true;
}

CurveChoice::CurveChoice(const Design& design)
    : design_(design), seen_(design.sources.size()), first_(design.sources.size(), design.shape) {}

void CurveChoice::restart() { std::fill(seen_.begin(), seen_.end(), Seen{}); }

void CurveChoice::see(const YearInputs& inputs) {
  const Shape& shape = design_.shape;
  const std::size_t width = shape.width();
  for (std::size_t index = 0; index < seen_.size(); ++index) {
    const Source& source = design_.sources[index];
    if (!source.chooses_curve && !source.chooses_by_sex) continue;
    Seen& seen = seen_[index];
    const double* curve = inputs.selectivity[index];
    const double height = *std::max_element(curve, curve + width);
    if (height == 0) continue;
    if (seen.height == 0) {
      seen.height = height;
      seen.keeps_shape = is_logistic(shape, curve);
      for (std::size_t cell = 0; cell < width; ++cell) first_[index][cell] = curve[cell] / height;
    }
    const double allowed = kTolerance * height;
    seen.keeps_height &= std::abs(height - seen.height) <= allowed;
    for (std::size_t cell = 0; seen.keeps_shape && cell < width; ++cell) {
      seen.keeps_shape = std::abs(curve[cell] - height * first_[index][cell]) <= allowed;
    }
    for (std::size_t age = 0; shape.sexes == 2 && age < shape.ages; ++age) {
      seen.differs_by_sex |= std::abs(curve[age] - curve[shape.cell(1, age)]) > allowed;
    }
  }
}

bool CurveChoice::revise(Design& design) const {
  bool has_changed = false;
  for (Source& source : design.sources) {
    const Seen& seen = seen_[source.owner];
    Source::Curve curve = source.curve;
    if (source.chooses_curve) {
      const bool is_one = seen.height > 0 && seen.keeps_shape;
      const bool can_estimate = is_one && seen.has_ages && (seen.keeps_height || !seen.has_index);
      curve = can_estimate ? Source::Curve::kLogistic : Source::Curve::kGiven;
    }
    const bool by_sex = source.chooses_by_sex
                            ? seen.differs_by_sex && curve != Source::Curve::kGiven
                            : source.by_sex;
    has_changed |= curve != source.curve || by_sex != source.by_sex;
    source.curve = curve;
    source.by_sex = by_sex;
  }
  return has_changed;
}

}  // namespace halibut::assessment
