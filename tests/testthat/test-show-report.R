browser <- NULL
browser_frame <- environment()

# One browser serves the whole file.
open_report <- function(x, ...) {
  if (is.null(browser)) browser <<- local_browser(browser_frame)
  file <- tempfile(tmpdir = browser$folder, fileext = ".html")
  write_report(x, file, ...)
  page_open(browser, file)
}

as_number <- function(text) unname(as.numeric(gsub("[,%]", "", text)))

# What a chart's lines stand for, read off its y axis as a reader would.
charted_lines <- function(caption) {
  chart <- page_value(browser, "
    const figure = all('figure').find(one => one.firstChild.textContent == %s);
    const ticks = all('text[text-anchor=end]:not(.label)', figure);
    ({labels: ticks.map(one => one.textContent),
      heights: all('.grid', figure).slice(0, ticks.length).map(one => one.getBBox().y),
      lines: all('polyline', figure).map(one => [...one.points].map(point => point.y))})", caption)
  scale <- stats::coef(stats::lm(as_number(unlist(chart$labels)) ~ unlist(chart$heights)))
  lapply(chart$lines, function(line) scale[[1]] + scale[[2]] * unlist(line))
}

test_that("a run's report follows each control, with the numbers of the series", {
  states <- states_of_nature(halibut_model(), regimes = lapply(c(low = 0.6, high = 1.4),
                                                               recruitment_regimes))
  run <- simulate(states, 10, 1234567, 2021:2032, compared_policies())
  catches <- catch_series(run)
  directed <- function(policy, state, area) {
    year_by_replicate(catches, "catch", policy = policy, state = state, area = area,
                      fleet = "directed")
  }
  expect_view <- function(policies, state, area, title) {
    means <- vapply(policies, function(policy) mean(directed(policy, state, area)), 0)
    table <- page_table(browser)
    expect_equal(colnames(table), policies)
    expect_equal(as_number(table[title, ]), unname(signif(means, 3)))
    words <- page_text(browser, "section:first-of-type li")
    expect_equal(as_number(sub(".*?Directed catch[^0-9]*([0-9.]+).*", "\\1", words, perl = TRUE)),
                 unname(signif(means, 3)))
    medians <- lapply(policies, function(policy) apply(directed(policy, state, area), 1, median))
    drawn <- unlist(charted_lines("Directed catch (Mlb)"))
    expect_length(drawn, 12 * length(policies))
    expect_lt(max(abs(drawn - unlist(medians))), 0.002 * max(drawn))
    expect_length(page_text(browser, "figure"), 8)
  }
  open_report(run)
  expect_equal(page_text(browser, "h2"), c("In brief", "Performance", "Through time", "Trade-offs",
                                           "Assumptions", "Seed and version"))
  expect_match(page_text(browser, ".lead"),
               "Bycatch mortality is lowest|less bycatch mortality than halved")
  expect_true("1234567" %in% page_text(browser, "dd"))
  policies <- names(run$policies)
  expect_view(policies, "regimes low", c("bsai", "other"), "Directed catch, all areas (Mlb)")
  page_choose(browser, "state", "regimes high")
  expect_view(policies, "regimes high", c("bsai", "other"), "Directed catch, all areas (Mlb)")
  page_choose(browser, "area", "BSAI")
  expect_view(policies, "regimes high", "bsai", "Directed catch, BSAI (Mlb)")
  expect_false(any(grepl("other areas", rownames(page_table(browser)))))
  gain <- mean(directed("halved", "regimes high", "bsai") -
                 directed("static", "regimes high", "bsai"))
  expect_match(page_text(browser, "li")[2],
               paste(signif(gain, 3), "Mlb, or [0-9.]+%, more than static"))
  page_click(browser, "label", "static")
  expect_view(policies[-1], "regimes high", "bsai", "Directed catch, BSAI (Mlb)")
  expect_equal(sub(":.*", "", page_value(browser, "all('g > path:has(title)', all('figure')[7])
    .filter(one => one.parentNode.dataset.policy).map(one => one.textContent)")), policies[-1])
  page_click(browser, "summary", "More measures, and each fleet")
  expect_true("Landed catch, BSAI trawl bycatch (Mlb)" %in% page_text(browser, "th"))
  expect_false(any(grepl("_", page_text(browser, "th, li, dd, figcaption"))))

  expect_equal(page_download(browser, "performance.csv")$value, performance(run)$value)
  yearly <- subset(page_download(browser, "years.csv"), policy == "halved" & area == "bsai" &
                     state == "regimes low" & variable == "directed_catch")
  expect_equal(yearly$q95,
               unname(apply(directed("halved", "regimes low", "bsai"), 1, quantile, 0.95)))
  expect_sound_page(browser)
})

test_that("users' names stay text everywhere", {
  names <- c("</script>", "<img src=x onerror=alert(1)>", "=1 & \"a\" 100%s", "\u00e9t\u00e9 <!--")
  model <- small_stock(
    fleets = data.frame(fleet = "<i>net", age = 1:8, selectivity = 1),
    recruitment = beverton_holt(100, 0.75, share = c("</option>" = 0.5, "'><u>" = 0.5)),
    units = c(biomass = "<s>t", numbers = "<s>n")
  )
  states <- states_of_nature(model, growth = list("</style>" = NULL, "<hr>" = NULL))
  policies <- stats::setNames(lapply(1:4 / 10, fixed_rate, "<i>net"), names)
  open_report(simulate(states, 1, 1, 1, policies), title = "</title><script>alert(2)</script>")
  expect_equal(page_value(browser, "document.title"), "</title><script>alert(2)</script>")
  expect_equal(page_text(browser, "fieldset label"), names)
  expect_equal(page_text(browser, "li b"), names)
  page_choose(browser, "area", "'><u>")
  page_choose(browser, "state", "growth <hr>")
  expect_equal(colnames(page_table(browser)), names)
  expect_true("Directed catch, '><u> (<s>t)" %in% rownames(page_table(browser)))
  expect_equal(page_value(browser, "document.querySelectorAll('script, img, i, u, s, hr').length"),
               1)
  expect_equal(unique(page_download(browser, "performance.csv")$policy),
               replace(names, 3, paste0("'", names[3])))
  expect_sound_page(browser)
})

test_that("a decision table's report follows each control, with the risks of a plain run", {
  ensemble <- model_ensemble(stock_with_past(0.1), data.frame(numbers_scale = 6:15 / 10))
  states <- states_of_nature(ensemble, growth = list(same = NULL, light = weight_scenario(0.7)))
  table <- decision_table(states, c(50, 140, 220), nsim = 10, seed = 77)
  declines <- function(state, catch) {
    # The fourth year gives only its opening biomass, so it is not fished.
    policy <- policy_fixed_catch(data.frame(fleet = "line", year = c(2011, 2014),
                                            catch = c(catch, 0)))
    run <- simulate(states$models[[state]], 10, 77, 4, policy)
    biomass <- matrix(status_series(run)$spawning_biomass, 4)
    100 * mean(biomass[4, ] < biomass[1, ])
  }
  expect_view <- function(state, catch) {
    expected <- vapply(catch, declines, 0, state = state)
    cells <- page_value(browser, "all('td', all('tr').findLast(row =>
      row.firstChild.textContent == 'Chance lower than today')).map(cell => cell.textContent)")
    words <- paste0(ifelse(expected == 0, "<10", ifelse(expected == 100, ">90", expected)), "%")
    expect_equal(unlist(cells), words)
    expect_equal(page_text(browser, "thead th"), c("Catch each year (t)", catch))
    expect_equal(sub(", and.*", "", page_text(browser, "section:first-of-type li")),
                 sprintf("With %s t a year, the chance is %s that it is lower than today", catch,
                         words))
    expect_length(charted_lines("Spawning biomass relative to unfished"), 1 + length(catch))
    expected
  }
  open_report(table)
  same <- expect_view("growth same", c(50, 140, 220))
  expect_gt(diff(range(same)), 50)
  drawn <- charted_lines("Chance at the start of 2014, after 3 years of catch")[[1]]
  expect_lt(max(abs(drawn - same)), 0.1)
  page_choose(browser, "state", "growth light")
  page_click(browser, "label", "50 t")
  expect_view("growth light", c(140, 220))
  expect_true("77" %in% page_text(browser, "dd"))
  expect_equal(page_download(browser, "decisions.csv")$value, table$value)
  expect_sound_page(browser)
})

test_that("a report says what a run lacks, and where a fleet fell short", {
  policies <- list(greedy = fixed_catch(1e6), twin = fixed_catch(1e6))
  run <- suppressWarnings(simulate(small_stock(), 2, 1, 3, policies, keep = "summary"))
  page <- report_text(run)
  expect_match(page, "no years to draw")
  expect_match(page, "could not take its full limit.*in 100% of years")
  expect_match(page, "Directed catch is the same under both")
})

test_that("a report names the stand-in model, and gives the risk that its rule steers by", {
  run <- simulate(iphc_model(), 5, 1, 8, policy_iphc(0.3), thresholds = 0.35)
  status <- status_series(run)
  below <- 100 * mean(status$spawning_biomass < 0.35 * status$dynamic_unfished)
  page <- report_text(run)
  expect_match(page, "not the Commission's assessment")
  stated <- sub(".*In ([0-9.]+)% of simulated years, the stock is below 35% of what it would.*",
                "\\1", page)
  expect_lte(abs(as.numeric(stated) - below), 0.5)
  other <- report_text(simulate(stock_with_past(0.1), 2, 1, 2, policy_control_rule(0.4)))
  expect_false(grepl("stand-in|what it would be without fishing", other))
})

test_that("a report is refused before anything is written", {
  run <- simulate(small_stock(), 1, 1, 2, fixed_rate(0.1))
  file <- withr::local_tempfile(fileext = ".html")
  expect_refusal(write_report(performance(run), file), "must come from")
  expect_refusal(write_report(run, sub("html$", "pdf", file)), "must end in .html")
  expect_refusal(write_report(run, file, allocation_lb = 1), "Unknown argument.*allocation_lb")
  expect_false(file.exists(file))
  writeLines("mine", file)
  expect_refusal(write_report(run, file), "overwrite")
  expect_equal(readLines(file), "mine")
  write_report(run, file, overwrite = TRUE, years = 2)
  expect_match(readLines(file), "over years 2 to 2", all = FALSE)
})

test_that("a report names a winner only beyond two standard errors", {
  # Four paired differences of `gain` - 1 and `gain` + 1 have a standard error of 1 / sqrt(3).
  page_at <- function(errors) {
    gain <- errors / sqrt(3)
    uneven <- policy_custom(function(year, observed) {
      data.frame(replicate = observed$replicate, fleet = "line",
                 catch = 10 + gain + (-1)^observed$replicate)
    })
    report_text(simulate(small_stock(), 4, 1, 2, list(steady = fixed_catch(10), uneven = uneven)))
  }
  within <- page_at(1.9)
  expect_match(within, "do not clearly differ in directed catch")
  expect_match(within, "Directed catch averages [^(]*[(]no clear difference from steady: 1.1")
  beyond <- page_at(2.1)
  expect_match(beyond, "Directed catch is 1.2[^(]*[(]12%[)] higher under <b>uneven")
  expect_match(beyond, "Directed catch averages [^(]*[(]1.2[^)]* more than steady[)]")
})
