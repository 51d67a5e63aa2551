// The likelihood of indices and age samples, and its adjoint, for any number of lanes. See loops.h.
// Each stage runs over all observations before the next begins, so that the processor
// overlaps them.
#ifndef HALIBUT_ASSESSMENT_DATA_LOOPS_H
#define HALIBUT_ASSESSMENT_DATA_LOOPS_H

namespace halibut::assessment {
namespace {

// Adds the lanes of each observation's sum. False unless all are positive, and far from overflow.
inline bool finish_sums(const Evaluation& now, std::size_t count, double* totals) {
  const double* sums = now.lane_sums.data();
  for (std::size_t index = 0; index < count; ++index)
    totals[index] = sum_lanes(load(sums + index * kLanes));
  for (std::size_t index = 0; index < count; ++index) {
    if (!(totals[index] > 1e-280 && totals[index] < 1e280)) return false;
  }
  return true;
}

// The fish that an observation meets: numbers * alive * selectivity.
struct Encounter {
  std::size_t year;
  std::size_t source;
  double time;  // time * times is d ln(alive) / d ln(survival): 0 if no fishing came before
  const double* times;
  const double* numbers;
  const double* alive;
  const double* selectivity;
};

inline Encounter encounter(const Problem& problem, const Evaluation& now, std::size_t visit) {
  const auto [year, source] = problem.visits[visit];
  const double time = problem.design.sources[source].timing;
  return {year,
          source,
          time,
          now.ones[0],
          now.numbers[year],
          time > 0 ? now.visit_survival[visit] : now.ones[0],
          selectivity_of(problem, now, source, problem.schedule(year))};
}

inline Encounter encounter(const Problem& problem, const Evaluation& now, const AgeSample& sample) {
  if (sample.source >= problem.design.shape.fleets) return encounter(problem, now, sample.visit);
  const YearSchedule& schedule = problem.schedule(sample.year);
  const bool is_baranov = problem.design.is_baranov();
  return {sample.year,
          sample.source,
          is_baranov ? 1.0 : 0.0,
          is_baranov ? now.mean_time[sample.year] : nullptr,
          now.numbers[sample.year],
          is_baranov ? now.mean_alive[sample.year] : schedule.at_catch[0],
          selectivity_of(problem, now, sample.source, schedule)};
}

// `slope_at(cell)` gives the slope of the fish met. A given selectivity needs none of its own.
template <typename Slope>
inline void encounter_adjoint(const Problem& problem, const Encounter met, Slope slope_at,
                              Evaluation& now) {
  const std::size_t width = problem.design.shape.width();
  const bool is_estimated = problem.design.sources[met.source].estimated();
  double* numbers_slope = now.numbers_slope[met.year];
  double* selectivity_slope = now.selectivity_slope[met.source];
  double* log_slope = now.log_survival_slope[met.year];
  for (std::size_t cell = 0; cell < width; cell += kLanes) {
    const Vector each = slope_at(cell) * load(met.alive + cell);
    const Vector selectivity = load(met.selectivity + cell);
    const Vector all = each * load(met.numbers + cell);
    store(numbers_slope + cell, load(numbers_slope + cell) + each * selectivity);
    if (is_estimated) store(selectivity_slope + cell, load(selectivity_slope + cell) + all);
    if (met.time == 0) continue;
    store(log_slope + cell,
          load(log_slope + cell) + met.time * load(met.times + cell) * all * selectivity);
  }
}

inline void set_visits(const Problem& problem, Evaluation& now) {
  if (!problem.sees_within_year) return;
  for (std::size_t visit = 0; visit < problem.visits.size(); ++visit) {
    const auto [year, source] = problem.visits[visit];
    const double time = problem.design.sources[source].timing;
    if (time == 0) continue;
    survival_until(now.log_survival[year], time, problem.design.shape.width(),
                   now.visit_survival[visit]);
  }
}

inline const double* index_weight(const Problem& problem, const Evaluation& now,
                                  const Encounter& met) {
  return problem.design.sources[met.source].in_numbers
             ? now.ones[0]
             : problem.schedule(met.year).inputs.weight[met.source];
}

// r = ln(index / predicted), ln q is the mean of r weighted by precision, and the objective gains
// precision (r - ln q)^2 / 2. A prior on q counts as one more r.
inline bool fit_indices(const Problem& problem, Evaluation& now) {
  const std::vector<Source>& sources = problem.design.sources;
  const std::size_t width = problem.design.shape.width();
  const std::size_t count = problem.indices.size();
  for (std::size_t index = 0; index < count; ++index) {
    const Encounter met = encounter(problem, now, problem.indices[index].visit);
    const double* weight = index_weight(problem, now, met);
    Vector sum{};
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      sum += load(met.numbers + cell) * load(met.alive + cell) *
             (load(met.selectivity + cell) * load(weight + cell));
    }
    store(&now.lane_sums[index * kLanes], sum);
  }
  if (!finish_sums(now, count, now.predicted_index.data())) return false;
  double* residuals = now.index_residual.data();
  for (std::size_t index = 0; index < count; index += kLanes) {
    store(residuals + index, -kLogTwo * binary_logarithm(load(&now.predicted_index[index])));
  }
  for (std::size_t source = 0; source < sources.size(); ++source) {
    now.index_precision[source] = sources[source].catchability_precision;
    now.log_catchability[source] = now.index_precision[source] * sources[source].log_catchability;
  }
  for (std::size_t index = 0; index < count; ++index) {
    const Index& observed = problem.indices[index];
    const std::size_t source = problem.visits[observed.visit].source;
    residuals[index] += observed.log_value;
    now.log_catchability[source] += observed.precision * residuals[index];
    now.index_precision[source] += observed.precision;
  }
  double squares = 0;
  for (std::size_t source = 0; source < sources.size(); ++source) {
    if (now.index_precision[source] > 0)
      now.log_catchability[source] /= now.index_precision[source];
    const double miss = sources[source].log_catchability - now.log_catchability[source];
    squares += sources[source].catchability_precision * miss * miss;
  }
  for (std::size_t index = 0; index < count; ++index) {
    const Index& observed = problem.indices[index];
    residuals[index] -= now.log_catchability[problem.visits[observed.visit].source];
    squares += observed.precision * residuals[index] * residuals[index];
  }
  now.parts.index = squares / 2;
  return true;
}

// The slope of a predicted index. Since ln q minimises the sum, its own change adds nothing.
inline double index_slope(const Problem& problem, const Evaluation& now, std::size_t index) {
  return -problem.indices[index].precision * now.index_residual[index] / now.predicted_index[index];
}

// An index whose fish were also aged goes back with its age sample.
inline void indices_adjoint(const Problem& problem, Evaluation& now) {
  for (std::size_t index = 0; index < problem.indices.size(); ++index) {
    if (problem.indices[index].is_aged) continue;
    const Encounter met = encounter(problem, now, problem.indices[index].visit);
    const double slope = index_slope(problem, now, index);
    const double* weight = index_weight(problem, now, met);
    encounter_adjoint(
        problem, met, [=](std::size_t cell) { return slope * load(weight + cell); }, now);
  }
}

// Brings expected numbers into the sample's own bins.
inline void pool(const Shape& shape, const AgeSample& sample, double* row) {
  const std::size_t half = shape.sex_width();
  if (shape.sexes == 2 && !sample.sexed) add_multiple(row, 1, row + half, half, row);
  for (std::size_t sex = 0; sex < (sample.sexed ? shape.sexes : 1); ++sex, row += half) {
    for (std::size_t age = 0; age < sample.first_age; ++age) {
      row[sample.first_age] += std::exchange(row[age], 0.0);
    }
    for (std::size_t age = sample.last_age + 1; age < shape.ages; ++age) {
      row[sample.last_age] += std::exchange(row[age], 0.0);
    }
  }
}

// Gives every cell the slope of its bin.
inline void pool_adjoint(const Shape& shape, const AgeSample& sample, double* row) {
  const std::size_t half = shape.sex_width();
  for (std::size_t sex = 0; sex < (sample.sexed ? shape.sexes : 1); ++sex) {
    double* ages = row + sex * half;
    for (std::size_t age = 0; age < sample.first_age; ++age) ages[age] = ages[sample.first_age];
    for (std::size_t age = sample.last_age + 1; age < shape.ages; ++age) {
      ages[age] = ages[sample.last_age];
    }
  }
  if (shape.sexes == 1 || sample.sexed) return;
  for (std::size_t cell = 0; cell < half; cell += kLanes)
    store(row + half + cell, load(row + cell));
}

// Each sample's expected numbers in its own bins, and their total.
inline bool expect_ages(const Problem& problem, Evaluation& now) {
  const Shape shape = problem.design.shape;
  const std::size_t width = shape.width();
  const std::size_t count = problem.samples.size();
  for (std::size_t index = 0; index < count; ++index) {
    const Encounter met = encounter(problem, now, problem.samples[index]);
    double* expected = now.expected[index];
    Vector sum{};
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      const Vector fish =
          load(met.numbers + cell) * load(met.alive + cell) * load(met.selectivity + cell);
      store(expected + cell, fish);
      sum += fish;
    }
    store(&now.lane_sums[index * kLanes], sum);
    if (problem.samples[index].is_pooled) pool(shape, problem.samples[index], expected);
  }
  double* totals = now.per_expected.data();
  if (!finish_sums(now, count, totals)) return false;
  for (std::size_t index = 0; index < count; index += kLanes)
    store(totals + index, 1 / load(totals + index));
  return true;
}

inline std::size_t cells_of(const Shape& shape, const AgeSample& sample) {
  return sample.sexed ? shape.width() : shape.sex_width();
}

// The objective gains -sum(count ln((e + c) / (p + c))), for expected and observed proportions e
// and p.
inline void fit_ages(const Problem& problem, Evaluation& now) {
  Vector logarithms{};
  for (std::size_t index = 0; index < problem.samples.size(); ++index) {
    const std::size_t cells = cells_of(problem.design.shape, problem.samples[index]);
    const double scale = now.per_expected[index];
    const double* counts = problem.counts[index];
    const double* expected = now.expected[index];
    for (std::size_t cell = 0; cell < cells; cell += kLanes) {
      logarithms +=
          load(counts + cell) * binary_logarithm(load(expected + cell) * scale + kSmallProportion);
    }
  }
  now.parts.ages = problem.saturated - kLogTwo * sum_lanes(logarithms);
}

// 1 / x to 14 digits, for x within the range of a float: a quick division in single precision, and
// one step of Newton's method.
inline Vector reciprocal(Vector x) {
  using Floats = float __attribute__((vector_size(kLanes * sizeof(float))));
  const Vector rough = __builtin_convertvector(1.0F / __builtin_convertvector(x, Floats), Vector);
  return rough + rough * (1 - x * rough);
}

// Turns each row of `expected` into the ratios count / (e + c), and finds their mean.
inline void set_ratios(const Problem& problem, Evaluation& now) {
  const Shape shape = problem.design.shape;
  const std::size_t count = problem.samples.size();
  for (std::size_t index = 0; index < count; ++index) {
    const std::size_t cells = cells_of(shape, problem.samples[index]);
    const double scale = now.per_expected[index];
    const double* counts = problem.counts[index];
    double* expected = now.expected[index];
    Vector mean{};
    for (std::size_t cell = 0; cell < cells; cell += kLanes) {
      const Vector proportion = load(expected + cell) * scale;
      const Vector ratio = load(counts + cell) * reciprocal(proportion + kSmallProportion);
      mean += ratio * proportion;
      store(expected + cell, ratio);
    }
    store(&now.lane_sums[index * kLanes], mean);
  }
  for (std::size_t index = 0; index < count; ++index)
    now.mean_ratio[index] = sum_lanes(load(&now.lane_sums[index * kLanes]));
}

// The slope of a bin's expected numbers is (mean ratio - its ratio) / their total.
inline void ages_adjoint(const Problem& problem, Evaluation& now) {
  const Shape shape = problem.design.shape;
  set_ratios(problem, now);
  for (std::size_t index = 0; index < problem.samples.size(); ++index) {
    const AgeSample& sample = problem.samples[index];
    const double scale = now.per_expected[index];
    if (sample.is_pooled) pool_adjoint(shape, sample, now.expected[index]);
    const Encounter met = encounter(problem, now, sample);
    const double offset = now.mean_ratio[index] * scale;
    const double* ratios = now.expected[index];
    const double slope = sample.index ? index_slope(problem, now, *sample.index) : 0;
    const double* weight = sample.index ? index_weight(problem, now, met) : now.ones[0];
    const auto slope_at = [=](std::size_t cell) {
      return offset - scale * load(ratios + cell) + slope * load(weight + cell);
    };
    encounter_adjoint(problem, met, slope_at, now);
  }
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_DATA_LOOPS_H
