# Meyer (2012), on the shipped length distributions. The tests also use the real samples.
reproduce_meyer <- function() {
  # The paper's own methods are scored, so the advice to correct them does not apply.
  suppressMessages(classes = "halibut_charter_bias", {
    vctrs::vec_rbind(meyer_crew_cells(), meyer_max_size_cells(), meyer_second_fish_cells(),
                     meyer_slot_cells(), meyer_release_cells())
  })
}

score_meyer <- function(...) score_cells("meyer_2012", ...)

meyer_stand_ins <- paste("Smooth length distributions fitted to the 2010 samples, and harvests by",
                         "subarea fitted to Table 3 and 21 cells of Table 5.")

meyer_crew_cells <- function() {
  table <- read_published("meyer_table2_crew_harvest")
  total <- table$crew_fish + table$client_fish
  vctrs::vec_rbind(
    score_meyer("Table 2", paste(table$year, "total"), table$total_fish, total, 0.5, "printed",
                tests = "arithmetic"),
    score_meyer("Table 2", paste(table$year, "crew percent"), table$crew_pct,
                100 * table$crew_fish / total, 0.05, "printed", tests = "arithmetic")
  )
}

meyer_max_size_cells <- function() {
  table <- read_published("meyer_table3_max_size")
  totals <- unique(table$harvest_fish)
  projections <- lapply(totals, function(total) {
    harvest <- meyer_harvest()
    harvest$harvest <- harvest$harvest * total / sum(harvest$harvest)
    project_charter(meyer_lengths(), harvest, max_size(table$max_size_in))
  })
  both <- vctrs::vec_rbind(!!!projections)
  row <- match(paste(table$harvest_fish, table$max_size_in),
               paste(round(both$harvest), both$max_in))
  picks <- vapply(projections, function(one) best_measures(one, 931000)$max_in, 0)
  mix <- "The split of the 41,209 fish among subareas is not printed; that of the 45,338 is used."
  fitted <- table[table$harvest_fish == 45338, ]
  scaled_copy <- fitted$yield_mlb[match(table$max_size_in, fitted$max_size_in)] *
    table$harvest_fish / 45338
  vctrs::vec_rbind(
    score_meyer("Table 3", paste0(table$harvest_fish, " fish, ", table$max_size_in, " in"),
                table$yield_mlb, both$yield_lb[row] / 1e6, 0.04 * table$yield_mlb, "calibrated",
                ifelse(table$harvest_fish == 45338, meyer_stand_ins, mix),
                ifelse(table$harvest_fish == 45338, "calibration", NA),
                copies_fit = is_within(scaled_copy, table$yield_mlb, 0.04 * table$yield_mlb)),
    score_meyer("Text", paste("highest limit for 931,000 lb,", totals, "fish"), c(55, 49), picks,
                0.5, "calibrated",
                c(paste(mix, "It gives 1% more yield, which puts 55 inches just over."),
                  "It follows from the column of Table 3 that the harvests were fitted to."),
                c(NA, "calibration")),
    score_meyer("Text", "projected mean weight, 37 in", 13.2,
                projections[[2]]$mean_weight_lb[projections[[2]]$max_in == 37], 0.04 * 13.2,
                "calibrated", paste(meyer_stand_ins, "The paper's is for the harvest of 2011.")),
    score_meyer("Text", "observed mean weight in 2011", 9.4, NA, 0.05, "printed",
                "It needs that season's samples and harvests, which are not printed.", "no_data")
  )
}

meyer_second_fish_cells <- function() {
  table <- read_published("meyer_table4_second_fish")
  totals <- table[table$subarea == "Total", ]
  table <- table[table$subarea != "Total", ]
  inputs <- table[table$max_size_in == 30, ]
  harvest <- data.frame(subarea = inputs$subarea, harvest = inputs$harvest_fish,
                        second_fish = inputs$proportion_second_fish,
                        mean_weight_lb = inputs$mean_weight_net_lb)
  measure <- second_fish_max_size(totals$max_size_in)
  whole <- project_charter(NULL, harvest, measure)
  parts <- project_charter(NULL, harvest, measure, by_subarea = TRUE)
  row <- match(paste(table$subarea, table$max_size_in), paste(parts$subarea, parts$max_in))
  limits <- paste(totals$max_size_in, "in")
  cells <- vctrs::vec_rbind(
    score_meyer("Table 4", paste0("yield, ", table$subarea, ", ", table$max_size_in, " in"),
                table$yield_mlb, parts$yield_lb[row] / 1e6, 0.005, "printed"),
    score_meyer("Table 4", paste("total yield,", limits), totals$yield_mlb, whole$yield_lb / 1e6,
                0.005, "printed"),
    score_meyer("Table 4", paste("overall mean weight,", limits),
                totals$overall_mean_weight_net_lb, whole$mean_weight_lb, 0.05, "printed"),
    score_meyer("Table 4", paste("weight at", limits), unique(table$weight_at_limit_net_lb),
                net_weight_lb(totals$max_size_in * cm_per_unit[["in"]]), 0.0005, "printed"),
    score_meyer("Text", "Area 3A yield without a limit", 2.79,
                project_charter(NULL, harvest)$yield_lb / 1e6, 0.005, "printed"),
    score_meyer("Text", paste("round weight at", c(35, 70), "in"), c(19, 179),
                net_weight_lb(c(35, 70) * cm_per_unit[["in"]]) / 0.75, 0.5, "inferred",
                c("Net weight is 75% of round weight.",
                  "The paper seems to multiply net weight by 1.33, not to divide it by 0.75."))
  )
  cells$tests <- "formula"
  cells
}

meyer_slot_cells <- function() {
  table <- read_published("meyer_table5_reverse_slot")
  slots <- project_charter(meyer_lengths(), meyer_harvest(),
                           reverse_slot(table$lower_limit_in, table$upper_limit_in))
  cell <- paste0("U", table$lower_limit_in, "O", table$upper_limit_in)
  fitted <- table$lower_limit_in %% 5 == 0 & table$upper_limit_in %% 4 == 0
  nearest <- mapply(function(lower, upper) {
    which.min(abs(table$lower_limit_in[fitted] - lower) + abs(table$upper_limit_in[fitted] - upper))
  }, table$lower_limit_in, table$upper_limit_in)
  copy <- table$yield_mlb[fitted][nearest]
  score_meyer("Table 5", cell, table$yield_mlb, slots$yield_lb[match(cell, slots$option)] / 1e6,
              0.04 * table$yield_mlb, "calibrated", meyer_stand_ins,
              ifelse(fitted, "calibration", NA),
              copies_fit = is_within(copy, table$yield_mlb, 0.04 * table$yield_mlb))
}

meyer_release_cells <- function() {
  table <- read_published("meyer_release_mortality")
  rules <- vctrs::vec_rbind(project_charter(meyer_lengths(), meyer_harvest(), reverse_slot(45, 68)),
                            project_charter(meyer_lengths(), meyer_harvest(), max_size(c(47, 37))))
  dead <- 0.06 * rules$released
  computed <- list(released_fish = rules$released, dead_fish = dead,
                   mean_weight_released_lb = rules$release_mortality_lb / dead,
                   release_mortality_lb = rules$release_mortality_lb)
  published <- unlist(table[names(computed)], use.names = FALSE)
  score_meyer("Figure 5 table",
              paste0(rep(gsub("_", " ", names(computed)), each = 3), ", ", table$measure),
              published, unlist(computed, use.names = FALSE), 0.08 * published, "calibrated",
              paste(meyer_stand_ins, "Releases are harvest * p / (1 - p), with p pooled."))
}
