# The report of a run. It compares `options`, which are its policies, under each of the
# `conditions`, which are its states of nature. With `compare = "state"` the two change places, and
# the code still calls an option a policy and a condition a state. A view is one condition and one
# area, where NA stands for all.

#' @export
report_of.halibut_run <- function(x, years = NULL, baseline = NULL, # nolint: object_name_linter.
                                  directed = NULL, psc = NULL, ..., thresholds = NULL,
                                  groups = NULL, compare = c("policy", "state")) {
  check_dots_empty(...)
  run <- check_run(x, "x")
  thresholds <- check_thresholds(thresholds %||% run$thresholds)
  scores <- performance(run, years, baseline, directed, psc, thresholds, compare, groups = groups)
  about <- report_setting(run, attr(scores, "about"), thresholds)
  rows <- report_rows(scores, about)
  areas <- c("All areas", area_label(about$areas[-1]))
  view <- html_view(chosen_words("state", about$words$condition_title, about$conditions),
                    chosen_words("area", "Area", areas))
  each_view <- function(make, class = NULL) {
    views <- key_grid(list(area = seq_along(areas), state = seq_along(about$conditions)))
    unname(Map(function(state, area) {
      htmltools::tags$div(class = class, !!!shown_for(state = state, area = area),
                          make(state, about$areas[area]))
    }, views$state, views$area))
  }
  list(
    title = if (length(about$policies) == 1) "Projection under a harvest policy" else
      about$words$title,
    lead = run_lead(run, rows, about), key = unit_key(about$units, about$areas),
    subjects = c(names(run$policies), run$states$state),
    controls = list(choice_control("state", about$words$condition_title, about$conditions),
                    choice_control("area", "Area", areas),
                    policy_control(capitalise(about$words$options), about$policies)),
    sections = list(
      "In brief" = list(view, each_view(function(state, area) {
        html_list(policy_sentences(rows[rows$state == state, ], area, about),
                  policy_text(length(about$policies)))
      }), html_cautions(c(capped_caution(run), model_cautions(run$models)))),
      "Performance" = list(view, run_tables(rows, about), html_download(
        labelled_scores(scores), "performance.csv", "Download every measure and its standard error"
      )),
      "Who gets what" = allocation_section(rows, about),
      "Through time" = time_section(run, about, view, each_view),
      "Trade-offs" = tradeoff_section(rows, about, view, each_view),
      "Assumptions" = run_assumptions(run, about)
    ),
    record = c(Seed = format(run$seed, scientific = FALSE),
               Replicates = format_number(run$nsim, 10),
               "Years projected" = paste(range(run$years), collapse = " to "),
               "Simulated by" = paste("halibut", run$package_version))
  )
}

comparison_words <- list(
  policy = list(title = "Comparison of harvest policies", option = "policy", options = "policies",
                condition = "state of nature", conditions = "states of nature",
                condition_title = "State of nature", every = "in every state of nature"),
  state = list(title = "Comparison of states of nature", option = "state of nature",
               options = "states of nature", condition = "policy", conditions = "policies",
               condition_title = "Policy", every = "under every policy")
)

# What a report adds to the `about` of its scores. `results` holds the position of each option's
# result, in a column for each condition. `status` names the measure of the stock that comes first.
report_setting <- function(run, about, thresholds) {
  names <- list(policy = policy_titles(run$policies), state = state_label(run$states$state %||% ""))
  results <- matrix(seq_along(run$results), length(run$policies))
  given <- list(policy = names(run$policies), state = run$states$state)[[about$compare]]
  areas <- unique(unlist(lapply(run$results, `[[`, "areas")))
  about$policies <- names[[about$compare]]
  about$baseline <- about$policies[match(about$baseline, given)]
  c(about, list(
    conditions = names[[setdiff(names(names), about$compare)]],
    results = if (about$compare == "policy") results else t(results),
    scenarios = run_scenarios(run), words = comparison_words[[about$compare]],
    areas = c(NA_character_, if (length(areas) > 1) c(areas, names(about$groups))),
    thresholds = thresholds, status = relative_series[[about$unfished]],
    risk = paste0(unfished_prefix(about), "below_", threshold_percent(thresholds[1]))
  ))
}

# A lone policy without a name goes by its kind, which would tell a reader nothing.
policy_titles <- function(policies) {
  if (identical(names(policies), policies[[1]]$kind)) "The policy" else names(policies)
}

# The scores by option and by the position of the condition. A fleet that catches nothing in an area
# under any of them has no rows there, unless it has a limit or is known to be closed.
report_rows <- function(scores, about) {
  rows <- vctrs::new_data_frame(as.list(scores))
  place <- arrayInd(match(vctrs::vec_match(rows[names(about$scenarios)], about$scenarios),
                          about$results), dim(about$results))
  rows$policy <- about$policies[place[, 1]]
  rows$state <- place[, 2]
  if (length(about$areas) == 1) rows <- without_lone_area(rows, unique(rows$area))
  rows <- without_lone_fleet(rows)
  fishery <- vctrs::vec_group_id(rows[c("area", "fleet")])
  rows <- rows[is.na(rows$fleet) | fishery %in% fishery[which(rows$value > 0)], ]
  line <- vctrs::vec_group_id(rows[measure_keys])
  rows[line %in% line[!is.na(rows$value)], ]
}

# One measure in an area, or for the whole stock if it is not given by area.
score_of_area <- function(rows, measure, area) {
  rows <- rows[rows$measure == measure & is.na(rows$fleet), ]
  rows[rows$area %in% if (all(is.na(rows$area))) NA else area, ]
}

labelled_scores <- function(scores) {
  rows <- tibble::as_tibble(scores)
  unit <- ifelse(is_share(rows$measure), "share, from 0 to 1",
                 measure_units(rows$measure, attr(scores, "about"), "%s"))
  tibble::add_column(rows, label = measure_titles(rows, NULL), unit, .before = "value")
}

capped_caution <- function(run) {
  capped <- capped_years(run)
  if (is.null(capped)) return(NULL)
  worst <- capped[which.max(capped$years), ]
  paste0("In some years a fleet could not take its full limit or rate, under ",
         join_words(unique(capped$policy)), ". That happened most often for ",
         place_label(worst$area, worst$fleet, start = FALSE), " under ", worst$policy,
         if (!is.null(worst[["state"]])) paste0(" (", state_label(worst$state), ")"), ": in ",
         format_percent(worst$years / run$nsim / length(run$years)),
         " of years. The results count what was caught.")
}
