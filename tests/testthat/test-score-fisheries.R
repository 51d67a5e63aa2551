always_closed <- function(model, policy) {
  scores <- performance(simulate(model, 2, 1, 2, policy))
  scores <- scores[scores$measure == "closed" & scores$value == 1, ]
  paste(scores$area, scores$fleet)
}

test_that("the halibut model's fleets are not called closed where they never fished", {
  expect_equal(always_closed(iphc_model(), policy_iphc()), character())
  expect_setequal(always_closed(iphc_model(), policy_iphc(directed_shares = NULL)),
                  c("NA sport", "other sport"))
})

test_that("a fishery is one that the past, the relative rates or the selectivity gives", {
  fished <- data.frame(fleet = c("directed", "directed", "sport", "sport"),
                       area = c("bsai", "other"), f = c(0.1, 0.1, 0, 0.1))
  directed <- fixed_rate(0.1, "directed")
  models <- list(update(hand_stock(), relative_f = fished),
                 update(hand_stock(), past_fishing = cbind(fished, year = 1)))
  for (model in models) {
    expect_setequal(always_closed(model, directed), c("NA sport", "other sport"))
    expect_setequal(always_closed(model, fixed_rate(0, "directed")),
                    c("NA NA", "NA directed", "bsai directed", "other directed", "NA sport",
                      "other sport"))
  }
  opened <- policy_fixed_f(data.frame(fleet = "sport", area = "bsai", year = 2:3, f = c(0, 0.1)))
  scores <- performance(simulate(models[[2]], 1, 1, 2, opened))
  expect_equal(score_of(scores, "fixed_f", "closed", "bsai", "sport")$value, 0.5)

  gear <- data.frame(fished[1:2], selectivity = 10 * fished$f)
  expect_setequal(always_closed(update(hand_stock(), fleets = gear), directed),
                  c("NA sport", "other sport"))
})
