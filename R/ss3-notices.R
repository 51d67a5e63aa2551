# What a user of an imported model might otherwise get wrong. Each notice is text, or NULL.

note_ss3_conventions <- function(run, own_curve) {
  recruits <- ss3_table(run, "SPAWN_RECRUIT(\\s|$)", c("yr", "spawnbio", "exp_recr", "pred_recr"),
                        rows = "^\\s*\\d", notes = 200)
  notices <- c(
    ss3_sex_notice(run), ss3_output_notice(run, recruits), ss3_main_fleet_notice(run),
    if (own_curve) c(ss3_curve_notice(run), ss3_forecast_notice(run, recruits)),
    if (run$duration != 1) {
      sprintf("A year of this run lasts %s calendar years, and rates are per such step.",
              run$duration)
    }
  )
  if (length(notices) == 0) return(invisible())
  inform(c("Imported {min(run$past)} to {max(run$past)} from {.file {run$file}}.",
           stats::setNames(sprintf("{notices[%d]}", seq_along(notices)), rep("i", length(notices)))))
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

# Spawning output is a weight if it is the mature biomass. With empirical weights SS3 does not know
# that biomass, and the fecundity of old fish is compared with their weight.
ss3_output_notice <- function(run, recruits) {
  older <- run$ages >= max(run$ages) / 2
  in_tonnes <- if (!run$empirical && "mature_bio" %in% colnames(recruits)) {
    ratio <- ss3_column(recruits, "spawnbio") / ss3_column(recruits, "mature_bio")
    abs(stats::median(ratio, na.rm = TRUE) / run$spawning$female_share - 1) < 0.05
  } else {
    abs(log(stats::median(run$fecundity[older, 2] / run$weight[older, 1, 2]))) < log(2.5)
  }
  if (isFALSE(in_tonnes)) {
    paste("Spawning output is not the mature biomass: it may count eggs or pups. Results call it",
          "spawning biomass, and it keeps the report's unit even where a label says t.")
  }
}

ss3_main_fleet_notice <- function(run) {
  if (nrow(run$fleets) == 1) return(NULL)
  years <- utils::tail(run$past, 5)
  largest <- run$fleets$name[which.max(colSums(ss3_fleet_series(run, "retain(b)", years)))]
  sprintf(paste("Fleet %s landed the most from %d to %d. Where a function needs one main fleet,",
                "name it in `directed`, `shares` or `exploitable`: the default goes by name alone."),
          largest, min(years), max(years))
}

ss3_curve_notice <- function(run) {
  c(if (ss3_curve_number(run) %in% c(1, 6)) {
    "SS3 holds this Beverton-Holt curve level above the unfished output. Here it goes on rising."
  }, if (any(grepl("^SR_(?!regime).*_(BLK|DEV|ENV|Trend)", names(run$parameters), perl = TRUE,
                   ignore.case = TRUE))) {
    "The run's stock-recruit parameters vary by year. The model keeps their base values."
  })
}

ss3_forecast_notice <- function(run, recruits) {
  recruits <- if (!is.null(recruits)) ss3_rows(recruits, recruits[, "yr"] %in% run$forecast)
  if (is.null(recruits)) return(NULL)
  ratio <- ss3_column(recruits, "pred_recr") / ss3_column(recruits, "exp_recr")
  if (!any(abs(ratio - 1) > 1e-3, na.rm = TRUE)) return(NULL)
  sprintf(paste("The report's forecast recruits are off the stock-recruit curve, at %s times its",
                "value. Projections follow the curve; give `recruitment` to change that."),
          paste(unique(format_number(range(ratio, na.rm = TRUE), 3)), collapse = " to "))
}
