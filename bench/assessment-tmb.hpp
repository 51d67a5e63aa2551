// The model of ?fit_assessment in TMB, for one fleet, one survey at the start of the year, combined
// sexes, constant biology and an unfished start. bench/assessment.R checks that the two agree.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(catches);
  DATA_VECTOR(index);
  DATA_ARRAY(proportions);  // by age, source and year
  DATA_VECTOR(weight);
  DATA_VECTOR(fecundity);
  DATA_SCALAR(mortality);
  DATA_SCALAR(steepness);
  DATA_SCALAR(sigma);
  DATA_SCALAR(cv);
  DATA_SCALAR(sample_size);
  PARAMETER(log_r0);
  PARAMETER_MATRIX(curves);  // a50 and ln(width), for the fleet and the survey
  PARAMETER_VECTOR(deviations);

  const int ages = weight.size();
  const int years = catches.size();
  const Type r0 = exp(log_r0);
  const Type survival = exp(-mortality);
  Type total = (deviations * deviations).sum() / (2 * sigma * sigma);
  vector<vector<Type>> selectivity(2);
  for (int source = 0; source < 2; ++source) {
    const Type rise = log(19.0) * exp(-curves(1, source));
    selectivity(source).resize(ages);
    for (int age = 0; age < ages; ++age) {
      selectivity(source)(age) = 1 / (1 + exp(rise * (curves(0, source) - Type(age + 1))));
    }
    const Type middle = (curves(0, source) - ages / 4.0) / (ages / 2.0);
    const Type width = curves(1, source) - log(ages / 5.0);
    total += (middle * middle + width * width) / 2;
  }

  vector<Type> numbers(ages);
  for (int age = 0; age < ages; ++age) numbers(age) = r0 * exp(-mortality * age);
  numbers(ages - 1) /= 1 - survival;
  const Type unfished = (numbers * fecundity).sum();
  Type depletion = 1;
  vector<Type> residuals(years);
  for (int year = 0; year < years; ++year) {
    numbers(0) = r0 * 4 * steepness * depletion / (1 - steepness + (5 * steepness - 1) * depletion) *
                 exp(deviations(year) - sigma * sigma / 2);
    depletion = (numbers * fecundity).sum() / unfished;
    Type biomass[2];
    for (int source = 0; source < 2; ++source) {
      const vector<Type> fish = numbers * selectivity(source);
      const Type scale = 1 / fish.sum();
      biomass[source] = (fish * weight).sum();
      for (int age = 0; age < ages; ++age) {
        const Type observed = proportions(age, source, year);
        if (observed == 0) continue;
        total -= sample_size * observed * log((fish(age) * scale + 1e-6) / (observed + 1e-6));
      }
    }
    residuals(year) = log(index(year) / biomass[1]);
    // The harvest cap never binds in the benchmark, and leaving it out favours TMB.
    const Type rate = catches(year) / (biomass[0] * exp(-mortality / 2));
    const vector<Type> left = numbers * survival * (Type(1) - rate * selectivity(0));
    numbers.tail(ages - 1) = left.head(ages - 1);
    numbers(ages - 1) += left(ages - 1);
  }
  residuals -= residuals.mean();
  return total + (residuals * residuals).sum() / (2 * log(1 + cv * cv));
}
