# Recruitment from an SS3 report: the curve, the past recruits, and their shares by sex and area.

# Recruits by area (rows) and year (columns).
ss3_recruits <- function(run, years) {
  colSums(run$numbers[1, , , as.character(years), drop = FALSE], dims = 2)
}

ss3_past_recruits <- function(run) {
  years <- run$past[-1]
  if (length(years) == 0) return(NULL)
  data.frame(year = years, recruits = unname(colSums(ss3_recruits(run, years))))
}

# `given` is the user's recruitment, or NULL. The past needs the report's shares in either case.
ss3_recruitment <- function(run, given) {
  unfished <- run$numbers[1, , , 1, drop = FALSE]
  shares <- list(share = ss3_area_shares(run), female_share = 0.5)
  if (length(run$sexes) == 2) shares$female_share <- sum(unfished[, 1, , ]) / sum(unfished)
  if (is.null(given)) return(ss3_curve(run, sum(unfished), shares))
  given <- check_recruitment(given)
  replaced <- c(share = !identical(given$share, c(all = 1)),
                female_share = (given$female_share %||% 0.5) != 0.5)
  replaced <- replaced & !mapply(identical, shares, unclass(given)[names(shares)])
  if (any(replaced)) {
    warn(c("The report's shares of recruits replace {.arg {names(which(replaced))}} of
            {.arg recruitment}, because the past needs them.",
           i = "Change them afterwards with {.fn update}."))
  }
  do.call(check_recruitment, c(list(given), shares), quote = TRUE)
}

ss3_area_shares <- function(run) {
  if (length(run$areas) == 1) return(c(all = 1))
  years <- run$years[-1]
  shares <- proportions(ss3_recruits(run, years), 2)
  unfished <- shares[, 1]
  shares <- ss3_in_force(run, shares, years)
  shares[, 2] <- unfished
  table <- ss3_table(run, "RECRUITMENT_DIST_Bmark", c("area", "frac/sex"))
  if (!is.null(table)) {
    benchmark <- vapply(seq_along(run$areas), function(area) {
      sum(ss3_column(table, "frac/sex")[table[, "area"] == area])
    }, 0)
    if (isTRUE(sum(benchmark) > 0)) shares[, 1] <- proportions(benchmark)
  }
  if (all(abs(shares - unfished) < 1e-6)) return(stats::setNames(unfished, run$areas))
  data.frame(year = rep(run$years, each = length(run$areas)), area = run$areas,
             share = as.vector(shares))
}

# SS3's number for the curve: on the title line of SPAWN_RECRUIT, or on the line below.
ss3_curve_number <- function(run) {
  title <- ss3_find(run, "SPAWN_RECRUIT(\\s|$)")
  text <- run$lines[c(title, title + 1)]
  found <- regmatches(text, regexpr("Function: *\\K\\d+|^ *\\d+(?= *# *SR_Function)", text,
                                    perl = TRUE))
  ss3_number(found)[1]
}

ss3_curve_names <- c("flat-topped Beverton-Holt", "Ricker", "Beverton-Holt", "constant",
                     "hockey stick with a floor", "flat-topped Beverton-Holt", "survival-based",
                     "Shepherd", "Ricker-power")

ss3_curve <- function(run, r0, shares) {
  # The parameters are log(R0), those of the curve's shape, and then sigmaR.
  parameters <- run$parameters[grepl("^SR_", names(run$parameters))]
  number <- ss3_curve_number(run)
  if (is.na(number) || length(parameters) < 3) {
    ss3_lacks(run, "the table SPAWN_RECRUIT or the recruitment rows of PARAMETERS")
  }
  shape <- parameters[[2]]
  named <- function(label) unname(c(parameters[names(parameters) == label], 0)[1])
  random <- list(sigma = named("SR_sigmaR"), rho = named("SR_autocorr"))
  if (number == 4) return(do.call(mean_recruits, c(list(r0), random, shares)))
  # SS3's Ricker has the slope b, and its hockey stick the hinge as a share of unfished output.
  curve <- if (number %in% c(1, 3, 6)) {
    list(beverton_holt, shape)
  } else if (number == 2) {
    list(ricker, exp(0.8 * shape) / 5)
  } else if (number == 5 && parameters[[3]] == 0) {
    list(hockey_stick, 0.2 / shape)
  } else {
    abort(c("The table SPAWN_RECRUIT of {.file {run$file}} shows a stock-recruit curve that halibut
             lacks: number {number}{if (number %in% 1:9) paste0(', ', ss3_curve_names[number])}.",
            i = "To import the history, give a curve for the future as {.arg recruitment}, such as
                 {.fn beverton_holt}. The run has r0 = {signif(r0, 6)} and sigma =
                 {random$sigma}."))
  }
  do.call(curve[[1]], c(list(r0, curve[[2]], ssb0 = ss3_spawning_output(run, run$virgin)), random,
                        shares))
}
