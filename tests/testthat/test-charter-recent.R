later_fish <- data.frame(subarea = c("A", "A", "B"), length_cm = 2.54 * c(28, 36, 30),
                         count = c(40, 20, 50))
later_weights <- c(weighted.mean(pounds(c(28, 36)), c(2, 1)), pounds(30))
project_later <- function(measure, rule = max_size(37), recent = later_fish, ...) {
  project_few(measure, recent = recent, recent_rule = rule, ...)
}

test_that("each subarea's mean weight is scaled by observed over projected", {
  scale <- later_weights / c(sum(c(0.4, 0.6) * pounds(c(30, 37))),
                             sum(c(0.75, 0.25) * pounds(c(28, 37))))
  for (measure in list(reverse_slot(c(35, 45), 65), list(max_size(45), no_crew_harvest()),
                       second_fish_max_size(32))) {
    plain <- project_few(measure, by_subarea = TRUE)
    scaled <- project_later(measure, by_subarea = TRUE)
    expect_equal(scaled$yield_lb, plain$yield_lb * scale)
    expect_equal(scaled$recent_scale, rep_len(scale, nrow(plain)))
    expect_equal(scaled$release_mortality_lb, plain$release_mortality_lb)
  }
})

test_that("the recent rule itself gives the recent samples, and their sampling error", {
  for (rule in list(max_size(37), reverse_slot(42, 65), second_fish_max_size(32))) {
    expect_equal(project_later(rule, rule, by_subarea = TRUE)$mean_weight_lb, later_weights)
  }
  drawn <- project_charter(transform(few_fish, count = 20 * count), few_harvests, max_size(37),
                           recent = later_fish, recent_rule = max_size(37), draws = 4000, seed = 1)
  expect_equal(drawn$yield_lb_se, 1000 * sd(rep(pounds(c(28, 36)), c(40, 20))) / sqrt(60),
               tolerance = 0.04)
})

test_that("a logbook gives the recent season's second fish, whatever the measure", {
  # Second fish are 1 of the 3 fish of A, and 2 of the 4 of B.
  logbook <- data.frame(subarea = c("A", "A", "B", "B"), harvest = c(2, 1, 2, 2))
  rule <- second_fish_max_size(32)
  scale <- function(harvest, measure) {
    project_charter(few_fish, harvest, measure, recent = later_fish, recent_rule = rule,
                    logbook = logbook, by_subarea = TRUE)$recent_scale
  }
  first <- c(weighted.mean(pounds(c(30, 40, 50, 70)), 4:1),
             weighted.mean(pounds(c(28, 60)), c(3, 1)))
  right <- later_weights / (c(2 / 3, 1 / 2) * first + c(1 / 3, 1 / 2) * pounds(32))
  for (measure in list(rule, max_size(45), list(max_size(45), one_fish_bag()))) {
    expect_equal(expect_silent(scale(few_harvests[1:2], measure)), right)
    expect_notice(own <- scale(few_harvests, measure), "in their place", "halibut_message")
    expect_equal(own, right)
  }
})

test_that("ports and borrowed samples apply to the recent season too", {
  recent <- data.frame(subarea = "A", port = c("p", "q"), length_cm = 2.54 * c(28, 36), count = 40)
  result <- project_charter(
    cbind(few_fish[1:4, ], port = c("p", "q")), few_harvests, max_size(37), borrow = c(B = "A"),
    ports = data.frame(subarea = "A", port = c("p", "q"), harvest = c(3, 1)), recent = recent,
    recent_rule = max_size(37)
  )
  expect_equal(result$mean_weight_lb, sum(c(0.75, 0.25) * pounds(c(28, 36))))
})

test_that("the bias is stated without a recent season, and the scaling with one", {
  expect_notice(plain <- project_charter(few_fish, few_harvests, max_size(45)),
                "19% to 32%.*recent_rule", "halibut_message")
  expect_output(print(plain), "Bias")
  expect_output(print(expect_silent(project_later(max_size(45)))), "adjusted")
  expect_silent(project_charter(few_fish, few_harvests, no_crew_harvest()))
  expect_notice(project_later(no_crew_harvest()), "lifts", "halibut_message")
  expect_s3_class(vctrs::vec_rbind(plain, project_few()), "halibut_projection")
})

test_that("a recent season that cannot be used, or does not match its rule, is named", {
  expect_refusal(project_few(recent = later_fish), "go together")
  expect_refusal(project_few(recent_rule = max_size(37)), "go together")
  expect_refusal(project_later(max_size(45), max_size(37:38)), "`recent_rule` must be one rule")
  expect_refusal(project_later(max_size(45), recent = later_fish[1:2, ]),
                 "`recent` has no sample for \"B\"")
  expect_refusal(project_later(max_size(45), recent = later_fish[-1]), "lacks the column subarea")
  expect_refusal(suppressWarnings(project_later(max_size(45), reverse_slot(29, 90))),
                 "no fish in \"A\"")
  expect_notice(project_later(max_size(45), max_size(33)), "18% of the fish")
  expect_notice(project_later(max_size(45), recent = transform(later_fish, count = 20)),
                "under 30 fish for \"B\"")
  expect_notice(project_charter(meyer_lengths(), meyer_harvest(), max_size(45),
                                recent = meyer_lengths(2011), recent_rule = reverse_slot(45, 68)),
                "tighter size limit")
})

test_that("the hindcast is within 10% for 2012 and 7% for 2013 to 2015, as the vignette shows", {
  hindcast <- expect_silent(charter_hindcast(charter_seasons(real_data_file())))
  error <- abs(hindcast$with_recent_lb / hindcast$sampled_lb - 1)
  expect_lt(error[hindcast$year == 2012], 0.1)
  expect_lt(max(error[hindcast$year > 2012]), 0.07)
  expect_equal(round(100 * range(hindcast$from_2010_lb / hindcast$sampled_lb - 1)), c(19, 32))
  shown <- read.csv(system.file("extdata", "charter_hindcast.csv", package = "halibut"))
  expect_equal(shown, hindcast, tolerance = 1e-4)
})

test_that("the curves of 2011 and 2012 give the mean weights of those seasons' samples", {
  seasons <- charter_seasons(real_data_file())
  for (year in 2011:2012) {
    sampled <- charter_mean_weight(seasons[[as.character(year)]])
    fitted <- charter_mean_weight(meyer_lengths(year))
    expect_equal(fitted$sampled, sampled$sampled)
    expect_lt(max(abs(fitted$mean_weight_lb / sampled$mean_weight_lb - 1)), 0.02)
  }
})
