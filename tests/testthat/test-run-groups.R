varied_run <- function(...) {
  model <- coast_stock(c(a = 0.1, b = 0.3, c = 0.6), sigma = 0.8, share_sigma = 1)
  bycatch <- data.frame(fleet = "trawl", area = c("a", "b"), limit = c(4, 8), demand = c(5, 7))
  policy <- function(rate) {
    coast_policy(tcey_harvest_rate(rate), bycatch = bycatch, error = management_error())
  }
  without_capped(simulate(model, 30, 1, 12, list(low = policy(0.05), high = policy(0.1)), ...))
}

test_that("a group's measures are those of its yearly totals", {
  run <- varied_run()
  scores <- performance(run, groups = list(west = c("a", "b"), east = c("b", "c")))
  expect_equal(tibble::as_tibble(scores)[!scores$area %in% c("west", "east"), ],
               tibble::as_tibble(performance(run)), ignore_attr = TRUE)
  totals <- function(series, column) {
    series <- series[series$policy == "low" & series$area %in% c("a", "b"), ]
    tapply(series[[column]], series[c("year", "replicate")], sum)
  }
  of_west <- function(...) score_of(scores, "low", ...)$value
  catches <- catch_series(run)
  directed <- totals(catches[catches$fleet == "directed", ], "catch")
  expect_equal(of_west("directed_catch", "west"), mean(directed))
  expect_equal(of_west("directed_closed", "west"), mean(directed == 0))
  expect_gt(of_west("directed_closed", "a"), of_west("directed_closed", "west"))
  expect_equal(of_west("directed_variation", "west"),
               mean(colSums(abs(diff(directed))) / colSums(directed[-1, ])))
  expect_equal(of_west("spawning_biomass", "west"),
               mean(totals(stock_series(run), "spawning_biomass")))
  expect_equal(of_west("psc_limit", "west"), 12)
  expect_equal(of_west("psc_limit", "east"), 8)

  trawl <- catches[catches$fleet == "trawl" & catches$area != "c", ]
  trawl$forgone <- managed_values(run, "effort_forgone")
  trawl$demand <- ifelse(trawl$forgone > 0, trawl$limit / (1 - trawl$forgone), trawl$catch)
  trawl$unmet <- pmax(0, trawl$demand - trawl$limit)
  expect_equal(of_west("effort_forgone", "west", "trawl"),
               mean(totals(trawl, "unmet") / totals(trawl, "demand")))
  expect_equal(of_west("limit_binds", "west", "trawl"), mean(totals(trawl, "unmet") > 0))
})

test_that("splitting an area in two, with one pool and one group, changes no total", {
  scores_of <- function(shares, tcey, deduct) {
    parts <- proportions(shares[names(shares) != "east"])
    policy <- coast_policy(
      tcey, psc_index(c(setline = 1, trawl = 1), start = 9, floor = 0.8), psc_area = names(parts),
      bycatch = data.frame(fleet = "trawl", area = names(parts), limit = 10 * parts,
                           demand = 13 * parts, deducted = 0.7, pool = "west"),
      surveys = survey_design(trawl = "trawl", trawl_area = names(parts)), deduct = deduct,
      tcey_shares = data.frame(area = "east", share = 0.5, weight = 0.7),
      directed_shares = c(sport = 0.2)
    )
    run <- simulate(coast_stock(shares), 1, 1, 15, policy)
    scores <- performance(run, groups = list(group = names(parts)))
    scores[scores$area %in% c(NA, "east", "group"), c("measure", "area", "fleet", "value")]
  }
  for (deduct in c("use", "limit")) {
    for (tcey in list(tcey_spr(0.45), tcey_harvest_rate(0.15))) {
      whole <- scores_of(c(east = 0.6, west = 0.4), tcey, deduct)
      expect_gt(whole$value[whole$measure == "effort_forgone"], 0.05)
      expect_equal(scores_of(c(east = 0.6, north = 0.1, south = 0.3), tcey, deduct)$value,
                   whole$value, tolerance = 1e-7)
    }
  }
})

test_that("bad groups are refused by name and position", {
  run <- varied_run()
  score <- function(...) performance(run, groups = list(fine = "a", ...))
  expect_refusal(score(west = c("a", "b", "a")), "Group 2 .*west.* repeats the area \"a\"")
  expect_refusal(score(west = c("a", "z")), "Group 2 .*west.* unknown area \"z\"")
  expect_refusal(score(b = c("a", "b")), "name of an area")
  expect_refusal(score(west = 1:2), "not names of areas")
  expect_refusal(score("b"), "needs a name")
  expect_refusal(performance(run, groups = c(west = "a")), "named list")
  expect_refusal(performance(varied_run(keep = "summary"), groups = list(west = "a")), "series")
})

test_that("a figure gives each area or group a panel", {
  run <- varied_run()
  figure <- autoplot(run, "tcey", c("c", "west"), groups = list(west = c("a", "b")))
  tceys <- management_series(run)
  tceys <- tceys[tceys$variable == "tcey" & tceys$policy == "low" & tceys$area != "c", ]
  totals <- tapply(tceys$value, tceys[c("year", "replicate")], sum)
  expect_equal(figure$data$median[figure$data$area == "west" & figure$data$policy == "low"],
               unname(apply(totals, 1, stats::median)))
  expect_equal(nrow(ggplot2::ggplot_build(figure)$layout$layout), 2)
})
