# The schedules of iphc_model(). Its help page says where each value comes from.

iphc_ages <- 1:30
iphc_size_limit <- 81.3

# Von Bertalanffy curves, in cm, whose weights follow those of the IPHC's assessments.
iphc_growth <- data.frame(
  sex = rep(c("female", "male"), each = 4), year = c(1996, 2004, 2011, 2020),
  linf = c(175.2, 148.3, 146.4, 122.1, 115.5, 100.6, 97.2, 92.1),
  k = c(0.0785, 0.0939, 0.0822, 0.1420, 0.1063, 0.1329, 0.1204, 0.1561),
  t0 = c(0.11, -0.01, -0.54, 0.43, -0.70, -0.57, -1.18, -0.42)
)

# Logistic in age, for females and males: the age at half height, the slope, and the height.
iphc_curves <- list(
  directed = list(a50 = c(10.88, 8.82), slope = c(0.71, 1.57), top = c(1, 0.30)),
  sport = list(a50 = c(5.99, 7.54), slope = c(2.31, 0.87), top = c(1, 0.48)),
  setline = list(a50 = c(8.08, 8.87), slope = c(1.10, 0.96), top = c(1, 0.53))
)

iphc_selectivity <- function(gear) {
  cells <- key_grid(list(age = iphc_ages, sex = sexes))
  cells$selectivity <- if (gear == "trawl") {
    selectivity_knots(cells$age, c(1, 2, 3, 4, 6, 9), c(0, 0.07, 0.6, 1, 1, 0.7))
  } else {
    curve <- lapply(iphc_curves[[gear]], rep, each = length(iphc_ages))
    curve$top * stats::plogis(curve$slope * (cells$age - curve$a50))
  }
  cells
}

# Log length, and so log weight, runs in straight lines between the years of the curves.
iphc_biology <- function(years, female_mortality) {
  biology <- key_grid(list(age = iphc_ages, sex = sexes, year = years))
  knots <- unique(iphc_growth$year)
  at_knots <- vapply(knots, function(year) {
    curve <- vctrs::vec_rep_each(iphc_growth[iphc_growth$year == year, ], length(iphc_ages))
    log(von_bertalanffy(rep(iphc_ages, 2), curve$linf, curve$k, curve$t0))
  }, double(2 * length(iphc_ages)))
  blend <- apply(diag(length(knots)), 1, function(unit) selectivity_knots(years, knots, unit))
  biology$length <- exp(as.vector(at_knots %*% t(blend)))
  biology$weight <- weight_at_length(biology$length)
  is_female <- biology$sex == "female"
  biology$maturity <- maturity_logistic(biology$age) * (is_female & biology$age >= 8)
  biology$natural_mortality <- ifelse(is_female, female_mortality, 0.15)
  biology
}

# The fitted curve and weights of the directed fleet are those of the fish that it kills under the
# 32-inch limit. Dividing by the shares that die gives those of the fish that it hooks, so that
# another limit can be tried. That limit holds from `first_year`. The bycatch fleets may keep
# nothing, and their catch is the fish that die.
iphc_fleets <- function(biology, size_limit, first_year) {
  length_cv <- 0.15
  discard_mortality <- 0.16
  dying <- lapply(c(number = "number", weight = "weight"), function(by) {
    kept <- retention_at_length(biology$length, iphc_size_limit, length_cv, by)
    kept + (1 - kept) * discard_mortality
  })
  directed <- data.frame(
    fleet = "directed", biology[c("year", "sex", "age")],
    selectivity = iphc_selectivity("directed")$selectivity / dying$number,
    weight = sqrt(biology$weight^2 + 9.3^2) * dying$number / dying$weight,
    size_limit = iphc_size_limit, length_cv, discard_mortality
  )
  today <- directed[directed$year == max(directed$year), ]
  today$year <- first_year
  today$size_limit <- size_limit
  gears <- c(sport = "sport", psc_amendment_80 = "trawl", psc_trawl = "trawl",
             psc_longline = "sport")
  others <- lapply(names(gears), function(fleet) {
    data.frame(fleet, year = min(biology$year), iphc_selectivity(gears[[fleet]]),
               retention = if (fleet == "sport") NA else 0)
  })
  vctrs::vec_rbind(directed, today, !!!others)
}

iphc_movement <- function(values) {
  rate_out <- ifelse(iphc_ages < 8, values$young_out, values$adult_out)
  data.frame(from = rep(c("bsai", "other"), each = length(iphc_ages)),
             to = rep(c("other", "bsai"), each = length(iphc_ages)), age = iphc_ages,
             rate = c(rate_out, rep(values$inward, length(iphc_ages))) * (iphc_ages >= 2))
}
