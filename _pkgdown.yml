template:
  bootstrap: 5
  math-rendering: mathml

reference:
- title: Start here
  desc: The functions that most analyses need.
  contents:
  - iphc_model
  - read_ss3
  - write_model
  - operating_model
  - fit_assessment
  - model_ensemble
  - states_of_nature
  - reference_points
  - policy_iphc
  - policy_abm
  - policy_control_rule
  - simulate.halibut_model
  - performance
  - performance_table
  - decision_table
  - autoplot.halibut_run
  - stock_series
  - write_report
  - project_charter
  - best_measures
- title: Describe a stock
  contents:
  - beverton_holt
  - recruitment_regimes
  - von_bertalanffy
  - selectivity_ramp
  - weight_scenario
  - density_growth
  - fit_maturity
  - model_schedules
  - replay
  - plot_stock_recruit
  - round_tonnes_to_net_mlb
- title: Assess a stock
  contents:
  - assessment_methods
  - retrospective
  - model_ensemble.halibut_assessment
  - simulated_assessment
  - plot_assessment
- title: Study equilibria and size limits
  contents:
  - per_recruit
  - best_size_limit
  - equilibrium_distribution
- title: Write a policy
  contents:
  - policy_fixed_f
  - policy_custom
  - policy_ccc
  - tcey_harvest_rate
  - psc_static
  - halibut_bycatch
  - smooth_changes
  - management_error
  - survey_design
  - plot_control_rule
- title: Compare policies
  contents:
  - summary.halibut_run
  - iphc_objectives
  - tune_policy
  - autoplot.halibut_performance
  - plot_tradeoff
  - plot_kobe
- title: Project a charter season
  contents:
  - charter_allocation
  - charter_yield
  - forecast_harvest
  - logbook_shares
  - max_size
  - no_crew_harvest
  - charter_table
  - project_lengths
  - autoplot.halibut_projection
  - subarea_of_port
- title: Read and write tables
  contents:
  - read_lengths
  - read_series
  - write_results
- title: Fit catch rates and tag recoveries
  contents:
  - fit_production
  - production_fit_methods
  - effort_index
  - split_bycatch
  - fit_tags
  - tag_fit_methods
  - migration
- title: The publications
  desc: The scorecard, and the presets and helpers of each published analysis.
  contents:
  - reproduce
  - published_table
  - halibut_model
  - hare_model
  - hare_scenarios
  - sbr_scenarios
  - hare_biomass_example
  - catch_limits
  - slow_up_fast_down
  - ccc_model
  - ccc_grid
  - ccc_change
  - ccc_choose_ceiling
  - autoplot.halibut_ccc_grid
  - ypr_model
  - myhre_model
  - myhre_yield
  - release_mortality_rate
  - meyer_lengths
  - area4c_data
  - pit_tag_data

articles:
- title: Guides
  navbar: ~
  contents:
  - halibut
  - model
  - halibut-today
  - whole-coast
  - stock-synthesis
  - own-assessment
  - assessment-in-the-loop
  - council-advice
  - abm-evaluation
  - charter-yield
  - scorecard
- title: The publications
  navbar: The publications
  contents:
  - two-area-model
  - hare-2011
  - ccc-policy
  - yield-per-recruit
  - area-4c
  - pit-tags
  - myhre-1974
