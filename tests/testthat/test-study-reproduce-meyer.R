charter_2010 <- function(folder) {
  fish <- suppressMessages(read_lengths(file.path(folder, "adfg_southeast_2010_as_saved.csv")))
  fish[fish$Char_non %in% 2, ]
}
project_2010 <- function(fish, measure, harvest = meyer_harvest(), ...) {
  suppressMessages(project_charter(fish, harvest, measure, ...))
}
later_season <- function(folder, year) {
  fish <- read_lengths(file.path(folder, "adfg_southeast_length_freq_2011_2012.csv"))
  fish[fish$year == year & fish$iphc_area == "2C" & fish$sector == "charter", ]
}

test_that("the scorecard keeps its matches", {
  expect_silent(cells <- reproduce("meyer_2012"))
  expect_identical(cells$cell[cells$status == "miss"],
                   c("highest limit for 931,000 lb, 41209 fish", "round weight at 70 in"))
  expect_identical(sum(cells$status == "match"), 215L)
  expect_identical(sum(cells$status == "calibration"), 44L)
  sized <- cells[cells$table %in% c("Table 3", "Table 5"), ]
  expect_lt(max(abs(sized$computed / sized$published - 1)), 0.04)
  expect_false(anyDuplicated(cells[c("table", "cell")]) > 0)
  expect_false(anyNA(cells$reason[cells$status != "match"]))
})

test_that("the agency's file, as saved, gives Tables 3 and 5 and the releases", {
  fish <- charter_2010(real_data_file())
  expect_identical(sum(fish$subarea != "Yakutat"), 3291L)
  table3 <- subset(published_table("meyer_table3_max_size"), harvest_fish == 45338)
  limits <- expect_silent(project_2010(fish, max_size(table3$max_size_in)))
  expect_lt(max(abs(limits$yield_lb / 1e6 - table3$yield_mlb)), 0.012)
  expect_identical(best_measures(limits, 931000)$max_in, 49)
  slots <- project_2010(fish, reverse_slot(35:45, seq(50, 76, 2)))
  expect_lt(max(abs(slots$yield_lb / 1e6 - published_table("meyer_table5_reverse_slot")$yield_mlb)),
            0.012)
  rules <- vctrs::vec_rbind(slots[slots$option == "U45O68", ], limits[c(11, 1), ])
  published <- published_table("meyer_release_mortality")
  expect_lt(max(abs(rules$released / published$released_fish - 1)), 0.08)
  expect_lt(max(abs(rules$release_mortality_lb / published$release_mortality_lb - 1)), 0.08)
})

test_that("55 inches for 41,209 fish is a matter of their split among subareas", {
  fish <- charter_2010(real_data_file())
  harvest <- transform(meyer_harvest(), harvest = harvest * 41209 / 45338)
  best <- function() best_measures(project_2010(fish, max_size(37:58), harvest), 931000)$max_in
  expect_identical(best(), 54)
  # Moving 1% of the fish from the subarea of the largest fish to Sitka is enough.
  harvest$harvest <- harvest$harvest + c(-412, 0, 0, 0, 0, 412)
  expect_identical(best(), 55)
})

test_that("the 2011 samples give five of Table 4's mean weights", {
  fish <- read_lengths(real_data_file("adfg_southcentral_length_freq_2011.csv"), subarea = "port")
  means <- charter_mean_weight(fish[fish$user == "Charter", ])
  ports <- c(GlacBay = "Elfin_Co", Yakutat = "Yakutat", EPWS = "Valdez", CCI = "CCI",
             Kodiak = "Kodiak")
  table4 <- published_table("meyer_table4_second_fish")
  expect_equal(round(means$mean_weight_lb[match(ports, means$subarea)], 3),
               table4$mean_weight_net_lb[match(names(ports), table4$subarea)])
})

test_that("the projections for 2011 and 2012 were conservative, as the paper says", {
  reference <- charter_2010(real_data_file())
  compare <- function(year, measure) {
    observed <- charter_yield(later_season(real_data_file(), year), meyer_harvest())
    projected <- project_2010(reference, measure, by_subarea = TRUE)
    list(area = sum(projected$yield_lb) / sum(observed$yield_lb),
         subarea = stats::setNames(projected$yield_lb / observed$yield_lb, observed$subarea))
  }
  # The paper has 13.2 lb projected and 9.4 observed, on that year's harvests.
  hybrid <- compare(2011, max_size(37))
  expect_true(all(hybrid$subarea > 1.1))
  expect_equal(hybrid$area, 13.2 / 9.4, tolerance = 0.1)
  # It finds that the harvest looked like that of 2010 below the limit.
  expect_equal(compare(2011, reverse_slot(37, Inf))$area, 1, tolerance = 0.03)
  # It finds good agreement where large fish are rare, and too much for Glacier Bay's ports.
  slot <- compare(2012, reverse_slot(45, 68))
  expect_true(all(slot$subarea > 1))
  expect_gt(slot$subarea[["Glacier Bay"]], 1.5)
  expect_lt(max(slot$subarea[c("Juneau", "Ketchikan", "Prince of Wales Island")]), 1.1)
})

test_that("the limits of 2011 and 2012 are seen in those seasons' samples", {
  folder <- real_data_file()
  expect_warning(project_2010(later_season(folder, 2011), max_size(45)), "over 37 in")
  expect_warning(project_2010(later_season(folder, 2012), reverse_slot(45, 60)),
                 "45 in and under 68")
  expect_silent(project_2010(later_season(folder, 2012), reverse_slot(43, 70)))
})
