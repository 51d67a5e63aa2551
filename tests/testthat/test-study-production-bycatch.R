test_that("bycatch is split by each year's records, and then by sampled weight", {
  total <- data.frame(year = 2002:2001, mortality = c(6, 4))
  records <- data.frame(year = c(2001, 2001, 2001, 2002), area = c("C", "D", "D", "D"),
                        bycatch = c(10, 10, 20, 7))
  # At cubic weights one fish at the limit weighs as much as eight of half its length.
  lengths <- data.frame(area = c("C", "C", "D"), length_cm = c(40, 80, 100), count = c(24, 1, 5))
  expect_equal(
    split_bycatch(total, records, lengths, size_limit_cm = 80, b = 3),
    tibble::tibble(year = c(2001, 2001, 2002, 2002), area = c("C", "D", "C", "D"),
                   share = c(0.25, 0.75, 0, 1), mortality = c(1, 3, 0, 6),
                   legal = c(0.25, 3, 0, 6), sublegal = c(0.75, 0, 0, 0))
  )
  expect_equal(split_bycatch(total, records[1:3, -1])$mortality, c(1, 3, 1.5, 4.5))
  pooled <- split_bycatch(data.frame(mortality = 4), records[1:3, -1], lengths[1:2, -1], 80, 3)
  expect_equal(pooled$legal, c(0.25, 0.75))
})

test_that("mortality without samples to split it by is refused", {
  total <- data.frame(year = 2001:2002, mortality = 1)
  records <- data.frame(year = 2001, area = c("C", "D"), bycatch = 1)
  expect_refusal(split_bycatch(total, records), "records.*year 2002")
  expect_refusal(split_bycatch(total, records[-1], data.frame(area = "C", length_cm = 90)),
                 "lengths.*area D")
  expect_refusal(split_bycatch(data.frame(mortality = 1), records), "total.*needs one too")
  expect_refusal(split_bycatch(total, records[-1], data.frame(length_cm = 900)), "length_cm")
})
