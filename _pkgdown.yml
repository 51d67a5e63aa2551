template:
  bootstrap: 5

reference:
- title: Describe a stock
  contents:
  - operating_model
  - beverton_holt
  - recruitment_regimes
  - von_bertalanffy
  - selectivity_ramp
  - weight_scenario
  - density_growth
  - fit_maturity
  - model_schedules
  - plot_stock_recruit
  - round_tonnes_to_net_mlb
- title: Start from a published stock
  contents:
  - halibut_model
  - ccc_model
  - hare_model
  - ypr_model
  - myhre_model
- title: Find reference points and size limits
  contents:
  - per_recruit
  - reference_points
  - best_size_limit
  - equilibrium_distribution
  - sbr_scenarios
  - hare_scenarios
  - myhre_yield
  - release_mortality_rate
- title: Set catch limits
  contents:
  - catch_limits
  - slow_up_fast_down
  - hare_biomass_example
- title: Write a policy
  contents:
  - policy_fixed_f
  - policy_abm
  - policy_ccc
  - policy_custom
  - tcey_harvest_rate
  - psc_static
  - halibut_bycatch
  - smooth_changes
  - management_error
  - survey_design
  - plot_control_rule
- title: Simulate and compare policies
  contents:
  - simulate.halibut_model
  - states_of_nature
  - stock_series
  - summary.halibut_run
  - performance
  - tune_policy
  - autoplot.halibut_run
  - autoplot.halibut_performance
  - plot_tradeoff
  - plot_kobe
  - ccc_grid
  - ccc_change
  - ccc_choose_ceiling
  - autoplot.halibut_ccc_grid
- title: Project a charter season
  contents:
  - charter_yield
  - forecast_harvest
  - logbook_shares
  - max_size
  - no_crew_harvest
  - project_charter
  - best_measures
  - charter_table
  - project_lengths
  - autoplot.halibut_projection
  - subarea_of_port
  - meyer_lengths
- title: Fit catch rates and tag recoveries
  contents:
  - fit_production
  - production_fit_methods
  - effort_index
  - split_bycatch
  - area4c_data
  - fit_tags
  - tag_fit_methods
  - migration
  - pit_tag_data
- title: Read and write files
  contents:
  - read_lengths
  - read_series
  - write_model
  - write_results
- title: Check against the publications
  contents:
  - reproduce
  - published_table

articles:
- title: Guides
  navbar: ~
  contents:
  - halibut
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
