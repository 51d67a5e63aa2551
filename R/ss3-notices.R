# What a user of an imported model might otherwise get wrong. Each notice is text, or NULL.

note_ss3_conventions <- function(run, model, own_curve) {
  notices <- c(
    ss3_sex_notice(run),
    if (!ss3_output_is_weight(run)) {
      paste("Spawning output is not the mature biomass, and may count eggs or pups. Results call",
            "it spawning biomass, in the report's own unit.")
    },
    if (nrow(run$fleets) > 1) {
      sprintf("The main fleet is %s, which landed the most in the last five years. %s",
              model$main_fleet, "Change it with `update(model, main_fleet = )`.")
    },
    if (own_curve) c(ss3_curve_notice(run), ss3_forecast_notice(run)),
    if (isTRUE(model$recruitment$lag > run$ages[1])) {
      "Recruits come from the spawners of an earlier year than in SS3; see `?read_ss3`."
    },
    if (run$duration != 1) {
      sprintf("A year of this run lasts %s calendar years, and rates are per such step.",
              run$duration)
    }
  )
  if (length(notices) == 0) return(invisible())
  shown <- file.path(basename(dirname(run$file)), basename(run$file)) # nolint: object_usage_linter.
  bullets <- sprintf("{notices[%d]}", seq_along(notices))
  inform(c("Imported {min(run$past)} to {max(run$past)} from {.file {shown}}.",
           stats::setNames(bullets, rep("i", length(notices)))))
}

ss3_sex_notice <- function(run) {
  if (length(run$sexes) > 1) return(NULL)
  if (run$spawning$female_share < 1) {
    return(sprintf("The run has one sex. As in the report, %s of mature fish count as spawners.",
                   format_percent_share(run$spawning$female_share)))
  }
  paste("The run has one sex, so spawning biomass counts all mature fish, as the report does.",
        "A published figure for females may be half of it.")
}

ss3_curve_notice <- function(run) {
  c(if (ss3_curve_number(run) %in% c(1, 6)) {
    "SS3 holds this Beverton-Holt curve level above the unfished output. Here it goes on rising."
  }, if (ss3_curve_offset(run) > 1e-3 && ss3_curve_number(run) != 4) {
    sprintf(paste("SS3 adds 0.1 to the spawning output in its stock-recruit curve, and halibut",
                  "does not. This run's output is small, so the dynamic unfished output and",
                  "projected recruits can differ by up to %s."),
            format_percent_share(ss3_curve_offset(run)))
  }, if (any(grepl("^SR_(?!regime).*_(BLK|DEV|ENV|Trend)", names(run$parameters), perl = TRUE,
                   ignore.case = TRUE))) {
    "The run's stock-recruit parameters vary by year. The model keeps their base values."
  })
}

ss3_forecast_notice <- function(run) {
  recruits <- ss3_rows(run$recruits, run$recruits[, "yr"] %in% run$forecast)
  if (is.null(recruits)) return(NULL)
  ratio <- ss3_column(recruits, "pred_recr") / ss3_column(recruits, "exp_recr")
  if (!any(abs(ratio - 1) > 1e-3, na.rm = TRUE)) return(NULL)
  sprintf(paste("The report's forecast recruits are off the stock-recruit curve, at %s times its",
                "value. Projections follow the curve; give `recruitment` to change that."),
          paste(unique(format_number(range(ratio, na.rm = TRUE), 3)), collapse = " to "))
}
