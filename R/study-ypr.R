# Growth, maturity and yield per recruit in Hare and Clark (2005).

#' The yield-per-recruit model of Hare and Clark (2005)
#'
#' `ypr_model()` is their stock for [per_recruit()] and [reference_points()]: ages 6 to 30 without a
#' plus group, natural mortality 0.15, one fleet `commercial` fishing at the start of the year, and
#' one recruit a year. Weights are net lb, and length in cm follows from the survey weight.
#'
#' `hare_clark_growth()` gives the weights at age of their Table 2, and `hare_clark_maturity()` the
#' maturity curves (ogives) of their Table 1.
#'
#' With the size limit, selectivity rises from 80 to 120 cm and the catch has commercial weights.
#' That is the selectivity of landed fish: no undersized fish dies. Without the limit the catch has
#' survey weights and selectivity.
#'
#' | Input | `"printed"` | `"corrected"` | Evidence |
#' |---|---|---|---|
#' | Age-6 survey weight of 3A males | 7.0 lb | 5.0 lb | Table 2's own weights at age 20 |
#' | Old commercial increment, combined males | 2.0 lb | 2.2 lb | The same |
#' | Selectivity without the limit | 70 to 130 cm | 60 to 120 cm | Inferred from Tables 3 and 4 |
#'
#' The paper does not state the ages, natural mortality or timing; we chose those that reproduce
#' its tables.
#'
#' @param area `"2B"`, `"2C"`, `"3A"` or `"Combined"`.
#' @param growth `"current"`, the slow growth of about 2003, or `"old"`, that of 20 years before.
#' @param size_limit Whether the 81 cm limit applies.
#' @param inputs Whether to use the inputs as `"printed"`, or `"corrected"` as in the table below.
#' @return `ypr_model()`: a `halibut_model`.
#'
#'   `hare_clark_growth()`: a tibble of `fishery`, `area`, `sex`, `growth`, `age`, `weight` and
#'   `length`.
#'
#'   `hare_clark_maturity()`: a tibble of `area`, `years`, the sample size `n`, and for an ogive
#'   `by` age or length its `midpoint` and slope `k`, for [maturity_logistic()].
#' @seealso `vignette("yield-per-recruit")`; [fit_maturity()] for your own samples.
#' @examples
#' reference_points(ypr_model("3A"))
#' autoplot(hare_clark_growth())
#' autoplot(hare_clark_maturity())
#' @export
ypr_model <- function(area, growth = c("current", "old"), size_limit = TRUE,
                      inputs = c("corrected", "printed")) {
  area <- check_choice(check_string(area), c("2B", "2C", "3A", "Combined"), "area")
  growth <- check_choice(growth, c("current", "old"))
  inputs <- check_choice(inputs, c("corrected", "printed"))
  size_limit <- check_flag(size_limit)
  sizes <- hare_clark_growth(inputs)
  sizes <- sizes[sizes$area == area & sizes$growth == growth, ]
  stock <- sizes[sizes$fishery == "survey", ]
  caught <- sizes[sizes$fishery == if (size_limit) "commercial" else "survey", ]
  ramp <- if (size_limit) c(80, 120) else if (inputs == "printed") c(70, 130) else c(60, 120)
  operating_model(
    biology = data.frame(stock[c("sex", "age", "weight", "length")], natural_mortality = 0.15,
                         maturity = ypr_maturity(stock$age) * (stock$sex == "female")),
    fleets = data.frame(fleet = "commercial", caught[c("sex", "age", "weight")]),
    recruitment = mean_recruits(1), timing = "start", plus_group = FALSE,
    length_selectivity = data.frame(fleet = "commercial", length = ramp, selectivity = 0:1),
    units = c(biomass = "lb", numbers = "fish")
  )
}

#' @rdname ypr_model
#' @export
hare_clark_growth <- function(inputs = c("corrected", "printed")) {
  corrected <- check_choice(inputs, c("corrected", "printed")) == "corrected"
  sizes <- ypr_weights(ypr_growth_parameters(corrected))
  sizes <- sizes[c("fishery", "area", "sex", "growth", "age", "weight")]
  sizes$length <- length_at_weight(sizes$weight)
  new_analysis(sizes, "halibut_size_at_age", "Size at age, in net lb and cm (Hare and Clark 2005)")
}

#' @rdname ypr_model
#' @export
hare_clark_maturity <- function() {
  new_analysis(ypr_ogives(), "halibut_ogives",
               "Maturity of females, by age in years and length in cm (Hare and Clark 2005)")
}

#' @rdname ypr_model
#' @param object A result of `hare_clark_growth()` or `hare_clark_maturity()`.
#' @param ... Unused.
#' @export
autoplot.halibut_size_at_age <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("fishery", "area", "sex", "growth", "age", "length"))
  ggplot(data, aes(.data$age, .data$length, colour = .data$area, linetype = .data$sex)) +
    curve_layer(data$age) +
    geom_hline(yintercept = 81.3, colour = plot_colours[["grey"]]) +
    annotate("text", Inf, 81.3, label = "Size limit, 81.3 cm", hjust = 1.05, vjust = 1.4,
             size = 3) +
    facet_grid(fishery ~ growth, labeller = as_labeller(c(
      survey = "Survey", commercial = "Commercial catch", current = "Current growth",
      old = "Old growth"
    ))) +
    scale_linetype(labels = tools::toTitleCase) +
    plot_scale(length(unique(data$area))) +
    labs(x = "Age (years)", y = "Mean length (cm)", colour = "Area", linetype = NULL) +
    plot_theme()
}

#' @rdname ypr_model
#' @export
autoplot.halibut_ogives <- function(object, ...) {
  check_dots_empty(...)
  ogives <- plotted_rows(object, c("area", "years", "by", "midpoint", "k"))
  steps <- 0:50 / 50
  data <- vctrs::vec_rep_each(ogives, length(steps))
  data$at <- ifelse(data$by == "age", 4 + 16 * steps, 50 + 110 * steps)
  data$maturity <- maturity_logistic(data$at, data$midpoint, data$k)
  data$by <- ifelse(data$by == "age", "Age (years)", "Length (cm)")
  ggplot(data, aes(.data$at, .data$maturity, colour = .data$years)) +
    geom_line() +
    facet_grid(area ~ by, scales = "free_x") +
    plot_scale(length(unique(data$years))) +
    labs(x = NULL, y = "Proportion of females mature", colour = NULL) +
    plot_theme()
}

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

# The share of females mature at each age. This is the ogive that both analyses use.
ypr_maturity <- function(age) {
  ogives <- ypr_ogives()
  ogive <- ogives[ogives$by == "age" & ogives$area == "All areas" & ogives$years == "2002-2003", ]
  maturity_logistic(age, ogive$midpoint, ogive$k)
}
