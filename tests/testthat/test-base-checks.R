test_that("an unknown argument is refused with a list of those that are allowed", {
  model <- small_stock()
  expect_refusal(simulate(model, treads = 2), "Unknown argument.*treads.*`nsim`.*`threads`")
  expect_refusal(update(model, timming = "mid"), "Unknown argument.*timming.*`timing`.*`caution`")
  # The middle of a long list is not left out.
  listed <- conditionMessage(expect_error(update(model, 1), class = "halibut_error"))
  for (name in names(formals(operating_model))) expect_match(listed, paste0("`", name, "`"))
  # Where `...` is passed on, the function that was called has its own arguments listed too.
  expect_refusal(policy_iphc(adoptd = TRUE), "adoptd.*`adopted`.*`smoothing`")
  run <- simulate(model, years = 2, policy = fixed_rate(0.1))
  expect_refusal(write_report(run, tempfile(fileext = ".html"), titel = "A"),
                 "titel.*`title`.*`baseline`")
})
