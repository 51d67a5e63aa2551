// The TCEY whose fishing rates, of all fleets together, would leave a target spawning potential
// ratio (SPR) if they lasted.
#ifndef HALIBUT_MANAGEMENT_SPR_RULE_H
#define HALIBUT_MANAGEMENT_SPR_RULE_H

#include <cstddef>
#include <optional>
#include <vector>

#include "dynamics/catch_solver.h"
#include "equilibrium/spr_gauge.h"
#include "management/total_rule.h"

namespace halibut {

class SprRule : public CopyableRule<SprRule> {
 public:
  SprRule(double spr, double max_f) : spr_(spr), max_f_(max_f) {}
  void start() override { is_warm_ = false; }
  double total(const Grounds& grounds) override;

 private:
  // At this TCEY a directed fleet's catch in the believed stock jumps, or changes its slope.
  struct Bend {
    std::size_t slot;
    double tcey;
    double jump;
    double slope;
  };
  // Sized by the believed stock, which is first known at the first estimate.
  struct Workspace {
    Workspace(const Model& model, double max_f);

    CatchSolver solver;
    SprGauge gauge;
    std::vector<YearMortality> mortality;  // by area
    SurvivalByArea survival;
    Rows kept_survival;
    Rows scratch;
    std::vector<Order> orders;
    // By area and fleet.
    std::vector<double> others;  // the catches that do not depend on the TCEY
    std::vector<double> wanted;  // all catches at the TCEY on trial
    std::vector<double> rates;
    std::vector<double> catches;  // at those rates
    std::vector<double> effect;   // d SPR / d catch
    std::vector<double> inverse;  // of d catch / d rate, by area and then by columns
    std::vector<double> by_fleet;
  };

  void gather_catches(const Grounds& grounds, Workspace& work);
  static void set_wanted(const Grounds& grounds, double tcey, Workspace& work);
  std::optional<double> solve_jointly(const Grounds& grounds, double target, Workspace& work);
  bool take_catches(const BelievedStock& stock, bool with_slopes, Workspace& work) const;
  void linearise_spr(const BelievedStock& stock, Workspace& work) const;
  double tcey_for_change(double change, const Workspace& work) const;
  double search(const Grounds& grounds, double target, Workspace& work);

  double spr_;
  double max_f_;
  bool is_warm_ = false;  // whether the rates are an earlier year's solution in this replicate
  std::vector<Bend> bends_;
  std::optional<Workspace> workspace_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_SPR_RULE_H
