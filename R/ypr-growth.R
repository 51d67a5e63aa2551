# Growth and maturity in Hare and Clark (2005), shared by their two analyses.

# Table 2: a row for each fishery ("survey", "commercial"), area ("2B", "2C", "3A", "Combined"),
# sex and growth ("current" is the table's Min, "old" its Max).
#
# `adults` is the number aged 10 and over, in millions, at which that growth holds. The table pairs
# the fewest with the slowest growth, but both papers describe the reverse, so they are swapped.
#
# Two values contradict the table's own weights at age 20, and `corrected` replaces them: the
# age-6 survey weight of 3A males (5.0, not 7.0) and the commercial increment of old combined-area
# males (2.2, not 2.0).
ypr_growth_parameters <- function(corrected = TRUE) {
  printed <- read_published("ypr_table2_growth")
  growth <- tibble::tibble(
    fishery = printed$fishery,
    area = sub("All", "Combined", printed$area, fixed = TRUE),
    sex = check_sex(printed, "Table 2"),
    growth = ifelse(printed$min_max == "Min", "current", "old"),
    adults = stats::ave(printed$adults_age10plus_millions, printed$fishery, printed$area,
                        printed$sex, FUN = rev),
    weight_at_6 = printed$weight_age6_net_lb,
    increment_to_20 = printed$increment_age7_20_net_lb,
    increment_to_30 = printed$increment_age21_30_net_lb
  )
  if (corrected) {
    males <- growth$sex == "male"
    growth$weight_at_6[males & growth$fishery == "survey" & growth$area == "3A"] <- 5
    growth$increment_to_20[males & growth$fishery == "commercial" & growth$area == "Combined" &
                             growth$growth == "old"] <- 2.2
  }
  growth
}

# Each row of `parameters` at ages 6 to 30. Weight, in net lb, is linear in age up to 20, and linear
# at a lower rate from there. `increment` is the gain on reaching that age.
ypr_weights <- function(parameters = ypr_growth_parameters()) {
  ages <- 6:30
  rows <- vctrs::vec_rep_each(parameters, length(ages))
  age <- rep(ages, nrow(parameters))
  tibble::tibble(
    rows[c("fishery", "area", "sex", "growth", "adults")], age = age,
    weight = rows$weight_at_6 + (pmin(age, 20) - 6) * rows$increment_to_20 +
      pmax(age - 20, 0) * rows$increment_to_30,
    increment = ifelse(age > 20, rows$increment_to_30, rows$increment_to_20) * (age > 6)
  )
}

# Table 1: a logistic ogive for each area and period, by "age" in years and by "length" in cm.
ypr_ogives <- function() {
  printed <- read_published("ypr_table1_maturity")
  tibble::tibble(
    vctrs::vec_rep(printed[c("area", "years", "n")], 2),
    by = rep(c("age", "length"), each = nrow(printed)),
    midpoint = c(printed$a50_yr, printed$l50_cm),
    k = c(printed$k_age_per_yr, printed$k_length_per_cm)
  )
}

# The share of females mature at each age. The default is the ogive that both analyses use.
ypr_maturity <- function(age, area = "All areas", years = "2002-2003") {
  ogives <- ypr_ogives()
  ogive <- ogives[ogives$by == "age" & ogives$area == area & ogives$years == years, ]
  maturity_logistic(age, ogive$midpoint, ogive$k)
}
