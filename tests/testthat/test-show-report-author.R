test_that("a report has its date, and the author's words as text", {
  run <- simulate(small_stock(), 2, 1, 3, list(low = fixed_rate(0.1), high = fixed_rate(0.2)))
  objectives <- data.frame(policy = c("high", "low"),
                           objective = rep(c("Under 5% <i>", "Catch of 0.5"), each = 2),
                           value = c(0.2, 0.01, 0.6, 0.4), pass = c(FALSE, TRUE, TRUE, FALSE))
  page <- report_text(run, introduction = c("<script>One</script>\n\nTwo", "Three"),
                      objectives = objectives,
                      descriptions = c(high = "Twice <b>as</b> much"))
  expect_match(page, format(Sys.Date()), fixed = TRUE)
  expect_equal(report_words(page, "<p class=\"introduction\">.*?</p>"),
               c("&lt;script&gt;One&lt;/script&gt;", "Two", "Three"))
  expect_match(page, "<dt>high</dt><dd>Twice &lt;b&gt;as&lt;/b&gt; much</dd>", fixed = TRUE)
  table <- regmatches(page, regexpr("(?s)<h2>Objectives.*?</table>", page, perl = TRUE))
  expect_equal(report_words(table, "<td.*?</td>"),
               c("1%met", "20%not met", "0.400not met", "0.600met"))
  expect_match(table, "5% &lt;i&gt;", fixed = TRUE)

  table <- decision_table(stock_with_past(), list(Steady = 10, Falling = c(10, 5)), nsim = 2,
                          seed = 1)
  expect_match(report_text(table, descriptions = list(Falling = "It halves.")),
               "<dd>It halves.</dd>")
})

test_that("an author's words must name what the report has", {
  run <- simulate(small_stock(), 1, 1, 2, list(low = fixed_rate(0.1)))
  expect_refusal(report_text(run, descriptions = c(lwo = "x")), "must be one of \"low\"")
  expect_refusal(report_text(run, descriptions = "x"), "needs a name")
  expect_refusal(report_text(run, introduction = 1), "must be text")
  goal <- data.frame(policy = "low", objective = "x", value = 1, pass = TRUE)
  expect_refusal(report_text(run, objectives = transform(goal, policy = "other")), "row 1")
  expect_refusal(report_text(run, objectives = transform(goal, pass = "yes")), "TRUE or FALSE")
  expect_refusal(report_text(run, objectives = goal[-4]), "lacks the column")
})
