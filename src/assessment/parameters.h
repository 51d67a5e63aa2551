// The order of the parameters, and their priors.
#ifndef HALIBUT_ASSESSMENT_PARAMETERS_H
#define HALIBUT_ASSESSMENT_PARAMETERS_H

#include <cstddef>
#include <vector>

#include "assessment/design.h"

namespace halibut::assessment {

// ln R0; the logit of the initial harvest rate; the curves; the first year's deviations at age; and
// last each year's recruitment deviation, so that a new year adds parameters at the end. Where the
// rates are free, the log rate of each fleet with a catch follows its year's deviation.
//
// A curve is a50 and ln(width), then b50 and ln(descent width) if it is domed. A curve by sex has
// those for females, then for males, then ln(male height).
struct Parameters {
  struct Leading {
    const char* name;
    std::size_t source;  // kNone for the stock's own parameters
    std::size_t sex;     // kNone for both
    double mean;         // of a normal prior
    double precision;
  };
  static constexpr std::size_t kNone = static_cast<std::size_t>(-1);
  static constexpr std::size_t kLogR0 = 0;
  static constexpr std::size_t kInitialRate = 1;

  explicit Parameters(const Design& design);

  static std::size_t per_sex(const Source& source) {
    return source.curve == Source::Curve::kDomed ? 4 : 2;
  }

  std::vector<Leading> leading;     // all that are not deviations
  std::vector<std::size_t> curves;  // where each source's own curve starts
  std::size_t initial_deviations = 0;
  std::size_t yearly = 0;  // where the first year's start
};

inline Parameters::Parameters(const Design& design) : curves(design.sources.size(), kNone) {
  const double oldest = design.youngest_age + static_cast<double>(design.shape.ages - 1);
  const double age_precision = 4 / (oldest * oldest);
  const double log_width = std::log(oldest / 5);
  leading.push_back({"log_r0", kNone, kNone, 0, 0});
  if (design.initial == Design::Initial::kFished) {
    leading.push_back({"logit_initial_harvest_rate", kNone, kNone, -2, 0.25});
  }
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    const Source& source = design.sources[index];
    if (!source.estimated() || source.owner != index) continue;
    curves[index] = leading.size();
    for (std::size_t half = 0; half < (source.by_sex ? 2U : 1U); ++half) {
      const std::size_t sex = source.by_sex ? half : kNone;
      leading.push_back({"a50", index, sex, oldest / 4, age_precision});
      leading.push_back({"log_width", index, sex, log_width, 1});
      if (source.curve != Source::Curve::kDomed) continue;
      leading.push_back({"b50", index, sex, oldest, age_precision});
      leading.push_back({"log_descent_width", index, sex, log_width, 1});
    }
    if (source.by_sex) leading.push_back({"log_male_height", index, 1, 0, 1});
  }
  initial_deviations = leading.size();
  const bool unfished = design.initial == Design::Initial::kUnfished;
  yearly = initial_deviations + (unfished ? 0 : design.shape.ages - 1);
}

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_PARAMETERS_H
