# The tolerances are those that the fit was expected to meet before it was made.
iphc_models <- iphc_model("ensemble")$models
iphc_pasts <- lapply(iphc_models, replay)
rmse <- function(x) sqrt(mean(x^2))
expect_between <- function(values, low, high) {
  expect_gte(min(values), low)
  expect_lte(max(values), high)
}

test_that("every set follows the IPHC's results, and the shipped misfits say how well", {
  data <- iphc_data(read_real_data)
  shipped <- utils::read.csv(system.file("extdata", "iphc_fit", "misfits.csv", package = "halibut"))
  for (set in names(iphc_models)) {
    past <- iphc_pasts[[set]]
    status <- status_series(past)
    error <- status$spawning_biomass / data$spawning_biomass$value - 1
    expect_lte(rmse(error), 0.03)
    expect_lte(max(abs(error)), 0.06)
    expect_equal(rmse(log1p(error)), tolerance = 0.05,
                 shipped$rmse[shipped$set == set & shipped$quantity == "spawning_biomass"])
    expect_lte(rmse(status$spr - data$spr$value), 0.02)
    expect_lte(max(abs(status$spr - data$spr$value)), 0.04)
    taken <- data$removals$catch > 0
    expect_each_near(catch_series(past)$catch[taken], data$removals$catch[taken], 0.01)

    biology <- iphc_models[[set]]$biology
    numbers <- numbers_at_age(past)
    cells <- transform(numbers, year = pmin(year, 2020))
    weight <- rows_like(biology, cells, c("year", "sex", "age"))$weight
    seen <- iphc_surveys(array(numbers$numbers * weight, c(30, 2, 2, 29)),
                         iphc_selectivity("setline")$selectivity,
                         iphc_selectivity("trawl")$selectivity)
    share <- subset(data$survey_share, year >= 1996)
    error <- seen$survey_share[share$year - 1995] - share$value
    expect_lte(rmse(error), 0.025)
    expect_lte(max(abs(error)), 0.06)
    if (set != "varying") next
    index <- seen$trawl_index[data$trawl_index$year - 1995]
    expect_lte(rmse(scale(log(index / data$trawl_index$value), scale = FALSE)), 0.16)
    expect_gte(stats::cor(index, data$trawl_index$value), 0.6)
  }
})

test_that("the share of the directed catch that is discarded is near the IPHC's, unfitted", {
  assessed <- subset(read_real_data("iphc2020_timeseries.csv"), year %in% 2011:2020)
  catches <- subset(catch_series(iphc_pasts$central), fleet == "directed" & year %in% 2011:2020)
  discards <- sum(assessed$commercial_discards_klb)
  expect_between((1 - sum(catches$landed) / sum(catches$catch)) /
                   (discards / (discards + sum(assessed$commercial_klb))), 2 / 3, 1.5)
})

test_that("today's status and the TCEYs of 2021 and 2025 are near the IPHC's, unfitted", {
  adopted <- subset(read_real_data("iphc_tcey.csv"), year == 2021)
  policy <- policy_iphc(error = perfect_information())
  for (model in iphc_models) {
    today <- simulate(model, 1, 1, 1, policy)
    expect_between(with(status_series(today), spawning_biomass / dynamic_unfished), 0.33, 0.41)
    expect_each_near(sum(managed_values(today, "tcey")), 39.8, 0.08)
    earlier <- update(model, past_fishing = subset(model$past_fishing, year <= 2020))
    tcey <- managed_values(simulate(earlier, 1, 1, 1, policy), "tcey")
    expect_each_near(sum(tcey), sum(adopted$tcey_mlb), 0.08)
    expect_between(tcey[1], 6.5, 9.5)
  }
})

test_that("fifty years under the IPHC's policy look like its fishery", {
  variation <- function(values) mean(colSums(abs(diff(values))) / colSums(values[-1, ]))
  halved <- psc_static(scale = 0.5)
  for (model in iphc_models) {
    run <- simulate(model, 200, 1, 50, policy_iphc())
    bsai <- matrix(fleet_values(run, "catch", area = "bsai"), 50)
    expect_between(mean(bsai), 5, 8)
    expect_lt(mean(bsai == 0), 0.03)
    expect_lt(variation(bsai), 0.36)
    tcey <- colSums(array(managed_values(run, "tcey"), c(2, 50, 200)))
    expect_between(variation(tcey), 0.13, 0.21)
    late <- subset(status_series(run), year > 2054)
    expect_between(mean(late$spawning_biomass / late$dynamic_unfished), 0.35, 0.41)

    # Directed and sport yield gained for each unit of the BSAI's bycatch given up.
    catches <- catch_series(run)
    lowered <- simulate(model, 200, 1, 50, policy_iphc(psc = halved))
    change <- catch_series(lowered)$catch - catches$catch
    is_bycatch <- startsWith(catches$fleet, "psc")
    gain <- function(rows) {
      -sum(change[rows & !is_bycatch]) / sum(change[rows & is_bycatch & catches$area == "bsai"])
    }
    expect_between(gain(catches$year == 2025), 0.9, 1.4)
    expect_between(gain(TRUE), 1.1, 1.6)
  }
})

# That study had no error in its assessment.
test_that("the long term agrees with the IPHC's simulations of 2017, unfitted", {
  published <- subset(read_real_data("iphc_mse_2017_table4.csv"), procedural_spr_pct %in% 30:60)
  for (row in seq_len(nrow(published))) {
    policy <- policy_iphc(published$procedural_spr_pct[row] / 100, error = perfect_information())
    run <- simulate(iphc_models$central, 200, 1, 100, policy)
    late <- subset(status_series(run), year > 2114)
    expect_lte(abs(100 * stats::median(late$spawning_biomass / late$dynamic_unfished) -
                     published$median_dynamic_rsb_pct[row]), 2)
    expect_each_near(stats::median(late$catch), published$total_mortality_mlb[row], 0.2)
  }
})

test_that("another size limit leaves the past alone, and dropping it lands all but the bycatch", {
  dropped <- iphc_model(size_limit = 0)
  expect_equal(catch_series(replay(dropped)), catch_series(iphc_pasts$central))
  catches <- catch_series(simulate(dropped, 1, 1, 2, policy_iphc()))
  expect_equal(catches$landed, catches$catch * !startsWith(catches$fleet, "psc"))
})

test_that("later catches bring the model forward, and a missing fishery is refused", {
  last <- subset(catch_series(iphc_pasts$central), year == 2024 & catch > 0)
  later <- data.frame(year = rep(2025:2026, each = 8), last[c("area", "fleet")],
                      catch = c(0.8 * last$catch, 0.7 * last$catch))
  steady <- iphc_models$slow
  steady$recruitment$sigma <- 0
  ahead <- simulate(steady, 1, 1, 3, policy_fixed_catch(later))
  forward <- iphc_model("slow", size_limit = 0, later_catch = later)
  expect_equal(utils::tail(status_series(replay(forward))$spawning_biomass, 2),
               status_series(ahead)$spawning_biomass[1:2])
  columns <- c("year", "dynamic_unfished")
  expect_equal(status_series(simulate(forward, 1, 1, 1, policy_iphc()))[columns],
               status_series(ahead)[3, columns])
  expect_refusal(iphc_model(later_catch = later[-1, ]), "no row for.*directed")
  expect_refusal(iphc_model(later_catch = later[9:16, ]), "consecutive years from 2025")
})
