charter_page <- function(projection, ...) {
  file <- withr::local_tempfile(fileext = ".html")
  write_report(projection, file, ...)
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

matches <- function(text, pattern) regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1]]

plain <- function(markup) gsub("&gt;", ">", gsub("&lt;", "<", gsub("<[^>]*>", "", markup)))

lead_of <- function(page) plain(matches(page, "(?s)<p class=\"lead\">.*?</p>"))

figures_in <- function(text) as.numeric(gsub(",", "", matches(text, "[0-9][0-9,]*(\\.[0-9]+)?")))

# The first table after a heading, as text named by its headers.
table_under <- function(page, heading) {
  table <- matches(page, paste0("(?s)<h2>", heading, "</h2>.*?</table>"))
  cells <- do.call(rbind, lapply(matches(table, "<tr.*?</tr>"), function(row) {
    plain(matches(row, "<t[hd].*?</t[hd]>"))
  }))
  matrix(cells[-1, -1], nrow(cells) - 1, dimnames = list(cells[-1, 1], cells[1, -1]))
}

# Each cell of the grids, with the option that its row and column headers spell.
slot_cells <- function(page) {
  blocks <- matches(matches(page, "(?s)<h2>The grid.*?</section>"), "(?s)<table>.*?</table>")
  do.call(rbind, lapply(blocks, function(block) {
    rows <- matches(block, "<tr>.*?</tr>")
    do.call(rbind, lapply(rows[-(1:2)], function(row) {
      cells <- matches(row, "<td.*?</td>")
      data.frame(option = paste0("U", plain(matches(rows[2], "<th.*?</th>")), "O",
                                 plain(matches(row, "<th.*?</th>"))),
                 class = sub(".*class=\"([a-z]+)\".*", "\\1", cells),
                 text = plain(sub("<small>", " ", cells)))
    }))
  }))
}

project_slots <- function(lower = 42:45, upper = c(60, 68, 76), ...) {
  without_bias_notice(project_charter(
    meyer_lengths(), transform(meyer_harvest(), harvest_se = 0.1 * meyer_harvest()$harvest),
    reverse_slot(lower, upper), ...
  ))
}

test_that("every number and verdict of a charter report agrees with plain R", {
  withr::local_seed(24)
  for (case in 1:10) {
    slots <- project_slots(sort(sample(36:50, sample(2:9, 1))), sort(sample(56:80, 3)),
                           draws = 100, seed = case, release_mortality = runif(1, 0.03, 0.2))
    counts <- case %% 2 == 0
    risk <- if (case %% 3 > 0) sample(c(0.1, 0.25, 0.4), 1)
    buffer <- sample(c(0, 0.03), 1)
    total <- slots$yield_lb + counts * slots$release_mortality_lb
    allocation <- round(runif(1, 0.95 * min(total), 1.1 * max(total)))
    drawn <- attr(slots, "draws")
    chance <- colMeans(drawn$yield + counts * drawn$release_mortality * drawn$released_weight >
                         allocation)
    fits <- total <= allocation * (1 - buffer) & chance <= (risk %||% 1)
    loosest <- fits & vapply(seq_along(fits), function(row) {
      sum(fits & slots$lower_in >= slots$lower_in[row] & slots$upper_in <= slots$upper_in[row]) == 1
    }, NA)
    expect_equal(allocation_risk(slots, allocation, counts)$risk, chance)
    page <- charter_page(slots, allocation_lb = allocation, count_releases = counts, risk = risk,
                         buffer = buffer)

    table <- table_under(page, "Every option")
    column <- function(name) figures_in(paste(table[, name], collapse = " "))
    expect_equal(rownames(table), slots$option)
    expect_equal(column(1), round(total))
    expect_equal(column(2), round(abs(allocation - total)))
    expect_equal(unname(endsWith(table[, 2], "over")), total > allocation)
    expect_equal(column(3), pmin(pmax(100 * chance, 1), 99))
    expect_equal(unname(table[, "Fits"] == "Yes"), fits)
    expect_equal(column("Fish released"), round(slots$released))
    expect_equal(column("Yield (lb)"), round(slots$yield_lb))

    cells <- slot_cells(page)
    expect_setequal(cells$option, slots$option)
    cells <- cells[match(slots$option, cells$option), ]
    expect_equal(cells$class, ifelse(loosest, "best", ifelse(fits, "fits", ifelse(
      total > allocation, "over", "close"
    ))))
    expect_equal(grepl("\u2713", cells$text), fits)
    expect_equal(figures_in(paste(cells$text, collapse = " ")),
                 as.vector(rbind(round(total / 1000), pmin(pmax(100 * chance, 1), 99))))

    lead <- lead_of(page)
    chosen <- if (any(fits)) which(loosest) else which.min(total)
    stated <- function(pattern) range(figures_in(matches(lead, pattern)))
    if (any(fits)) {
      expect_equal(rownames(table_under(page, "In brief")),
                   best_measures(slots, allocation, buffer, risk, counts)$option)
    }
    expect_match(lead, if (all(fits)) "Every option fits" else if (!any(fits)) "No option fits" else
      sprintf("Of the %d options, %d fit", length(fits), sum(fits)))
    expect_equal(stated("comes? to .*? lb"), round(range(total[chosen])))
    expect_equal(stated("which is .*? lb"), round(range(abs(allocation - total[chosen]))))
    expect_match(lead, paste("lb", if (total[chosen[1]] > allocation) "over" else "under", "the"))
    expect_equal(stated("The chance .*?%\\."), range(pmin(pmax(100 * chance[chosen], 1), 99)))
    expect_equal(stated("average .*? lb"), round(range(slots$mean_weight_lb[chosen]), 1))
    expect_equal(stated("must release .*?\\."), round(range(slots$released[chosen])))
    top <- which.max(slots$yield_lb)
    if (!identical(chosen, top)) {
      expect_equal(stated("take home .*? fewer pounds"),
                   round(range(slots$yield_lb[top] - slots$yield_lb[chosen])))
      more <- round(range(slots$released[chosen] - slots$released[top]))
      expect_equal(stated("and release (?!mortality).*? fish"), range(abs(more)))
      expect_equal(grepl("release [^.]*more fish", lead), more[2] > 0)
    }
    overlooked <- sum(!counts & fits & total + slots$release_mortality_lb > allocation)
    expect_equal(figures_in(paste(matches(page, "If it were, [0-9]+"), collapse = "")),
                 overlooked[overlooked > 0])
  }
})

test_that("a projection that counts releases is followed by every use of it", {
  told <- project_slots(draws = 50, seed = 1, count_releases = TRUE)
  total <- told$yield_lb + told$release_mortality_lb
  expect_equal(allocation_risk(told, 9e5)$counted_lb, total)
  expect_equal(allocation_risk(told, 9e5, count_releases = FALSE)$counted_lb, told$yield_lb)
  best <- best_measures(as.data.frame(as.list(told)), 9e5)
  expect_equal(best$counted_lb, total[match(best$option, told$option)])
  expect_equal(charter_table(told)$lower_in_42, total[told$lower_in == 42])
  expect_equal(charter_table(told, "harvest")$lower_in_42, told$harvest[told$lower_in == 42])
  plot <- autoplot(told, 9e5, risk = 0.1)
  expect_equal(plot$data$mlb, total / 1e6)
  expect_setequal(plot$layers[[2]]$data$option, best_measures(told, 9e5, risk = 0.1)$option)
  expect_match(lead_of(charter_page(told, allocation_lb = 9e5)), "yield and release mortality")
  expect_refusal(best_measures(vctrs::vec_rbind(told, project_slots(40)), 9e5), "judged alike")
})

test_that("a charter report names its setting, and says what is legal and what was adjusted", {
  slots <- project_slots(45, 68, recent = meyer_lengths(2012), recent_rule = reverse_slot(45, 68))
  page <- charter_page(slots, area = "2C", season = 2026)
  expect_match(page, "<h1>[^<]*Area 2C, 2026</h1>")
  expect_match(lead_of(page), "1 option for the charter fishery of Area 2C in 2026")
  expect_match(page, "fish of 45 inches or less, and fish of 68 inches or more")
  expect_match(page, "Mean weights were adjusted in each subarea, by -[0-9]+% to")
  expect_match(page, "forecast to keep 45,338 fish")
  expect_match(page, "Of these, 6% die")
  expect_no_match(page, "The grid of options")
  expect_match(lead_of(charter_page(slots)), "Sitka.* in the coming season")
  expect_no_match(charter_page(slots, area = "<i>x</i>"), "<i>")
  expect_equal(report_of(slots)$subjects, "U45O68")
  expect_refusal(charter_page(slots, risk = 0.1), "allocation_lb")
  expect_refusal(charter_page(slots, allocation_lb = 9e5, risk = 0.1), "draws")
  expect_refusal(charter_page(slots, area = 2), "area")
})

test_that("a risk is never rounded onto the wrong side of its limit", {
  expect_equal(overage_risk_text(c(0, 0.1, 0.102, 0.1002, 1), 0.1),
               c("<1%", "10%", "10.2%", "10.02%", ">99%"))
})

test_that("any two limits make a grid, and a third makes several", {
  logbook <- read_logbook(example_file("season"))
  harvest <- data.frame(subarea = c("North", "South"), harvest = 20000, mean_weight_lb = 14)
  measures <- list(closed_days("tue", last = c(0, 4, 8)), annual_limit(c(3, Inf)),
                   second_fish_max_size(c(28, 30)))
  options <- project_charter(NULL, harvest, measures, logbook = logbook)
  page <- charter_page(options)
  expect_length(matches(page, "class=\"option-grid\""), 2)
  cells <- matches(page, "<td title.*?</td>")
  shown <- match(sub("<td title=\"(.*?)\".*", "\\1", cells, perl = TRUE), options$option)
  expect_setequal(shown, 1:12)
  expect_equal(as.numeric(plain(cells)), round(options$yield_lb[shown] / 1000))
  joined <- vctrs::vec_rbind(project_slots(), project_few(max_size(c(40, 45))))
  expect_equal(nrow(slot_cells(charter_page(joined, allocation_lb = 9e5))), 12)
})

test_that("a charter page follows its controls, and a phone shows the margin, risk and grid", {
  browser <- local_browser()
  open_page <- function(x, ...) {
    file <- tempfile(tmpdir = browser$folder, fileext = ".html")
    page_open(browser, write_report(x, file, ...), width = 390)
  }
  listed <- function() page_text(browser, "tr[data-policy] > th")
  slots <- project_slots(38:44, c(56, 76), draws = 100, seed = 4321, count_releases = TRUE)
  open_page(slots, allocation_lb = 931000, risk = 0.25)
  expect_true("4321" %in% page_text(browser, "dd"))
  edges <- page_value(browser, "all('.option-grid td, thead th').filter(one =>
    one.tagName == 'TD' || /allocation|exceeding/.test(one.textContent))
    .map(one => one.getBoundingClientRect().right)")
  expect_length(edges, 14 + 4)
  expect_lte(max(unlist(edges)), 390 - 16)
  page_choose(browser, "options", "The least restrictive that fit")
  expect_setequal(listed(), best_measures(slots, 931000, risk = 0.25)$option)
  expect_equal(page_download(browser, "charter.csv")$yield_upper_lb, slots$yield_upper_lb)
  expect_sound_page(browser)

  parts <- project_slots(44:45, 68, by_subarea = TRUE, count_releases = TRUE)
  open_page(parts, allocation_lb = 931000)
  totals <- function() {
    figures_in(paste(page_text(browser, "tr[data-policy] > th + td"), collapse = " "))
  }
  counted <- parts$yield_lb + parts$release_mortality_lb
  expect_equal(totals(), round(as.vector(rowsum(counted, parts$option))))
  page_choose(browser, "area", "Sitka")
  page_click(browser, "label", "U44O68")
  expect_equal(totals(), round(counted[parts$subarea == "Sitka" & parts$option == "U45O68"]))
  expect_sound_page(browser)
})
