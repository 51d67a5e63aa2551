// Fitting the tag recovery model, to the data and to bootstrap samples of the fish.
#ifndef HALIBUT_ESTIMATION_TAG_FIT_H
#define HALIBUT_ESTIMATION_TAG_FIT_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "estimation/binomial.h"
#include "estimation/tag_model.h"
#include "support/parallel.h"

namespace halibut {

inline Minimum fit_tag_model(const TagDesign& design, const TagCounts& counts) {
  TagLikelihood likelihood(design, counts);
  return minimise(likelihood, likelihood.start());
}

inline std::size_t count_tag_rates(const TagDesign& design) {
  return static_cast<std::size_t>(design.areas) * (design.areas + design.lengths);
}

// Writes migration (by origin, then destination) and harvest rates (by area, then length).
inline void write_tag_rates(const TagDesign& design, const Eigen::VectorXd& point, double* rates) {
  for (int from = 0; from < design.areas; ++from) {
    for (int to = 0; to < design.areas; ++to) *rates++ = point[design.migration(from, to)];
  }
  for (int area = 0; area < design.areas; ++area) {
    for (int length = 0; length < design.lengths; ++length) {
      *rates++ = design.harvest_at_length(point, area, length);
    }
  }
}

// False if the likelihood is level in some direction, as when the areas mix completely.
inline bool is_identified(const TagDesign& design, const TagCounts& counts,
                          const Eigen::VectorXd& point) {
  constexpr double kLeastCurvature = 1e-7;
  const Quadratic local = TagLikelihood(design, counts).expand(point);
  const std::vector<Eigen::Index> free = local.movable();
  return free.empty() || local.damped(free, -kLeastCurvature).llt().info() == Eigen::Success;
}

// As many fish as were released, drawn with replacement: a multinomial over release and fate,
// taken as a chain of binomials so that the cost does not grow with the number of fish.
inline TagCounts resample_fish(const TagDesign& design, const TagCounts& counts,
                               RandomStream& stream) {
  TagCounts sample = counts;
  double fish_left = std::accumulate(counts.released.begin(), counts.released.end(), 0.0);
  double draws_left = fish_left;
  const auto draw = [&](double fish) {
    const double drawn = fish > 0 ? draw_binomial(stream, draws_left, fish / fish_left) : 0;
    fish_left -= fish;
    draws_left -= drawn;
    return drawn;
  };
  for (int length = 0; length < design.lengths; ++length) {
    for (int from = 0; from < design.areas; ++from) {
      double never_seen = counts.released[design.release(from, length)];
      double drawn = 0;
      for (int to = 0; to < design.areas; ++to) {
        const int cell = design.cell(from, length, to);
        never_seen -= counts.recovered[cell];
        sample.recovered[cell] = draw(counts.recovered[cell]);
        drawn += sample.recovered[cell];
      }
      sample.released[design.release(from, length)] = drawn + draw(never_seen);
    }
  }
  return sample;
}

// Fills `rates` with one set for each replicate, or NaN where the refit did not converge.
inline void bootstrap_tag_model(const TagDesign& design, const TagCounts& counts, std::int64_t seed,
                                std::size_t replicates, const ParallelFor& parallel_for,
                                double* rates) {
  const std::size_t width = count_tag_rates(design);
  parallel_for(replicates, [&](std::size_t begin, std::size_t end) {
    for (std::size_t replicate = begin; replicate < end; ++replicate) {
      RandomStream stream(seed, replicate, 0);
      const Minimum fit = fit_tag_model(design, resample_fish(design, counts, stream));
      double* own = rates + replicate * width;
      if (fit.converged) {
        write_tag_rates(design, fit.point, own);
      } else {
        std::fill_n(own, width, std::numeric_limits<double>::quiet_NaN());
      }
    }
  });
}

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_TAG_FIT_H
