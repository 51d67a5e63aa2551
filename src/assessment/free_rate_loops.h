// Yearly rates as parameters, with the catches as data. See loops.h.
#ifndef HALIBUT_ASSESSMENT_FREE_RATE_LOOPS_H
#define HALIBUT_ASSESSMENT_FREE_RATE_LOOPS_H

namespace halibut::assessment {
namespace {

inline void read_rates(const Problem& problem, const double* point, std::size_t year,
                       Evaluation& now) {
  const std::size_t fleets = problem.design.shape.fleets;
  const double* log_rate = point + problem.deviation(year);
  for (std::size_t slot = year * fleets; slot < (year + 1) * fleets; ++slot) {
    now.rates[slot] = problem.catches[slot] > 0 ? std::exp(*++log_rate) : 0;
  }
}

// The objective gains (ln(rate E / catch) / sd)^2 / 2, where E is the catch at a rate of 1.
inline void fit_catches(const Problem& problem, Evaluation& now) {
  for (std::size_t slot = 0; slot < now.free_years * problem.design.shape.fleets; ++slot) {
    const double given = problem.catches[slot];
    now.catch_residual[slot] =
        given > 0 ? std::log(now.rates[slot] / (now.per_biomass[slot] * given)) : 0;
    const double miss = now.catch_residual[slot] / problem.design.catch_sd;
    now.parts.catches += miss * miss / 2;
  }
}

// The slope of the log of a fitted catch, and so of ln(rate) and of ln(E).
inline double log_catch_slope(const Problem& problem, const Evaluation& now, std::size_t slot) {
  return now.catch_residual[slot] / (problem.design.catch_sd * problem.design.catch_sd);
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_FREE_RATE_LOOPS_H
