# Holds an imported model to the history in its SS3 report.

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
ss3_adult_output <- function(run, years, modelled) {
  reported <- ss3_spawning_output(run, years)
  if (run$ages[1] > 0) return(reported)
  column <- match(years, run$years)
  youngest <- colSums(run$numbers[1, 1, , as.character(years), drop = FALSE], dims = 3) *
    run$fecundity[1, column] * exp(-run$mortality[1, 1, column] * run$spawning$time)
  unname(ifelse(abs(reported - youngest - modelled) < abs(reported - modelled),
                reported - youngest, reported))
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
