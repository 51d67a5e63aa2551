# The laws about single arguments: each has an effect, and is described.

# Two objects that give different results never print alike, on the console or in a report.
law_of_descriptions <- function(seed) {
  case <- random_case(seed)
  paths <- names(drawn_arguments(case, c("world", "policies")))
  path <- withr::with_seed(seed, sample(paths, 1))
  runs <- lapply(list(case, random_case(seed, redraw = path)), function(case) {
    simulate(case$world, 2, 1, case$stock$years, case$policies, threads = 1)
  })
  if (!differ(runs, run_results)) return(invisible())
  if (!differ(runs, printed_inputs)) stop("Two values of ", path, " print alike.", call. = FALSE)
  if (!differ(runs, reported_inputs)) stop("A report hides ", path, ".", call. = FALSE)
}

differ <- function(pair, view) !identical(view(pair[[1]]), view(pair[[2]]))

# The value of each argument that these parts of a case were made from, named by its path.
drawn_arguments <- function(case, parts = c("subject", "policies")) {
  mget(parts, case)
  case$stock$log$arguments
}

printed_inputs <- function(run) {
  world <- if (is.null(run$states)) run$models[[1]] else new_states(run$states, run$models)
  unlist(lapply(c(list(world), run$policies), function(x) utils::capture.output(print(x))))
}

reported_inputs <- function(run) {
  about <- list(units = model_units(run$models[[1]]), nsim = run$nsim,
                policies = names(run$policies),
                roles = fleet_roles(run$policies, run$results[[1]], NULL, NULL))
  strsplit(as.character(htmltools::tagList(run_assumptions(run, about))), "\n")[[1]]
}

# "maker$argument" for every argument of a model, an ensemble, a policy or a part.
all_arguments <- function() {
  records <- c(recruitment_kinds, policy_kinds(), tcey_kinds, made_psc_kinds, smoothing_kinds)
  exports <- mget(getNamespaceExports("halibut"), asNamespace("halibut"), inherits = TRUE)
  is_maker <- vapply(exports, function(x) {
    any(vapply(records, function(record) identical(record$maker, x), NA))
  }, NA)
  others <- c("operating_model", "model_ensemble", "recruitment_regimes", "weight_scenario",
              "density_growth", "management_error", "error_source", "survey_design",
              "simulated_assessment")
  arguments <- c(lapply(c(exports[is_maker], exports[others]), formals), list(draws = draw_columns))
  unlist(Map(paste0, names(arguments), "$", lapply(arguments, names)), use.names = FALSE)
}

# Looks through the cases for one in which each of `arguments` alone changes the results or their
# labels. Gives whether there is such an `effect`, and whether it is then told in other `words`.
search_for_effects <- function(arguments, seeds = 1:600) {
  found <- matrix(FALSE, length(arguments), 2, dimnames = list(arguments, c("effect", "words")))
  for (seed in seeds) {
    case <- random_case(seed)
    paths <- names(drawn_arguments(case))
    for (path in paths) {
      argument <- sub(".*:", "", path)
      if (!argument %in% arguments || all(found[argument, ])) next
      found[argument, ] <- found[argument, ] | effect_of(case, path)
    }
    if (all(found)) break
  }
  found
}

effect_of <- function(case, path) {
  other <- random_case(case$seed, redraw = path)
  before <- drawn_arguments(case)
  after <- drawn_arguments(other)
  is_same <- function(x, y) identical(x, y) || isTRUE(all.equal(x, y, tolerance = 0))
  if (is_same(before[[path]], after[[path]])) return(FALSE)
  is_related <- startsWith(names(before), path) | startsWith(path, names(before)) |
    grepl("case[$](ensemble|subject)$|model_ensemble[$]x$", names(before))
  others <- names(before)[!is_related]
  if (!all(mapply(is_same, before[others], after[others]))) return(FALSE)
  runs <- tryCatch(lapply(list(case, other), function(case) {
    simulate(case$subject, 4, 1, case$stock$years, case$policies, threads = 1)
  }), halibut_error = function(error) NULL)
  outcome <- function(run) {
    list(run_results(run), leading_model(run$models[[1]])[c("units", "caution")])
  }
  if (is.null(runs) || !differ(runs, outcome)) return(FALSE)
  in_words <- function(lines) gsub("\\b[0-9a-f]{8}\\b", "", lines)
  c(TRUE, differ(runs, function(run) in_words(printed_inputs(run))) &&
      differ(runs, function(run) in_words(reported_inputs(run))))
}
