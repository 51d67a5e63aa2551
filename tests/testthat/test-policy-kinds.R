test_that("the core refuses a kind that it does not know, by name", {
  scenario <- plan_scenarios(list(models = list(halibut_model()), policies = list(policy_abm()),
                                  years = 1:2))[[1]]
  refused <- function(code) {
    expect_error(call_core(code), "no kind called \"forgotten\"", class = "halibut_error")
  }
  ensemble <- scenario$ensemble
  policy <- scenario$policy
  refused(core_describe_run(ensemble, replace(policy, "kind", "forgotten")))
  request <- list(seed = 1, max_f = 1, keep = "forgotten", threads = 1, window = 1:2,
                  first_replicate = 1, replicates = 1)
  refused(run_block(list(scenario), request))
  policy$tcey$kind <- "forgotten"
  refused(core_describe_run(ensemble, policy))
  spec <- scenario$model
  spec$growth$kind <- "forgotten"
  refused(core_unfished(spec))
  refused(solve_equilibria(fishery_setting(lone_member(halibut_model())),
                           list(kind = "f", value = 0.1), detail = "forgotten"))
  run <- simulate(halibut_model(), 1, 1, 2, policy_abm())
  run$results[[1]]$fields$role[1] <- "forgotten"
  refused(performance(run))
})

test_that("each kind of policy and rule has a whole record under its maker's name", {
  fields <- c("maker", "spec", "facts", "table", "by_year", "total", "has_ofl", "with_catch",
              "set_aside", "sharing")
  for (name in names(policy_kinds())) {
    kind <- policy_kinds()[[name]]
    expect_identical(kind$maker, getExportedValue("halibut", paste0("policy_", name)))
    expect_identical(setdiff(names(kind), fields), character())
    expect_true(all(fields[1:3] %in% names(kind)))
    expect_length(unique(fields[8:10] %in% names(kind)), 1)
    expect_true(all(c(kind$table, kind$by_year) %in% names(formals(kind$maker))))
  }
  for (name in names(tcey_kinds)) {
    kind <- tcey_kinds[[name]]
    expect_identical(kind$maker, getExportedValue("halibut", paste0("tcey_", name)))
    expect_setequal(setdiff(names(kind), c("on", "needs_spawners")),
                    c("maker", "coef", "describe", "plain"))
  }
})
