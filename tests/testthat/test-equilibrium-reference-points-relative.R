# Equilibria at fixed relative F, and of ensembles.

# Two areas without movement, in plain R. The line fleet releases half of its catch, of which 40%
# dies, and the trawl fleet keeps nothing.
ages <- 1:15
weight <- (1 - exp(-0.25 * ages))^3
mature <- plogis(2 * (ages - 5))
line <- plogis(1.5 * (ages - 4))
trawl <- exp(-(ages - 3)^2 / 6)
two_fleets <- function(mortality = 0.2, steepness = 0.7, ...) {
  operating_model(
    data.frame(age = ages, weight, maturity = mature, natural_mortality = mortality),
    data.frame(fleet = rep(c("directed", "bycatch"), each = 15), age = ages,
               selectivity = c(line, trawl), retention = rep(c(0.5, 0), each = 15),
               discard_mortality = rep(c(0.4, 1), each = 15)),
    beverton_holt(100, steepness, share = c(a = 0.6, b = 0.4)), ...
  )
}

# The rates of each fleet are by area.
plain_rest <- function(directed, bycatch, mortality = 0.2, steepness = 0.7) {
  one_area <- function(f, g) {
    z <- mortality + 0.7 * f * line + g * trawl
    numbers <- exp(-cumsum(c(0, z[-15]))) / c(rep(1, 14), 1 - exp(-z[15]))
    exposed <- numbers * weight * (1 - exp(-z)) / z
    c(landed = 0.5 * f * sum(line * exposed), dead = sum((z - mortality) * exposed),
      lost = g * sum(trawl * exposed), spawning = sum(numbers * weight * mature) / 2)
  }
  rest <- drop(mapply(one_area, rep_len(directed, 2), bycatch) %*% c(0.6, 0.4))
  sbr <- rest[["spawning"]] / one_area(0, 0)[["spawning"]]
  c(rest, sbr = sbr,
    recruits = 100 * (4 * steepness * sbr - 1 + steepness) / ((5 * steepness - 1) * sbr))
}

plain_points <- function(rest, catch) {
  yield <- function(f) rest(f)[[catch]]
  slope <- function(f) (yield(f + 1e-6) - yield(f - 1e-6)) / 2e-6
  root <- function(gap) stats::uniroot(gap, c(0.01, 1.5), tol = 1e-11)$root
  c(F40 = root(function(f) rest(f)[["sbr"]] - 0.4),
    F0.1 = root(function(f) slope(f) / slope(1.001e-6) - 0.1),
    MSY = stats::optimize(function(f) yield(f) * rest(f)[["recruits"]], c(0, 1), maximum = TRUE,
                          tol = 1e-10)$maximum)
}

test_that("points at relative F by fleet and area match plain R, on dead and landed catch", {
  rates <- data.frame(fleet = c("directed", "directed", "bycatch"), area = c("a", "b", "b"),
                      f = c(8, 4, 2))
  fixed <- transform(rates, f = c(8, 4, 0.05), fixed = fleet == "bycatch")
  cases <- list(list(rates, function(f) plain_rest(f * c(0.8, 0.4), f * c(0, 0.2))),
                list(fixed, function(f) plain_rest(f * c(1, 0.5), c(0, 0.05))))
  for (case in cases) {
    for (catch in c("dead", "landed")) {
      points <- reference_points(two_fleets(), 0.4, relative_f = case[[1]], maximise = catch)[-3, ]
      expect_equal(points$f, unname(plain_points(case[[2]], catch)), tolerance = 2e-5)
      plain <- vapply(points$f, case[[2]], double(6))
      expect_equal(points$total_yield, plain["landed", ] * plain["recruits", ])
      expect_equal(points$total_catch, plain["dead", ] * plain["recruits", ])
      expect_equal(points$relative_sbr, plain["sbr", ])
    }
  }
  idle <- per_recruit(two_fleets(), f = 0, relative_f = fixed)
  expect_equal(c(idle$catch, idle$relative_sbr),
               unname(plain_rest(0, c(0, 0.05))[c("dead", "sbr")]))
  expect_equal(reference_points(two_fleets(), 0.99, relative_f = fixed)$status[1], "unreachable")
})

test_that("a run at the relative rates comes to rest where per_recruit() says", {
  withr::local_seed(11)
  for (timing in rep(c("continuous", "start", "mid"), 2)) {
    model <- random_fished_stock(timing)
    rates <- expand.grid(fleet = c("line", "trawl", "pot"), area = names(model$recruitment$share),
                         stringsAsFactors = FALSE)
    rates$f <- stats::runif(nrow(rates), 0, 0.1)
    rates$fixed <- rates$fleet == "pot"
    f <- sum(tapply(rates$f, rates$fleet, max)[c("line", "trawl")])
    run <- simulate(model, 1, 1, 250, policy_fixed_f(rates[1:3]))
    catches <- catch_series(run)[catch_series(run)$year == 250, ]
    rates$f[!rates$fixed] <- 7 * rates$f[!rates$fixed]
    rest <- function(by) per_recruit(model, f = f, relative_f = rates, by = by)
    fleets <- rest("fleet")
    expect_equal(fleets$catch, as.vector(tapply(catches$catch, catches$fleet, sum)[fleets$fleet]))
    expect_equal(sum(rest("age")$yield), sum(catches$landed))
    expect_equal(rest("stock")$spawning_biomass, status_series(run)$spawning_biomass[250])
  }
})

test_that("fixed rates that need more fish than there are cannot be reached", {
  rates <- data.frame(fleet = c("directed", "bycatch"), f = c(1, 1.5), fixed = c(FALSE, TRUE))
  model <- two_fleets(timing = "start")
  expect_setequal(reference_points(model, relative_f = rates)$status, "unreachable")
  expect_setequal(per_recruit(model, f = c(0, 0.1), relative_f = rates)$status, "unreachable")
  rates$f[2] <- 0.5
  highest <- min((1 - 0.5 * trawl) / (0.7 * line))
  expect_equal(per_recruit(model, f = highest * c(0.999, 1.001), relative_f = rates)$status,
               c("ok", "unreachable"))
})

test_that("a model's benchmark is the default, and is the control rule's too", {
  model <- two_fleets(relative_f = c(directed = 3, bycatch = 1), benchmark_year = 2001)
  model <- update(model, biology = rbind(
    transform(model$biology, year = 2000),
    transform(model$biology, year = 2002, weight = 2 * weight)
  ))
  expected <- plain_points(function(f) plain_rest(0.75 * f, 0.25 * f), "dead")
  expect_equal(reference_points(model, 0.4)$f[-3], unname(expected), tolerance = 2e-5)
  expect_equal(per_recruit(model, f = 0.2)$catch, plain_rest(0.15, 0.05)[["dead"]])
  expect_equal(per_recruit(model, f = 0.2, year = 2002)$catch, 2 * plain_rest(0.15, 0.05)[["dead"]])
  expect_equal(per_recruit(model, f = 0.2, shares = c(directed = 1))$catch,
               plain_rest(0.2, 0)[["dead"]])
  run <- simulate(model, 1, 1, 2000:2001, policy_control_rule(0.4))
  expect_equal(catch_series(run)$fishing_mortality[1:2], expected[["F40"]] * c(0.75, 0.25))
  expect_refusal(per_recruit(model, 0.1, c(directed = 1), relative_f = c(directed = 1)), "not both")
  expect_refusal(reference_points(model, relative_f = c(pot = 1)), "pot")
  expect_refusal(reference_points(model, maximise = "kept"), "maximise")
})

test_that("F0.1 is taken against the main fleet's rate, in any order of the shares", {
  shared <- function(f) {
    gap <- function(g) with(as.list(plain_rest(f, f * g)), lost / dead - 0.15)
    plain_rest(f, f * stats::uniroot(gap, c(0, 5), tol = 1e-14)$root)
  }
  expected <- shared(plain_points(shared, "landed")[["F0.1"]])[["sbr"]]
  shares <- c(directed = 0.85, bycatch = 0.15)
  for (given in list(shares, rev(shares))) {
    points <- reference_points(two_fleets(), NULL, given)
    expect_equal(points$relative_sbr[1], expected, tolerance = 2e-5)
  }
})

test_that("the figure puts MSY on the peak of the catch that was maximised", {
  points <- reference_points(two_fleets(), 0.4, relative_f = c(directed = 3, bycatch = 1))
  figure <- autoplot(points)
  in_totals <- function(layer) with(ggplot2::layer_data(figure, layer), y[PANEL == 3])
  expect_equal(in_totals(2), points$total_catch)
  expect_equal(max(in_totals(1)), points$total_catch[4], tolerance = 0.01)
})

test_that("an ensemble has each member's points, and their weighted spread", {
  draws <- data.frame(natural_mortality_scale = c(1.2, 0.8, 1), steepness = c(0.8, 0.5, 0.6))
  ensemble <- model_ensemble(two_fleets(), draws, weights = c(6, 1, 3))
  points <- reference_points(ensemble, 0.4, relative_f = c(directed = 1))
  expected <- mapply(function(scale, steepness) {
    plain_points(function(f) plain_rest(f, 0, 0.2 * scale, steepness), "dead")[["MSY"]]
  }, draws$natural_mortality_scale, draws$steepness)
  msy <- points[points$reference == "MSY", ]
  expect_equal(msy$member, 1:3)
  expect_equal(msy$f, expected, tolerance = 1e-6)
  spread <- subset(summary(points, level = 0.7), reference == "MSY" & measure == "f")
  expect_equal(unlist(spread[-(1:2)]), tolerance = 1e-6,
               c(mean = sum(expected * c(0.6, 0.1, 0.3)), lower = expected[3], median = expected[1],
                 upper = expected[1], reached = 1))
  expect_output(print(points), "Weighted spread")
  expect_equal(nrow(ggplot2::layer_data(autoplot(points), 2)), 3 * sum(points$status == "ok"))

  rests <- per_recruit(ensemble, f = c(0.1, 0.2))
  expect_equal(rests$yield[3:4], c(plain_rest(0.1, 0, 0.16)[[1]], plain_rest(0.2, 0, 0.16)[[1]]))
  expect_length(unique(ggplot2::layer_data(autoplot(rests))$group), 3)
  expect_refusal(sbr_scenarios(ensemble), "is an ensemble")
})

test_that("a member that cannot meet a target is left out of its spread", {
  members <- list(flat = two_fleets(steepness = 0.2), low = two_fleets(0.1), high = two_fleets())
  points <- reference_points(model_ensemble(members, weights = c(2, 1, 1)))
  msy <- points[points$reference == "MSY", ]
  expect_equal(msy$member, names(members))
  spread <- subset(summary(points), reference == "MSY" & measure == "f")
  expect_equal(c(spread$median, spread$reached), c(mean(msy$f[2:3]), 0.5))
})

test_that("each member of an ensemble has its own best size limit", {
  members <- list(myhre_model(), update(myhre_model(), timing = "start"))
  best <- function(model) best_size_limit(model, 5:10 * 10, length_cv = 0.1)
  both <- best(model_ensemble(members))
  expect_equal(both$yield, c(best(members[[1]])$yield, best(members[[2]])$yield))
  expect_equal(ggplot2::layer_data(autoplot(both), 3)$x, rep(both$size_limit, 2))
})
