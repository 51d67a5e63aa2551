lead_of <- function(page) report_words(page, "<p class=\"lead\">.*?</p>")

# A number as it was printed, which must be `value` to that precision. "under 0.01" is a bound.
expect_stated <- function(text, value) {
  number <- gsub("under |,", "", text)
  step <- 10^-nchar(sub("^[^.]*[.]?", "", number))
  if (startsWith(text, "under")) return(expect_lt(abs(value), as.numeric(number)))
  expect_lte(abs(as.numeric(number) - abs(value)), 0.5001 * step)
}

# In plain R: each replicate's mean of a series, with a column for each policy.
replicate_means <- function(series, column) {
  totals <- tapply(series[[column]], series[c("year", "replicate", "policy")], sum)
  colMeans(totals)[, unique(series$policy)]
}

# "more", "less", "unclear" or "same".
paired_side <- function(differences, level) {
  noise <- 2 * stats::sd(differences) / sqrt(length(differences))
  if (abs(mean(differences)) + noise <= 1e-7 * level) return("same")
  if (abs(mean(differences)) <= noise) "unclear" else if (mean(differences) > 0) "more" else "less"
}

random_comparison <- function(count) {
  model <- coast_stock(c(west = 0.4, east = 0.6), sigma = 0.7)
  policies <- lapply(seq_len(count), function(policy) {
    coast_policy(
      tcey_harvest_rate(sample(c(0.15, 0.15, 0.151, 0.2), 1)),
      psc_static(scale = sample(c(1, 0.7), 1)),
      error = management_error(assessment = error_source(sample(c(0.1, 0.1, 0.2), 1))),
      psc_area = "west",
      bycatch = data.frame(fleet = "trawl", area = "west", limit = 8, demand = 7),
      directed_shares = c(sport = 0.2)
    )
  })
  simulate(model, 12, sample(1e6, 1), 8, stats::setNames(policies, paste0("p", seq_len(count))))
}

test_that("every comparison in words agrees with the paired differences of the series", {
  withr::local_seed(1)
  number <- "((?:under )?[0-9.,]*[0-9])"
  seen <- character()
  for (count in rep(2:4, 4)) {
    run <- random_comparison(count)
    page <- report_text(run)
    lead <- lead_of(page)
    items <- gsub(" fishery", "", report_words(page, "<li data-policy.*?</li>")[seq_len(count)])
    catches <- catch_series(run)
    means <- list("Directed catch" = replicate_means(catches[catches$fleet == "directed", ],
                                                     "catch"),
                  "Bycatch mortality" = replicate_means(catches[catches$fleet == "trawl", ],
                                                        "catch"),
                  "Spawning biomass" = replicate_means(status_series(run), "spawning_biomass"))
    for (name in names(means)) {
      values <- means[[name]]
      found <- function(text, ...) {
        regmatches(text, regexec(paste0(...), text, perl = TRUE))[[1]][-1]
      }
      for (policy in if (name != "Spawning biomass") seq_len(count)[-1]) {
        differences <- values[, policy] - values[, 1]
        side <- paired_side(differences, mean(values))
        seen <- c(seen, side)
        said <- found(items[policy], name, " averages ", number, " a year [(](.*?)[)]")
        expect_stated(said[1], mean(values[, policy]))
        expect_match(said[2], c(same = "^the same as p1$", unclear = "^no clear difference from p1",
                                more = "more than p1$", less = "less than p1$")[[side]])
        if (side == "same") next
        sizes <- found(sub(".*: ", "", said[2]), number, ", or ", number, "%")
        expect_stated(sizes[1], mean(differences))
        expect_stated(sizes[2], 100 * mean(differences) / mean(values[, 1]))
      }
      if (count == 2) {
        side <- paired_side(values[, 2] - values[, 1], mean(values))
        expect_match(lead, switch(side, same = paste(name, "is the same under both"),
                                  unclear = paste("do not clearly differ in", tolower(name)),
                                  paste0(name, " is [^(]*[(][^)]*[)] ",
                                         c(more = "higher", less = "lower")[side],
                                         " under p2 than under p1")))
        next
      }
      order <- order(colMeans(values), decreasing = name != "Bycatch mortality")
      sides <- apply(values[, order[1]] - values, 2, paired_side, mean(values))
      leaders <- names(which(sides == "same" | sides == "unclear"))
      seen <- c(seen, paste("leaders", min(length(leaders), 2)))
      if (length(leaders) == count) {
        expect_match(lead, paste("do not clearly differ in", tolower(name)))
      } else if (length(leaders) > 1) {
        expect_match(lead, paste0(tolower(name), " than ", join_words(leaders, "or"), "[.]"))
      } else {
        expect_stated(found(lead, name, " is (?:highest|lowest) under ", leaders, ", by ", number),
                      mean(values[, order[1]] - values[, order[2]]))
      }
    }

    managed <- management_series(run)
    forgone <- replicate_means(managed[managed$variable == "effort_forgone", ], "value")
    for (policy in seq_len(count)[-1]) {
      sides <- strsplit(paste0(items[policy], " Who loses:"), "Who loses:")[[1]]
      more <- forgone[, policy] - forgone[, 1]
      is_said <- abs(mean(more)) >= 0.001 && paired_side(more, 1) %in% c("more", "less")
      expect_equal(grepl("trawl in west forgoes", sides[1:2]),
                   is_said & c(mean(more) < 0, mean(more) > 0))
      for (claim in regmatches(items[policy], gregexpr("\\w+ in \\w+ catches [^;]*?(more|less)",
                                                       items[policy], perl = TRUE))[[1]]) {
        words <- strsplit(claim, " ")[[1]]
        own <- replicate_means(catches[catches$fleet == words[1] & catches$area == words[3], ],
                               "catch")
        expect_equal(paired_side(own[, policy] - own[, 1], mean(own)), words[length(words)])
        expect_stated(words[5], mean(own[, policy] - own[, 1]))
        expect_equal(grepl(claim, sides[1], fixed = TRUE), endsWith(claim, "more"))
      }
    }
  }
  expect_setequal(seen, c("same", "unclear", "more", "less", "leaders 1", "leaders 2"))
})

test_that("the leader is paired with its rival, and not with the baseline", {
  model <- stock_with_past(0.25, recruitment = beverton_holt(100, 0.75, sigma = 0.9, rho = 0.6))
  run <- simulate(model, 60, 1, 15, lapply(c(closed = 0, low = 0.1, high = 0.105), fixed_rate))
  means <- replicate_means(status_series(run), "catch")
  expect_true(all(means[, "high"] > means[, "low"]))
  expect_lt(mean(means[, "high"] - means[, "low"]), 2 * 2 * stats::sd(means[, "low"]) / sqrt(60))
  page <- report_text(run)
  expect_match(lead_of(page), "Directed catch is highest under high, by")
  # Against a baseline of 0, a difference is the value itself.
  expect_match(report_words(page), "averages ([0-9.,]+) t a year [(]\\1 t more than closed[)]",
               perl = TRUE)
})

test_that("a small gain from Amendment 123 is given with its size, its cost and its assumption", {
  policies <- list(static = policy_iphc(), amendment = policy_iphc(psc = psc_amendment_123()))
  run <- simulate(iphc_model(), 100, 1, 30, policies)
  page <- report_text(run)
  expect_match(lead_of(page), paste(
    "Directed catch is 0.0[0-9]+ Mlb [(]0.[0-9]+%[)] higher under amendment.*Amendment 80",
    "bycatch fleet in the BSAI forgoes.*what it would be without fishing.*demand"
  ))
  expect_no_match(lead_of(page), "its unfished level")
  words <- report_words(page)
  expect_match(words, "assumed demand of 1.82 Mlb.*err at random by 15%, and errors persist")
  expect_no_match(words, "BSAI sport|Amendment 80 bycatch, other|Years to rebuild")
})

test_that("states can be compared, and the words say in how many cases", {
  states <- states_of_nature(small_stock(),
                             regimes = lapply(c(low = 0.7, high = 1.3), recruitment_regimes))
  run <- simulate(states, 2, 1, 10, list(open = fixed_rate(0.2), closed = fixed_rate(0)))
  catch <- with(status_series(run), tapply(catch, list(policy, state), mean))["open", ]
  lead <- lead_of(report_text(run, compare = "state", baseline = "regimes high"))
  expect_match(lead, "compares 2 states of nature.*each of 2 policies")
  expect_stated(
    sub(".*Directed catch is ([0-9.]+) .*lower for 1 of the 2 policies under regimes low.*", "\\1",
        lead),
    diff(catch))
  expect_match(lead,
               "Spawning biomass is [^,]* lower under regimes low than [^,]*, under every policy")
})

test_that("a rebuilding stock's report leads with its chance of rebuilding", {
  run <- simulate(stock_with_past(0.9), 5, 1, 12, list(closed = fixed_rate(0)), thresholds = 0.5)
  page <- report_text(run)
  expect_match(lead_of(page), "chance that it reaches that level by year 2022 is 100%")
  expect_match(report_words(page, "<table>.*?</table>")[1], "Years to rebuild to 50% of unfished")
})
