# Holds an imported model to the history in its SS3 report, and compares its other results.

# Relative errors. Values below a millionth of the largest have too few
# digits to compare, so there the model must only be as small.
ss3_error <- function(model, report) {
  floor <- 1e-6 * max(abs(report), 0, na.rm = TRUE)
  error <- abs(model - report) / pmax(abs(report), floor)
  error[which(abs(report) <= floor & abs(model) <= 2 * floor)] <- 0
  error[is.na(error)] <- Inf
  error
}

# In the first year and in the forecast, SS3 counts any output of age 0, which the model never does.
# In the first year those fish are the initial equilibrium's, as the year's own are not yet spawned.
ss3_youngest_output <- function(run, years) {
  if (run$ages[1] > 0) return(0)
  column <- match(years, run$years)
  counted <- as.character(years - (years == run$past[1]))
  unname(colSums(run$numbers[1, 1, , counted, drop = FALSE], dims = 3) *
           run$fecundity[1, column] * exp(-run$mortality[1, 1, column] * run$spawning$time))
}

ss3_adult_output <- function(run, years, modelled) {
  reported <- ss3_spawning_output(run, years)
  adult <- reported - ss3_youngest_output(run, years)
  ifelse(abs(adult - modelled) < abs(reported - modelled), adult, reported)
}

# A row for each value that is compared: `year`, `quantity`, `model`, `report` and `error`.
ss3_history_errors <- function(run, history) {
  compare <- function(year, quantity, model, report) {
    tibble::tibble(year, quantity, model, report, error = ss3_error(model, report))
  }
  status <- status_series(history)
  ages <- numbers_at_age(history)
  cells <- cbind(match(ages$age, run$ages), match(ages$sex, run$sexes), match(ages$area, run$areas),
                 match(ages$year, dimnames(run$numbers)[[4]]))
  keys <- key_grid(list(age = run$ages, sex = run$sexes, area = run$areas))
  cell_names <- paste0("numbers at age ", keys$age, if (length(run$sexes) > 1) {
    paste0(", ", keys$sex)
  }, if (length(run$areas) > 1) paste0(", ", keys$area))
  catches <- catch_series(history)
  fleet <- match(catches$fleet, run$fleets$name)
  own <- catches$area == run$areas[run$fleets$area[fleet]]
  catch <- function(column, quantity, label) {
    reported <- ss3_fleet_series(run, quantity)[cbind(match(catches$year, run$past), fleet)]
    compare(catches$year, paste(label, catches$fleet), catches[[column]], reported * own)
  }
  vctrs::vec_rbind(
    compare(status$year, "spawning output", status$spawning_biomass,
            ss3_adult_output(run, status$year, status$spawning_biomass)),
    compare(ages$year, cell_names[vctrs::vec_match(ages[names(keys)], keys)], ages$numbers,
            run$numbers[cells]),
    catch("catch", "dead(b)", "dead catch of"), catch("landed", "retain(b)", "landed catch of")
  )
}

# The first year that misses is nearest to the cause.
check_ss3_history <- function(run, history, tolerance) {
  errors <- ss3_history_errors(run, history)
  missed <- errors[errors$error > tolerance, ]
  if (nrow(missed) == 0) return(invisible())
  tell <- function(row) {
    sprintf("in %d, %s is %s against the report's %s, an error of %s", row$year, row$quantity,
            format_number(row$model, 6), format_number(row$report, 6),
            format_percent_share(row$error))
  }
  first <- tell(missed[order(missed$year, -missed$error)[1], ])
  worst <- tell(missed[which.max(missed$error), ])
  abort(c("The replay of {.file {run$file}} misses the report: {first}.",
          x = if (worst != first) "At its worst, {worst}.",
          i = "The run uses a feature that the import lacks, or the report was edited. To accept
               this error, raise {.arg tolerance} from {tolerance}."),
        class = "halibut_replay_error")
}

# Compares an imported model with the results of its SS3 report that lie outside the history. A
# difference here is a warning, because the history is still right.

ss3_derived <- function(run) {
  values <- ss3_labelled(run, "DERIVED_QUANTITIES",
                         "^\\s*(SSB|SPR|Recr|Dead_Catch|TotYield)_[A-Za-z]")
  names(values) <- sub("totyield", "dead_catch", sub("sprtgt", "spr", tolower(names(values))))
  values
}

# SS3 adds 0.1 to the spawning output before it applies the curve. This is that amount as a share of
# the lowest output, which is the most that it can change recruits.
ss3_curve_offset <- function(run) 0.1 / min(ss3_spawning_output(run, run$past))

compare_ss3_results <- function(run, model, history) {
  status <- status_series(history)
  errors <- c("the unfished spawning output" =
                ss3_error(status$unfished[1], ss3_spawning_output(run, run$virgin)))
  dynamic <- ss3_dynamic_unfished(run)
  if (!is.null(dynamic)) {
    errors[["the dynamic unfished output"]] <- max(ss3_error(status$dynamic_unfished, dynamic))
    # That much is explained, and has a notice of its own.
    if (errors[[2]] < ss3_curve_offset(run)) errors <- errors[1]
  }
  unchecked <- function(error) {
    warn(c("The history matches the report, but its forecast could not be replayed.",
           x = "{conditionMessage(error)}"))
    NULL
  }
  errors <- c(errors, ss3_benchmark_errors(run, model),
              tryCatch(ss3_forecast_errors(run, model), halibut_error = unchecked),
              "the total biomass" = ss3_biomass_error(run))
  errors <- errors[errors > 0.01]
  if (length(errors) > 0) {
    warn(c("The history matches the report, but {paste(names(errors), ifelse(is.finite(errors),
            paste('differs by', format_percent_share(errors)), 'could not be matched'))}.",
           i = "Compare reference points and projections with the assessment's before you rely on
                them."))
  }
}

# The stock's weights are in no other result. SS3 leaves out fish that have not settled yet.
ss3_biomass_error <- function(run) {
  if (!"bio_all" %in% colnames(run$series)) return(NULL)
  numbers <- rowSums(aperm(run$numbers, c(1, 2, 4, 3)), dims = 3)
  years <- 2 + seq_along(run$past)
  biomass <- numbers[, , years, drop = FALSE] * run$weight[, , years, drop = FALSE]
  reported <- ss3_total(run, "bio_all", run$past)
  min(max(ss3_error(colSums(biomass, dims = 2), reported)),
      max(ss3_error(colSums(biomass * (run$ages > 0), dims = 2), reported)))
}

ss3_equilibrium <- function(model, spr, relative_f = NULL) {
  solve_equilibria(fishery_setting(lone_member(model), relative_f = relative_f),
                   list(kind = "relative_sbr", value = spr))$points
}

# At the SPR that the report gives for MSY, which serves also where its MSY is a proxy.
ss3_msy_errors <- function(run, model) {
  reported <- run$derived[c("spr_msy", "ssb_msy", "dead_catch_msy")]
  if (is.null(model$relative_f) || !isTRUE(all(reported > 0) && reported[1] < 1)) return(NULL)
  point <- ss3_equilibrium(model, reported[[1]])
  c("the spawning output at MSY" =
      ss3_error(point$recruits * point$spawning_biomass, reported[[2]]),
    "the dead catch at MSY" = ss3_error(point$recruits * point$catch, reported[[3]]))
}

# SSB_unfished, which has the benchmark's biology, over SSB_Virgin; NULL where they agree.
ss3_anchor_ratio <- function(run) {
  ratio <- unname(run$derived["ssb_unfished"]) / ss3_spawning_output(run, run$virgin)
  if (isTRUE(ratio > 0 && abs(ratio - 1) > 1e-3)) ratio
}

# By default SS3 passes the curve of its reference points through SSB_unfished. What that explains
# has a notice of its own.
ss3_benchmark_errors <- function(run, model) {
  errors <- ss3_msy_errors(run, model)
  if (is.null(errors) || is.null(ss3_anchor_ratio(run)) || !follows_curve(model$recruitment)) {
    return(errors)
  }
  model$recruitment$ssb0 <- run$derived[["ssb_unfished"]]
  model$recruitment$r0 <- c(stats::na.omit(run$derived["recr_unfished"]), model$recruitment$r0)[[1]]
  anchored <- ss3_msy_errors(run, model)
  if (max(anchored) < max(errors)) anchored else errors
}

# The forecast at SS3's own rates and recruits, which tests the schedules that projections use.
ss3_forecast_errors <- function(run, model) {
  years <- run$forecast
  rates <- ss3_rates(run, years)
  recruits <- colSums(ss3_recruits(run, years))
  if (length(years) == 0 || !all(is.finite(c(rates, recruits)) & c(rates, recruits) >= 0)) {
    return(NULL)
  }
  model$past_recruits <- rbind(model$past_recruits, data.frame(year = years, recruits))
  fishing <- ss3_fishing(run, years)
  forecast <- simulate(model, 1, 1, length(years), policy_fixed_f(fishing), threads = 1)
  catches <- catch_series(forecast)
  catch_error <- function(column, quantity) {
    max(ss3_error(rowsum(catches[[column]], catches$year),
                  rowSums(ss3_fleet_series(run, quantity, years))))
  }
  output <- status_series(forecast)$spawning_biomass
  c("the forecast's spawning output" = max(ss3_error(output, ss3_adult_output(run, years, output))),
    "the forecast's dead catch" = catch_error("catch", "dead(b)"),
    "the forecast's landed catch" = catch_error("landed", "retain(b)"))
}
