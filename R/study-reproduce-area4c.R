# Hare (2005): the effort index of Table 2, and two figures in the text. Table 1 is the data.
reproduce_area4c <- function() {
  published <- read_published("area4c_table2_catch_effort")
  printed <- !is.na(published$effort_skates)
  series <- effort_index(area4c_data(), scale = 1e6)[printed, ]
  # Catch is printed to 0.001 Mlb, CPUE to 1 lb and effort to 1 skate.
  rounding <- 1e6 * (series$catch + 0.0005) / (series$cpue - 0.5) - series$effort + 0.5
  fit <- suppressWarnings(fit_production(series, method = "equilibrium"),
                          classes = "halibut_one_way_trip")
  growth <- series$effort[series$year == 2003] / series$effort[series$year == 1985]
  score <- function(...) score_cells("hare_2005_area4c", ...)
  vctrs::vec_rbind(
    score("Table 2", paste("Effort in", series$year), published$effort_skates[printed],
          series$effort, rounding, "printed", tests = "arithmetic"),
    score("Text", "Rise in effort from 1985 to 2003 (%)", 800, 100 * (growth - 1), 50, "printed",
          "Effort rose to about eight times its first value, which is a rise of about 700%.",
          tests = "arithmetic"),
    score("Text", "MSY (Mlb)", 1.5, fit$estimates[["msy"]], 0.05, "inferred",
          paste("The paper names neither the method nor the removals used. This is the equilibrium",
                "regression of its Figure 7; the dynamic fits give less."))
  )
}
