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
    if (!is.null(model$relative_f$forecast)) {
      paste("The forecast has its own relative F. As in SS3, `policy_control_rule()` shares the",
            "benchmark's total F among the fleets in those proportions. `reference_points()` uses",
            "the benchmark's proportions.")
    },
    ss3_youngest_notice(run),
    if (own_curve) {
      c(ss3_anchor_notice(run, model), ss3_curve_notice(run), ss3_regime_notice(run),
        ss3_varying_notice(run, model), ss3_past_notice(run), ss3_forecast_notice(run))
    },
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

ss3_youngest_notice <- function(run) {
  years <- c(run$past[1], run$forecast)
  share <- max(0, ss3_youngest_output(run, years) / ss3_spawning_output(run, years), na.rm = TRUE)
  if (share < 1e-3) return(NULL)
  sprintf(paste("Fish of age 0 have spawning output, which SS3 counts in its first year and its",
                "forecast. The model leaves it out, so its output is up to %s lower there."),
          format_percent_share(share))
}

ss3_anchor_notice <- function(run, model) {
  ratio <- ss3_anchor_ratio(run)
  if (is.null(ratio)) return(NULL)
  shift <- max(0, ss3_msy_errors(run, model)[1])
  sprintf(paste("SSB_unfished, which has the benchmark's biology, is %1$s times SSB_Virgin. By",
                "default SS3 uses SSB_unfished in the curve of its reference points and as the",
                "anchor of its control rule. The model uses SSB_Virgin, as its projections do%2$s.",
                "To match SS3's rule, multiply `trigger` and `limit` by %1$s."),
          format_number(ratio),
          if (shift > 1e-3 && is.finite(shift)) {
            paste(", and its spawning output at MSY differs by", format_percent_share(shift))
          } else {
            ""
          })
}

ss3_curve_notice <- function(run) {
  c(if (ss3_curve_number(run) %in% c(1, 6)) {
    "SS3 holds this Beverton-Holt curve level above the unfished output. Here it goes on rising."
  }, if (ss3_curve_offset(run) > 1e-3 && ss3_curve_number(run) != 4) {
    sprintf(paste("SS3 adds 0.1 to the spawning output in its stock-recruit curve, and halibut",
                  "does not. This run's output is small, so the dynamic unfished output and",
                  "projected recruits can differ by up to %s."),
            format_percent_share(ss3_curve_offset(run)))
  }, if (ss3_recruit_setting(run, "RecDev_method: *\\K\\d+") %in% 3:4) {
    paste("Under the run's method for recruitment deviations (3 or 4), past recruits ignore the",
          "stock-recruit curve, so SS3's dynamic unfished stock has the fished stock's recruits.",
          "The model's has more where the curve gives more, and projections follow the curve.")
  })
}

ss3_regime_notice <- function(run) {
  regime <- ss3_regime(run)
  c(if (regime != 1) {
    sprintf(paste("SR_regime multiplies the curve's recruits by %s. Projections keep that as a",
                  "lasting regime. As in SS3, the unfished state and reference points omit it."),
            format_number(regime, 3))
  }, if (ss3_mean_multiplier(run) != regime) {
    sprintf(paste("SS3 makes no bias correction for constant recruitment (curve 4), so R0 is the",
                  "median of recruits. Projections keep that median, by a lasting regime of %s.",
                  "The unfished state and reference points have R0, as in SS3."),
            format_number(ss3_mean_multiplier(run) / regime, 3))
  })
}

ratio_words <- function(ratio) {
  paste(unique(format_number(range(ratio, na.rm = TRUE), 3)), collapse = " to ")
}

# Blocks, trends and links to the environment all show in the recruits that SS3 expects.
ss3_varying_notice <- function(run, model) {
  output <- ss3_spawning_output(run, run$past) + 0.1
  ratio <- ss3_recruit_series(run, "with_regime", run$past) /
    (ss3_regime(run) * curve_recruits(model, output))
  off <- any(abs(ratio - 1) > 0.01, na.rm = TRUE) && !ss3_curve_number(run) %in% c(1, 5, 6)
  varies <- grepl("^SR_(?!regime).*_(BLK|DEV|ENV|Trend)", names(run$parameters), perl = TRUE,
                  ignore.case = TRUE)
  if (!off && !any(varies)) return(NULL)
  paste0("The run's stock-recruit parameters or regime vary by year. The model keeps one curve",
         if (off) {
           sprintf(". The ratio of SS3's curve to it is %s in the past, and %s in %d",
                   ratio_words(ratio), format_number(ratio[length(ratio)], 3), max(run$past))
         }, ".")
}

# Projections draw recruits about the curve with sigmaR, however the past behaved. The spread is
# judged on the years of the main deviations, because the others are shrunk or fixed.
ss3_past_notice <- function(run) {
  ratio <- ss3_recruit_series(run, "pred_recr", run$past) /
    (ss3_recruit_series(run, "exp_recr", run$past) * ss3_mean_multiplier(run))
  usable <- is.finite(ratio) & ratio > 0
  if (sum(usable) < 5) return(NULL)
  level <- mean(ratio[usable])
  era <- if ("era" %in% colnames(run$recruits)) run$recruits[, "era"]
  main <- usable & run$past %in% run$recruits[era %in% "Main", "yr"]
  spread <- stats::sd(log(ratio[if (sum(main) >= 5) main else usable]))
  sigma <- ss3_parameter(run, "SR_sigmaR")
  c(if (abs(level - 1) > 0.2) {
    sprintf(paste("Past recruits average %s times the stock-recruit curve. Projections follow the",
                  "curve, so their recruits step %s by %s. To keep the past's level, give",
                  "`recruitment` a regime; see `?recruitment_regimes`."),
            format_number(round(level, 2)), if (level < 1) "up" else "down",
            format_percent_share(round(abs(1 / level - 1), 2)))
  }, if (spread < 0.4 * sigma) {
    sprintf(paste("Past recruits vary far less than projected ones will: their log deviations have",
                  "a standard deviation of %s, and sigmaR is %s."),
            format_number(round(spread, 2)), format_number(sigma, 3))
  })
}

ss3_forecast_notice <- function(run) {
  ratio <- ss3_recruit_series(run, "pred_recr", run$forecast) /
    (ss3_recruit_series(run, "exp_recr", run$forecast) * ss3_regime(run))
  if (!any(abs(ratio - 1) > 1e-3, na.rm = TRUE)) return(NULL)
  sprintf(paste("The report's forecast recruits are off the stock-recruit curve, at %s times its",
                "value. Projections follow the curve; give `recruitment` to change that."),
          ratio_words(ratio))
}
