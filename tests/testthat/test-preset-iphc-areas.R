# The tolerances are those that the method was expected to meet before it was built.
coast <- iphc_model(areas = "regulatory")
coast_policy_of <- function(...) policy_iphc(..., areas = "regulatory")
shipped <- function(name) read_extdata(file.path("iphc_fit", name))
coastwide <- function(x, year = 2024) {
  status <- status_series(replay(x))
  status[status$year == year, ]
}

test_that("every set starts from the last survey, and keeps the two-area model's stock", {
  two <- coastwide(iphc_model())
  for (set in c("central", "slow", "tags")) {
    model <- iphc_model(set, areas = "regulatory")
    expect_equal(c(survey_shares_in(replay(model))["2020", ]), last_survey$shares)
    expect_equal(coastwide(model)$spawning_biomass, two$spawning_biomass, tolerance = 0.01)
    expect_equal(coastwide(model)[c("dynamic_unfished", "catch")],
                 two[c("dynamic_unfished", "catch")])
  }
})

test_that("the removals, survey shares and TCEYs are those of their sources", {
  data <- iphc_area_data(read_real_data)
  fishing <- coast$past_fishing
  ours <- tapply(fishing$catch, list(fishing$area, fleet_sectors[fishing$fleet], fishing$year), sum)
  expect_lt(max(abs(ours - data$sectors[, , as.character(2020:2024)])), 0.03)
  expect_equal(last_survey$shares, data$survey["2020", ])
  for (year in names(adopted_tceys)) expect_equal(adopted_tceys[[year]], c(data$tceys[year, ]))
  tags <- iphc_model("tags", areas = "regulatory")$movement
  expect_equal(tags$rate[tags$age == 2], data$tags$rate, tolerance = 1e-3)
})

test_that("the shipped fit and checks are what the method gives, and meet their tolerances", {
  data <- iphc_area_data(read_real_data)
  central <- iphc_model()
  fit <- fit_area_set(central, data)
  expect_equal(unname(fit$recruit_share), shipped("area_sets")$recruit_share[1:8], tolerance = 2e-3)
  expect_lt(max(abs(fit$survey_miss)), 0.002)
  # A prototype in plain R fitted the same model to an earlier centre.
  prototype <- read_real_data("coast/fitted_area_sets.csv")
  expect_equal(fit$movement_scale, prototype$movement_scale[prototype$set == "fitted"],
               tolerance = 0.03)

  checks <- area_limit_checks(central, coast, data)
  expect_equal(checks$error, shipped("area_limits")$error, tolerance = 1e-3)
  expect_lte(max(abs(checks$error[checks$check == "fcey"])), 0.2)
  expect_lte(max(abs(checks$error[checks$check == "agreements" & checks$area == "2B"])), 0.1)
  expect_equal(unlist(area_hindcast(central, data, 2012)), unlist(shipped("area_hindcast")[3, ]),
               tolerance = 1e-3)
  expect_equal(simulated_drift(coast, seed = 2), share_drift(data$survey), tolerance = 0.1)
})

test_that("a user's shares are those of the last past year, after any later catches", {
  shares <- rev(proportions(last_survey$shares * c(1.5, 1.3, 1, 0.7, 1, 1.2, 0.6, 1)))
  own <- iphc_model(areas = "regulatory", distribution = shares)
  expect_equal(c(survey_shares_in(replay(own))["2024", names(shares)]), shares)
  expect_equal(coastwide(own)[5:7], coastwide(iphc_model())[5:7])

  later <- coast$past_fishing[coast$past_fishing$year == 2024 & coast$past_fishing$catch > 0, ]
  later$year <- 2025
  forward <- iphc_model(areas = "regulatory", later_catch = later)
  expect_equal(coastwide(forward), coastwide(coast))
  expect_equal(coastwide(forward, 2025)$catch, sum(later$catch))
  both <- iphc_model(later_catch = later, areas = "regulatory", distribution = shares)
  expect_equal(c(survey_shares_in(replay(both))["2025", names(shares)]), shares)
  expect_equal(coastwide(both, 2025)$spawning_biomass, coastwide(forward, 2025)$spawning_biomass,
               tolerance = 0.01)

  with_shares <- function(shares) iphc_model(areas = "regulatory", distribution = shares)
  expect_refusal(with_shares(100 * shares), "must sum to 1, not 100")
  expect_refusal(with_shares(shares[-1]), "lacks area \"4CDE\"")
  expect_refusal(with_shares(c(shares, `4C` = 0.01)), "unknown area \"4C\"")
  expect_refusal(iphc_model(distribution = shares), "regulatory")
  expect_refusal(iphc_model("nursery", areas = "regulatory"), "tags")
  expect_refusal(iphc_model(areas = "regulatory", later_catch = later[-1, ]), "no row for .*2A")
})

test_that("each member keeps its coastwide stock, and is anchored to the survey", {
  ensemble <- iphc_model("ensemble", areas = "regulatory")
  expect_equal(ensemble$draws$model[1:4], c("central", "slow", "tags", "central"))
  past <- replay(ensemble)
  expect_false(any(catch_series(past)$capped))
  two <- iphc_model("ensemble")
  expect_equal(coastwide(ensemble, 2020)[5:7], coastwide(two, 2020)[5:7])
  expect_lt(max(abs(coastwide(ensemble)$spawning_biomass / coastwide(two)$spawning_biomass - 1)),
            0.01)
  expect_equal(coastwide(ensemble)$dynamic_unfished, coastwide(two)$dynamic_unfished)
  numbers <- array(past$results[[1]]$numbers, c(60, 8, 5, 1000))[, , 1, ]
  seen <- colSums(numbers * coast$biology$weight * iphc_selectivity("setline")$selectivity)
  expect_lt(max(abs(proportions(seen, 2) - last_survey$shares)), 1e-8)
})

test_that("the policy follows the agreements, the charter tiers and Amendment 123", {
  policies <- list(rule = coast_policy_of(), adopted = coast_policy_of(adopted = TRUE),
                   agreed = coast_policy_of(agreements = TRUE, psc = psc_amendment_123()))
  run <- expect_silent(simulate(coast, 20, 1, 4, policies))
  tceys <- array(managed_values(run, "tcey"), c(8, 80, 3))
  expect_equal(tceys[, 1, 2], unname(29.7 * adopted_tceys[["2024"]] / 35.28))
  open <- colSums(tceys[, , 3]) > 5
  expect_equal(tceys[1, open, 3], rep(1.65, sum(open)))
  # In the first year the two policies see the same survey.
  first <- intersect(seq(1, 80, 4), which(open))
  share_of_2b <- function(policy) proportions(tceys[, first, policy], 2)[2, ]
  expect_equal(share_of_2b(3), 0.7 * 0.2 + 0.3 * share_of_2b(1))
  for (area in c("2C", "3A")) {
    charter <- fleet_values(run, "limit", "charter", area)
    combined <- 1e6 * (charter + fleet_values(run, "limit", "directed", area))
    expect_equal(1e6 * charter, charter_allocation(combined * (combined > 1000), area))
  }
  limits <- colSums(matrix(fleet_values(run, "limit", "psc_amendment_80", area_4), 3))
  tonnes <- matrix(round(net_mlb_to_round_tonnes(limits), 6), 80)
  expect_setequal(tonnes[, 1], 1745)
  expect_true(all(tonnes[, 3] %in% c(1134, 1309, 1396, 1571, 1745)))
  expect_setequal(round(net_mlb_to_round_tonnes(autoplot(policies$agreed, coast)$data$limit)),
                  c(1134, 1309, 1396, 1745, 1060, 710))
  expect_refusal(policy_iphc(agreements = TRUE), "regulatory")
  expect_refusal(coast_policy_of(adopted = TRUE, agreements = TRUE), "adopted shares already")
})

test_that("the adopted practice gives back the model's own catches of 2024", {
  run <- area_year(coast, 2024, adopted = TRUE, fixed_catch = 35.28)
  past <- catch_series(replay(coast))
  expect_equal(catch_series(run)$catch[catch_series(run)$fleet == "directed"],
               past$catch[past$year == 2024 & past$fleet == "directed"], tolerance = 0.002)
})

test_that("the model says what it cannot do, in print and in reports, and tables stay short", {
  said <- "cannot forecast where the fish will be.*derived, and not observed"
  expect_match(gsub("\\s+", " ", paste(utils::capture.output(coast), collapse = " ")), said)
  policies <- list(rule = coast_policy_of(), limited = coast_policy_of(psc = psc_amendment_123()))
  run <- simulate(coast, 20, 1, 20, policies)
  groups <- list(bsai = area_4)
  file <- withr::local_tempfile(fileext = ".html")
  for (x in list(decision_table(coast, 30, 1, 5, 1), run)) {
    write_report(x, file, overwrite = TRUE)
    expect_match(grep("class=\"caution\"", readLines(file), value = TRUE), said, all = FALSE)
  }
  scores <- performance(run, groups = groups)
  main <- performance_table(scores, "main")$Measure
  expect_lte(length(main), 40)
  expect_true(all(c("Directed catch, 4CDE (Mlb)", "Directed catch, BSAI (Mlb)",
                    "Groundfish effort forgone, Amendment 80 bycatch, 4A, 4B and 4CDE") %in% main))
  write_report(run, file, overwrite = TRUE, groups = groups)
  page <- paste(readLines(file), collapse = " ")
  expect_match(page, "BSAI is the sum of 4A, 4B and 4CDE")
  expect_match(page, paste0("Catch, charter fishery.*?>2C</th><td[^>]*>",
                            signif(score_of(scores, "rule", "catch", "2C", "charter")$value, 3)))
})

test_that("pooled limits in Mlb are noticed on a model in tonnes", {
  tonnes <- update(coast, units = c(biomass = "t", numbers = "million fish"))
  expect_warning(simulate(tonnes, 1, 1, 1, coast_policy_of()), "in net Mlb")
})

test_that("a blend that can leave the other areas nothing gets a warning", {
  shares <- data.frame(area = c("2B", "2C", "3A"), share = c(0.45, 0.4, 0.05),
                       weight = c(1, 1, 0.5))
  # 0.45 + 0.4 + 0.5 * 0.05 + 0.5 * x reaches 1 at x = 0.25.
  warnings <- capture_warnings(simulate(coast, 1, 1, 1, coast_policy_of(tcey_shares = shares)))
  expect_match(gsub("\\s+", " ", warnings), "gives 25% of the TCEY to area .3A.", all = FALSE)
  names(shares)[3] <- "wieght"
  expect_error(coast_policy_of(tcey_shares = shares), "looks like")
})

test_that("a report says which fleets its directed catch leaves out", {
  policies <- list(rule = coast_policy_of(), agreed = coast_policy_of(agreements = TRUE))
  file <- withr::local_tempfile(fileext = ".html")
  write_report(simulate(coast, 5, 1, 3, policies), file)
  expect_match(readLines(file), "Directed catch leaves out the catch of .*charter", all = FALSE)
})
