// The areas' shares of recruits, where they vary at random.
#ifndef HALIBUT_BIOLOGY_RECRUIT_SHARES_H
#define HALIBUT_BIOLOGY_RECRUIT_SHARES_H

#include <cstddef>
#include <vector>

#include "support/deviations.h"

namespace halibut {

// share[a] = centre[a] exp(e[a]) / sum(centre exp(e)), with independent normal e of deviation
// `sigma`. That sum pulls the mean shares toward each other, so these are the centres, summing to
// 1, under which the shares have the given `means`.
std::vector<double> share_centres(const std::vector<double>& means, double sigma);

// One replicate's shares.
class RecruitShares {
 public:
  explicit RecruitShares(std::size_t areas) : deviations_(areas), shares_(areas) {}

  void start(const Variation& variation, const AreaStreams& streams, const ReplicateKey& key) {
    for (std::size_t area = 0; area < shares_.size(); ++area) {
      deviations_[area].start(variation, key, Process::kRecruitShare, streams[area]);
    }
  }

  // Call it once for each year in turn.
  const std::vector<double>& next(const std::vector<double>& centres) {
    double total = 0;
    for (std::size_t area = 0; area < shares_.size(); ++area) {
      total += shares_[area] = centres[area] * deviations_[area].next();
    }
    for (double& share : shares_) share /= total;
    return shares_;
  }

 private:
  std::vector<Deviations> deviations_;
  std::vector<double> shares_;
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_RECRUIT_SHARES_H
