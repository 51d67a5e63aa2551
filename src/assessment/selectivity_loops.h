// Selectivity curves and their adjoint, for any number of lanes. See loops.h.
#ifndef HALIBUT_ASSESSMENT_SELECTIVITY_LOOPS_H
#define HALIBUT_ASSESSMENT_SELECTIVITY_LOOPS_H

namespace halibut::assessment {
namespace {

constexpr double kLogNineteen = 2.944438979166440460;

// The exponent is held within 200 of zero, so that products of results stay normal numbers.
inline Vector exponential(Vector x) {
  constexpr double kLargest = 200;
  x = x > kLargest ? broadcast(kLargest) : x;
  x = x < -kLargest ? broadcast(-kLargest) : x;
  return power_of_two(x * (1 / kLogTwo));
}

// One sex's parameters of a curve.
struct Limbs {
  std::size_t first;  // position of a50
  bool domed;
  double a50;
  double rise;  // ln 19 / width
  double b50;
  double fall;
  std::size_t log_height;  // its position, or kNone

  Limbs(const Problem& problem, const double* point, std::size_t owner, std::size_t sex) {
    const Source& source = problem.design.sources[owner];
    const std::size_t each = Parameters::per_sex(source);
    const bool male = source.by_sex && sex == 1;
    first = problem.parameters.curves[owner] + (male ? each : 0);
    domed = source.curve == Source::Curve::kDomed;
    a50 = point[first];
    rise = kLogNineteen * std::exp(-point[first + 1]);
    b50 = domed ? point[first + 2] : 0;
    fall = domed ? kLogNineteen * std::exp(-point[first + 3]) : 0;
    log_height = male ? first + each : Parameters::kNone;
  }
};

// s = height / (1 + exp(-rise (age - a50))) / (1 + exp(fall (age - b50)))
inline void set_selectivity(const Problem& problem, const double* point, Evaluation& now) {
  const Design& design = problem.design;
  const std::size_t half = design.shape.sex_width();
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    const Source& source = design.sources[index];
    if (!source.estimated()) continue;
    const double youngest = now.ages[0][source.first_age];
    const double oldest = now.ages[0][source.last_age];
    for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
      const Limbs limbs(problem, point, source.owner, sex);
      const double height =
          limbs.log_height == Parameters::kNone ? 1 : std::exp(point[limbs.log_height]);
      now.highest_selectivity[index] = height > 1 ? height : 1;
      for (std::size_t cell = sex * half; cell < (sex + 1) * half; cell += kLanes) {
        const Vector age = load(now.ages[0] + cell);
        const Vector rising = 1 / (1 + exponential(limbs.rise * (limbs.a50 - age)));
        const Vector falling =
            limbs.domed ? 1 / (1 + exponential(limbs.fall * (age - limbs.b50))) : broadcast(1);
        Vector value = height * rising * falling;
        value = age < youngest ? Vector{} : value;
        value = age > oldest ? Vector{} : value;
        store(now.rising[index] + cell, rising);
        store(now.falling[index] + cell, falling);
        store(now.selectivity[index] + cell, value);
      }
    }
  }
}

inline void selectivity_adjoint(const Problem& problem, const double* point, const Evaluation& now,
                                double* gradient) {
  const Design& design = problem.design;
  const std::size_t half = design.shape.sex_width();
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    if (!design.sources[index].estimated()) continue;
    for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
      const Limbs limbs(problem, point, design.sources[index].owner, sex);
      Vector height{};
      Vector rise{};
      Vector rise_by_age{};
      Vector fall{};
      Vector fall_by_age{};
      for (std::size_t cell = sex * half; cell < (sex + 1) * half; cell += kLanes) {
        const Vector age = load(now.ages[0] + cell);
        const Vector log_slope =
            load(now.selectivity_slope[index] + cell) * load(now.selectivity[index] + cell);
        const Vector rising = log_slope * (1 - load(now.rising[index] + cell));
        const Vector falling = log_slope * (1 - load(now.falling[index] + cell));
        height += log_slope;
        rise += rising;
        rise_by_age += rising * (age - limbs.a50);
        fall += falling;
        fall_by_age += falling * (age - limbs.b50);
      }
      gradient[limbs.first] -= limbs.rise * sum_lanes(rise);
      gradient[limbs.first + 1] -= limbs.rise * sum_lanes(rise_by_age);
      if (limbs.domed) {
        gradient[limbs.first + 2] += limbs.fall * sum_lanes(fall);
        gradient[limbs.first + 3] += limbs.fall * sum_lanes(fall_by_age);
      }
      if (limbs.log_height != Parameters::kNone) gradient[limbs.log_height] += sum_lanes(height);
    }
  }
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_SELECTIVITY_LOOPS_H
