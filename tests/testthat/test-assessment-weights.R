stock <- withr::with_seed(1, plain_stock(understated = 3))
fit <- fit_plain_stock(stock, reweight = TRUE)

test_that("reweighting finds the true errors, and leaves residuals that match them", {
  expect_length(fit$problems, 0)
  expect_equal(fit$data$index$cv, rep(0.21, 40), tolerance = 0.25)
  expect_equal(sum(residuals(fit)$residual^2), 39, tolerance = 0.02)
  bins <- residuals(fit, "ages")
  for (source in split(bins, bins$source)) {
    errors <- vapply(split(source, source$year), function(one) {
      mean <- sum(one$age * one$expected)
      spread <- sum(one$age^2 * one$expected) - mean^2
      (sum(one$age * one$observed) - mean) / sqrt(spread / one$sample_size[1])
    }, 0)
    expect_equal(stats::var(errors), 1, tolerance = 0.02)
    expect_equal(source$sample_size[1], 60, tolerance = 0.6)
  }
})

test_that("the summary gives the weights, and the same weights given by hand give the same fit", {
  table <- summary(fit)$data_fit
  stock$inputs$index$cv <- sqrt(expm1(log1p(0.07^2) + table$added_sd[1]^2))
  ages <- table[table$data == "ages", ]
  scale <- ages$sample_size_scale[match(stock$inputs$ages$source, ages$source)]
  stock$inputs$ages$sample_size <- 540 * scale
  expect_equal(predict(fit_plain_stock(stock)), predict(fit), tolerance = 1e-5)
  expect_output(print(fit), "reweighted")
})

test_that("no index loses variance, and no sample grows past its limit or on few years", {
  cautious <- withr::with_seed(1, plain_stock(understated = 0.5))
  ages <- cautious$inputs$ages
  cautious$inputs$ages <- ages[ages$source == "net" | ages$year > 2007, ]
  data <- fit_plain_stock(cautious, reweight = TRUE, largest_sample_size = 25)$data
  expect_equal(data$index$cv, rep(0.42, 40))
  expect_equal(c(tapply(data$ages$sample_size, data$ages$source, max)), c(net = 25, survey = 15))
  capped <- summary(fit_plain_stock(cautious, reweight = TRUE, largest_sample_size = 10))$data_fit
  expect_equal(capped$sample_size_scale[capped$source == "net"], 1)
  cautious$inputs["ages"] <- list(NULL)
  cautious$inputs$sources <- data.frame(source = "survey", selectivity = "net")
  expect_identical(summary(fit_plain_stock(cautious, reweight = TRUE))$data_fit$data, "index")
})
