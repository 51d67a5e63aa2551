# iphc_model() on eight regulatory areas: the two-area model's coastwide stock, divided among them
# as one survey found it. Its help page gives the method.

regulatory_areas <- c("2A", "2B", "2C", "3A", "3B", "4A", "4B", "4CDE")
regulatory_fleets <- c("directed", "charter", "sport", "psc_amendment_80", "psc_trawl",
                       "psc_longline")
area_4 <- c("4A", "4B", "4CDE")
regulatory_sets <- c("central", "slow", "tags")

# The IPHC's setline survey of 2020, which is the last that could be had.
last_survey <- list(year = 2020, shares = stats::setNames(
  c(0.018, 0.099, 0.115, 0.356, 0.129, 0.086, 0.047, 0.15), regulatory_areas
))

regulatory_caution <- paste(
  "This model compares ways to share the catch among areas. It cannot forecast where the fish will",
  "be, nor the risk of local depletion. Its past removals by area are derived, and not observed."
)

iphc_regulatory <- function(set, size_limit, later_catch, distribution) {
  last <- iphc_last_year
  fisheries <- removals_by_fleet(hare_area_removals())
  later <- check_later_catch(later_catch, fisheries[fisheries$catch > 0, ])
  survey <- if (is.null(distribution)) last_survey else
    list(year = max(last, later$year), shares = check_distribution(distribution))
  coast <- iphc_two_areas(if (set == "ensemble") set else "central", size_limit,
                          on_two_areas(later))
  central <- leading_model(coast)
  removals <- vctrs::vec_rbind(derived_removals(central, seq(last_survey$year, last)), later)
  removals <- removals[removals$year >= survey$year, ]
  fitted <- read_area_fit()
  totals <- coastwide_numbers(central, survey$year)
  sets <- lapply(rlang::set_names(if (set == "ensemble") regulatory_sets else set), function(set) {
    stock <- regulatory_stock(central, area_values(fitted, set), survey$year, size_limit,
                              max(removals$year) + 1, fitted$variation)
    c(stock, list(start = anchored_numbers(totals, stock, survey$shares)))
  })
  models <- lapply(sets, with_area_past, central, removals)
  if (set != "ensemble") return(models[[1]])
  ensemble <- regulatory_ensemble(coast, sets, models, survey)
  if (!is.null(later) || !is.null(distribution)) warn_if_members_short(ensemble)
  ensemble
}

# Published shares are rounded, so their sum may miss 1 a little.
check_distribution <- function(shares) {
  name <- "distribution"
  shares <- by_area(check_named(check_numbers(shares, name, min = 0.001), name), regulatory_areas,
                    name)
  if (abs(sum(shares) - 1) > 0.01) {
    abort(c("{.arg {name}} must sum to 1, not {format_number(sum(shares))}.",
            i = "Give each area's share of the survey, such as 0.356 for 35.6%."))
  }
  proportions(shares)
}

on_two_areas <- function(catches) {
  if (is.null(catches)) return(NULL)
  catches$area <- ifelse(catches$area %in% area_4, "bsai", "other")
  catches$fleet[catches$fleet == "charter"] <- "sport"
  stats::aggregate(catch ~ fleet + area + year, catches, sum)
}

# The tables that tools/fit-iphc-areas.R writes.
read_area_fit <- function() {
  lapply(c(sets = "area_sets", movement = "area_movement", variation = "area_variation"),
         function(name) read_extdata(file.path("iphc_fit", name)))
}

# One set's recruit shares and steady fishing rates by area, and its `movement`. The table of
# movement has the central set's rates.
area_values <- function(fitted, set) {
  of_set <- function(set) fitted$sets[fitted$sets$set == set, ]
  scale <- of_set(set)$movement_scale / of_set("central")$movement_scale
  movement <- fitted$movement
  movement$rate <- movement$rate * scale[match(movement$from, regulatory_areas)]
  c(as.list(of_set(set)), list(movement = movement))
}

# A `model` that has no past yet, the `split` of each sex and age among the areas in its steady
# state, and the weight that the survey has `seen` of one fish in the year `first`.
regulatory_stock <- function(central, values, first, size_limit, first_projected, variation) {
  biology <- central$biology[central$biology$year >= year_in_force(first, central$biology$year), ]
  fleets <- iphc_fleets(biology, size_limit, first_projected)
  charter <- fleets[fleets$fleet == "sport", ]
  charter$fleet <- "charter"
  fleets <- vctrs::vec_rbind(fleets, charter)
  movement <- with_key(values$movement, "age", iphc_ages)
  movement$rate <- movement$rate * (movement$age >= 2)
  recruitment <- check_recruitment(
    central$recruitment, share = proportions(stats::setNames(values$recruit_share, values$area)),
    share_sigma = variation$share_sigma, share_rho = variation$share_rho
  )
  model <- operating_model(biology, fleets[order(match(fleets$fleet, regulatory_fleets)), ],
                           recruitment, movement, units = central$units, unfished_year = 2020,
                           caution = regulatory_caution)
  steady <- equilibrium_distribution(model, steady_rates(values))
  list(model = model, split = proportions(matrix(steady$numbers, ncol = length(values$area)), 1),
       seen = iphc_selectivity("setline")$selectivity *
         biology$weight[biology$year == min(biology$year)])
}

steady_rates <- function(values) {
  rates <- do.call(cbind, values[unique(fleet_sectors)])
  rownames(rates) <- values$area
  stats::setNames(removals_by_fleet(rates), c("area", "fleet", "f"))
}

# Of the `stock` and its `twin` at the start of `year`, by age and sex, with a column for each
# member of `x`.
coastwide_numbers <- function(x, year) {
  lapply(numbers_in_year(x, year), function(numbers) {
    rowsum(numbers, rep(seq_len(2 * length(iphc_ages)), length(iphc_areas)))
  })
}

# Divides the coastwide `totals` as the steady state does, and then multiplies the fish of age 5 and
# over in each area until the survey would find its `shares`. Each sex and age keeps its total.
# Gives the stock and the twin by age, sex and area, with a column for each of those of `totals`.
anchored_numbers <- function(totals, stock, shares) {
  is_old <- rep(iphc_ages >= 5, 2)
  young <- stock$split * !is_old
  old <- stock$split * is_old
  seen <- totals$stock * stock$seen
  wanted <- outer(unname(shares), colSums(seen)) - crossprod(young, seen)
  if (any(wanted <= 0)) {
    abort("{.arg distribution} gives {.val {regulatory_areas[row(wanted)[wanted <= 0][1]]}}
           less than its youngest fish alone would hold. Check that share.")
  }
  scale <- wanted * 0 + 1
  repeat {
    divisor <- old %*% scale + !is_old
    change <- wanted / (scale * crossprod(old, seen / divisor))
    if (max(abs(change - 1)) < 1e-10) break
    scale <- scale * change
  }
  cell <- c(row(old))
  split <- c(young) + c(old) * scale[c(col(old)), , drop = FALSE] / divisor[cell, , drop = FALSE]
  lapply(totals, function(total) unname(split * total[cell, , drop = FALSE]))
}

with_area_past <- function(stock, central, removals) {
  cells <- key_grid(list(age = iphc_ages, sex = sexes, area = regulatory_areas))[3:1]
  recruits <- central$past_recruits
  update(stock$model, past_fishing = removals,
         initial = data.frame(cells, numbers = c(stock$start$stock),
                              unfished = c(stock$start$twin)),
         past_recruits = recruits[recruits$year %in% removals$year, ])
}

# Each member of the two-area ensemble `coast` keeps its own coastwide stock, mortality and year
# classes. The members take the three sets in turn.
regulatory_ensemble <- function(coast, sets, models, survey) {
  draws <- coast$draws
  draws$model <- rep_len(regulatory_sets, nrow(draws))
  totals <- coastwide_numbers(coast, survey$year)
  scales <- lapply(totals, function(total) matrix(1, length(sets[[1]]$split), ncol(total)))
  for (set in regulatory_sets) {
    own <- draws$model == set
    start <- anchored_numbers(lapply(totals, `[`, , own), sets[[set]], survey$shares)
    for (part in names(scales)) {
      scales[[part]][, own] <- start[[part]] / c(sets[[set]]$start[[part]])
    }
  }
  is_lived <- coast$histories$years >= survey$year
  new_ensemble(models, draws, histories = list(
    years = coast$histories$years[is_lived], initial_scale = scales$stock, twin_scale = scales$twin,
    recruit_scale = coast$histories$recruit_scale[is_lived, , drop = FALSE]
  ))
}
