// Step 1, observe: two surveys, each late and in error.
#ifndef HALIBUT_MANAGEMENT_SURVEYS_H
#define HALIBUT_MANAGEMENT_SURVEYS_H

#include <cstddef>
#include <optional>
#include <vector>

#include "management/errors.h"
#include "management/policy.h"

namespace halibut {

// A survey sees the stock's biomass through its own selectivity, or else through a fleet's.
struct Survey {
  std::size_t fleet = 0;
  std::optional<Rows> selectivity;
  double first_index = 1;  // the index's true value in the first year
  ErrorSource error;

  const double* selectivity_in(const AreaSchedule& area) const {
    return selectivity ? (*selectivity)[0] : area.selectivity[fleet];
  }
};

struct SurveyDesign {
  std::optional<Survey> setline;  // in every area
  std::optional<Survey> trawl;    // in some areas together, of some ages
  std::vector<std::size_t> trawl_areas;
  Rows trawl_ages;
};

// Indices are NaN where there is no such survey, or it saw no fish in the first year.
struct Indices {
  std::vector<double> setline;            // by area
  std::vector<double> setline_biomass;    // by area; the index before it is standardised
  std::vector<double> setline_reference;  // by area; the biomass at which the index is 1
  double setline_coastwide = kNone;
  double trawl = kNone;

  double setline_over(const std::vector<std::size_t>& areas) const;
};

class Surveys {
 public:
  Surveys(const SurveyDesign& design, const Shape& shape, const AreaStreams& streams);
  void start(const ReplicateKey& key);
  // Call it once for each year in turn.
  void observe(const StockView& stock);
  const Indices& indices() const { return indices_; }

 private:
  void survey_setline(const StockView& stock, const Survey& survey);
  void survey_trawl(const StockView& stock, const Survey& survey);
  double surveyed_biomass(const StockView& stock, const Survey& survey, std::size_t area,
                          const double* numbers);

  const SurveyDesign& design_;
  Indices indices_;
  Rows scratch_;
  AreaErrors setline_errors_;
  ErrorSeries trawl_error_;
  Delay setline_surveys_;
  Delay trawl_surveys_;
  double trawl_reference_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_SURVEYS_H
