shares <- c(trawl = 0.25, line = 0.6, pot = 0.15)

for (timing in c("continuous", "start", "mid")) {
  test_that(paste("per_recruit() is where a long run comes to rest, with timing", timing), {
    withr::local_seed(nchar(timing))
    for (stock in 1:8) {
      model <- random_fished_stock(timing)
      rate <- stats::runif(1, 0.02, 0.2)
      result <- function(by) per_recruit(model, rate, shares, by = by)
      whole <- result("stock")
      fleets <- result("fleet")
      run <- settled_run(model, fleets)
      by_fleet <- function(column) {
        c(tapply(run$catch[[column]], run$catch$fleet, sum)[fleets$fleet])
      }

      expect_equal(whole$spawning_biomass, sum(run$stock$spawning_biomass), tolerance = 1e-8)
      expect_equal(whole$yield, sum(run$catch$landed), tolerance = 1e-8)
      expect_equal(fleets$yield, unname(by_fleet("landed")), tolerance = 1e-8)
      expect_equal(fleets$catch, unname(by_fleet("catch")), tolerance = 1e-8)
      expect_equal(proportions(by_fleet("catch")), shares, tolerance = 1e-8)
      expect_equal(whole$relative_sbr, whole$spawning_biomass /
                     sum(equilibrium_distribution(model)$spawning_biomass), tolerance = 1e-8)

      gear <- model_schedules(model)$fleets
      met <- merge(run$numbers, gear[gear$fleet == "trawl", ])
      expect_equal(sum(run$catch$catch) / sum(met$numbers * met$selectivity * met$weight), rate,
                   tolerance = 1e-8)
      numbers <- tapply(run$numbers$numbers, run$numbers[c("age", "sex")], sum)
      expect_equal(result("age")$proportion_female, unname(numbers[, "female"] / rowSums(numbers)),
                   tolerance = 1e-8)
      expect_equal(result("sex")$numbers, unname(colSums(numbers)), tolerance = 1e-8)
      expect_equal(sum(result("sex")$yield), whole$yield)
      expect_equal(sum(result("age")$catch), whole$catch)
    }
  })
}

test_that("each timing matches its geometric series", {
  continuous <- per_recruit(flat_stock(), f = 0.3)
  expect_equal(continuous$yield, 0.3 / 0.5)
  expect_equal(continuous$harvest_rate, 0.3 / 0.5 * (1 - exp(-0.5)))
  expect_equal(continuous$spawning_biomass, 0.5 / (1 - exp(-0.5)))
  expect_equal(per_recruit(flat_stock(), continuous$harvest_rate)$f, 0.3)
  expect_equal(per_recruit(flat_stock("start"), c(0, 0.3, 1))$yield,
               c(0, 0.3 / (1 - 0.7 * exp(-0.2)), 1))
  expect_equal(per_recruit(flat_stock("mid"), 0.3)$yield, 0.3 / (1 - exp(-0.2) + 0.3 * exp(-0.1)))
})

test_that("lost recruits scale the results, and SBR is relative to no loss", {
  whole <- per_recruit(hare_model(), c(0, 0.2))
  lossy <- per_recruit(hare_model(), c(0, 0.2), recruitment_loss = 0.1)
  expect_equal(lossy$relative_sbr, 0.9 * c(1, whole$relative_sbr[2]))
  expect_equal(lossy$yield, 0.9 * whole$yield)
})

test_that("a first fleet without a share still defines exploitable biomass", {
  model <- hare_model()
  sport <- per_recruit(model, 0.2, c(commercial = 0, sport = 1))
  alone <- per_recruit(model, f = sport$f, shares = c(sport = 1))
  expect_equal(sport$catch, alone$catch)
  expect_equal(sport$catch, 0.2 * sport$exploitable_biomass)
  numbers <- equilibrium_distribution(model, data.frame(fleet = "sport", f = sport$f))$numbers
  gear <- subset(model_schedules(model)$fleets, fleet == "commercial")
  expect_equal(sport$exploitable_biomass,
               sum(numbers * gear$selectivity * gear$weight) / (0.75 * 57.19))
})

test_that("cases given to per_recruit() equal models built with them", {
  surface <- per_recruit(halibut_model(), f = c(0.1, 0.3), size_limit = c(0, 90),
                         release_mortality = c(0.1, 0.5), length_cv = 0.2,
                         weight_multiplier = c(1, 1.5))
  expect_equal(nrow(surface), 16)
  for (row in c(1, 8, 11, 16)) {
    case <- surface[row, ]
    model <- halibut_model(size_limit = case$size_limit, discard_mortality = case$release_mortality,
                           length_cv = 0.2, growth = weight_scenario(case$weight_multiplier))
    constant <- update(model, recruitment = mean_recruits(1, share = model$recruitment$share))
    run <- settled_run(constant, data.frame(fleet = "directed", f = case$f))
    expect_equal(c(case$yield, case$catch), c(sum(run$catch$landed), sum(run$catch$catch)),
                 tolerance = 1e-8)
    expect_equal(per_recruit(model, f = case$f)$relative_sbr, case$relative_sbr)
  }
})

test_that("density-dependent growth rests where a long run does", {
  increments <- expand.grid(age = 6:30, adults = c(4, 37))
  increments$increment <- with(increments, ifelse(age == 6, 8, ifelse(adults == 4, 6.5, 3)))
  model <- operating_model(
    data.frame(age = 6:30, maturity = maturity_logistic(6:30), natural_mortality = 0.15),
    data.frame(fleet = "line"), beverton_holt(10, 0.9), timing = "start",
    length_selectivity = data.frame(fleet = "line", length = c(80, 120), selectivity = 0:1),
    growth = density_growth(increments)
  )
  points <- reference_points(model, sbr = c(1, 0.5))
  for (row in c(1, 2, 5)) {
    run <- settled_run(model, data.frame(fleet = "line", f = points$f[row]), years = 600)
    expect_equal(points$total_spawning_biomass[row], run$stock$spawning_biomass, tolerance = 1e-8)
    expect_equal(points$total_yield[row], run$catch$landed, tolerance = 1e-8)
  }
})

test_that("inputs that vary by year need a year", {
  biology <- expand.grid(age = 1:3, year = c(2000, 2010), maturity = 1, natural_mortality = 0.2)
  biology$weight <- ifelse(biology$year == 2000, 1, 2)
  model <- update(flat_stock(), biology = biology)
  expect_refusal(per_recruit(model, 0.1), "vary by year.*year = 2010")
  expect_refusal(per_recruit(model, 0.1, year = 1999), "`year` must be .*at least 2000")
  expect_equal(per_recruit(model, f = 0.3, year = 2009)$yield, 0.6)
  expect_equal(per_recruit(model, f = 0.3, year = 2050)$yield, 1.2)
})

test_that("what cannot be reached has a status and no numbers", {
  rates <- per_recruit(flat_stock("mid"), c(0.9, 0.91)) # exp(-0.1) are left at mid-year
  expect_equal(rates$status, c("ok", "unreachable"))
  expect_equal(rates$harvest_rate, c(0.9, 0.91))
  expect_true(all(is.na(rates[2, c("f", "yield", "spawning_biomass", "relative_sbr")])))
  expect_output(print(rates), "Status unreachable")
  expect_equal(per_recruit(flat_stock("start"), f = 1.01)$status, "unreachable")

  model <- update(flat_stock(), fleets = data.frame(fleet = c("line", "idle"), selectivity = 1:0))
  idle <- per_recruit(model, 0.1, c(line = 0.9, idle = 0.1), by = "fleet")
  expect_equal(idle$status, rep("unreachable_share", 2))
  expect_equal(idle$yield, rep(NA_real_, 2))
  expect_equal(per_recruit(model, 0.1, c(idle = 1))$status, "unreachable")
})

test_that("lopsided shares are held up to the heaviest fishing", {
  for (timing in c("continuous", "mid")) {
    model <- update(hare_model(), timing = timing)
    for (bycatch in c(1e-9, 0.5, 0.999)) {
      wanted <- c(commercial = 0.9 * (1 - bycatch), sport = 0.1 * (1 - bycatch), bycatch = bycatch)
      fleets <- per_recruit(model, c(0.01, 0.8), wanted, by = "fleet")
      expect_equal(c(proportions(matrix(fleets$catch, 3), 2)) / wanted, rep(1, 6),
                   ignore_attr = TRUE, tolerance = 1e-8)
    }
  }
})

test_that("results depend on neither the order of the rates nor the threads", {
  rates <- 1:600 / 1000
  fish <- function(rates, threads) {
    withr::local_options(halibut.threads = threads)
    per_recruit(halibut_model(), rates, c(directed = 0.8, psc_trawl = 0.2))$yield
  }
  expect_identical(fish(rates, 1), rev(fish(rev(rates), 2)))
})

test_that("bad input is refused by name", {
  model <- flat_stock()
  expect_refusal(per_recruit(model), "one of `harvest_rate` or `f`")
  expect_refusal(per_recruit(model, 0.1, f = 0.1), "not several")
  expect_refusal(per_recruit(model, 20), "`harvest_rate` .* at most 1")
  expect_refusal(per_recruit(model, 0.1, c(line = 0.5)), "`shares` must sum to 1")
  expect_refusal(per_recruit(model, 0.1, c(net = 1)), "unknown fleet \"net\"")
  expect_refusal(per_recruit(model, 0.1, size_limit = 80), "needs a length column")
  expect_refusal(per_recruit(model, 0.1, recruitment_loss = 1), "`recruitment_loss`")
  expect_refusal(per_recruit(myhre_model(), f = 1:1e5, size_limit = 1:1e5), "GB of memory")
})

test_that("every form prints and is drawn", {
  model <- hare_model()
  for (by in c("stock", "fleet", "sex", "age")) {
    result <- per_recruit(model, 1:3 / 10, c(commercial = 0.8, bycatch = 0.2), by = by)
    expect_output(print(result), "commercial 80%, bycatch 20%")
    expect_output(print(result[0, 1]), "tibble")
    expect_drawn(result)
  }
  expect_drawn(per_recruit(model, f = 0.2, size_limit = 6:9 * 10, release_mortality = 0:1))
  expect_drawn(per_recruit(model, 0.2))
  expect_refusal(autoplot(per_recruit(model, 1)), "nothing to draw")
})
