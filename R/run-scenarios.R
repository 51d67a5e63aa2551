# Planning the scenarios of a run, and handing them to the core.

# A scenario is one policy in one state. Policies vary fastest.
plan_scenarios <- function(run) {
  recall("scenarios", run[c("models", "policies", "years")], function(run) {
    each_message_once(unlist(lapply(unname(run$models), function(models) {
      specs <- recall("calendars", list(models = models, years = run$years), specs_for_years)
      lapply(unname(run$policies), function(policy) {
        review_assessed_models(policy[["assessment"]], specs$models)
        new_scenario(specs, policy_spec(policy, specs$models[[1]], run$years))
      })
    }), recursive = FALSE))
  })
}

# Members with pasts of their own leave their `endings` here, for every run that uses these specs.
specs_for_years <- function(inputs) {
  specs <- ensemble_spec(inputs$models,
                         function(spec, model) spec_for_years(spec, model, inputs$years))
  c(specs, endings = if (!is.null(specs$histories)) core_new_endings())
}

new_scenario <- function(ensemble, policy) {
  spec <- ensemble$models[[1]]
  list(model = spec, ensemble = ensemble, policy = policy,
       description = c(spec[c("areas", "fleets", "ages", "sexes", "main_fleet")],
                       call_core(core_describe_run(ensemble, policy))))
}

# Every scenario, for the replicates of one request.
run_block <- function(scenarios, request, progress = function(done) NULL) {
  request$threads <- check_threads(request$threads)
  request$rule_block_size <- rule_block_size
  lapply(scenarios, function(scenario) {
    ensemble <- scenario$ensemble
    if (is.null(request$members) && isTRUE(ensemble$count > 1)) {
      request$members <- members_of(ensemble$count, ensemble$weights,
                                    request$first_replicate - 1 + seq_len(request$replicates))
    }
    call_core(core_simulate(ensemble, with_consultations(scenario$policy, request$seed), request,
                            progress))
  })
}
