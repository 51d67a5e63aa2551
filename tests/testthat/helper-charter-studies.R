# The hindcast and the coverage study of charter projections. The tests run them, and so do
# tools/hindcast-charter.R and tools/study-charter-risk.R.

# Area 2C's charter samples by season, from the folder of real data.
charter_seasons <- function(folder) {
  read <- function(name) utils::read.csv(file.path(folder, paste0("adfg_", name, ".csv")))
  early <- read("southeast_length_freq_2011_2012")
  early <- rbind(cbind(year = 2010, read("2C_charter_length_freq_2010")),
                 early[early$iphc_area == "2C" & early$sector == "charter",
                       c("year", "subarea", "port", "length_mm", "n_fish")])
  fish <- rbind(data.frame(early[1:2], length_cm = early$length_mm / 10, count = early$n_fish),
                read("2C_charter_length_freq_2013_2015"))
  split(fish[-1], fish$year)
}

charter_rules <- function() {
  list("2011" = max_size(37), "2012" = reverse_slot(45, 68), "2013" = reverse_slot(45, 68),
       "2014" = reverse_slot(44, 76), "2015" = reverse_slot(42, 80))
}

# Each season's mean weight as sampled, as projected from 2010, and as scaled by the season before.
# The subareas are weighted by meyer_harvest() in every year.
charter_hindcast <- function(seasons) {
  rules <- charter_rules()
  do.call(rbind, lapply(2011:2015, function(year) {
    now <- as.character(year)
    before <- as.character(year - 1)
    project <- function(...) {
      suppressMessages(project_charter(seasons[["2010"]], meyer_harvest(), rules[[now]], ...))
    }
    scaled <- if (year > 2011) project(recent = seasons[[before]], recent_rule = rules[[before]])
    sampled <- charter_yield(seasons[[now]], meyer_harvest(), by_subarea = FALSE)
    data.frame(
      year, rule = format(rules[[now]]), sampled_lb = sampled$mean_weight_lb,
      from_2010_lb = project()$mean_weight_lb, with_recent_lb = c(scaled$mean_weight_lb, NA)[1]
    )
  }))
}

# Harvests by year (rows) and subarea, which vary by 10% a year.
simulated_harvests <- function(pattern, years, subareas) {
  common <- if (pattern == "shared walk") 0.5 else 0
  noise <- 0.1 * (sqrt(common) * stats::rnorm(years) +
                    sqrt(1 - common) * matrix(stats::rnorm(years * subareas), years))
  change <- switch(pattern, steady = noise, growing = noise + 0.03 * seq_len(years),
                   falling = noise - 0.03 * seq_len(years), apply(noise, 2, cumsum))
  exp(change) * rep(c(12000, 12000, 8000, 5000, 4000, 3000)[seq_len(subareas)], each = years)
}

# Whether a projection's interval covers the true yield, and whether the true yield exceeds the
# allocation whose stated risk is 5%.
score_projection <- function(projection, yield_lb) {
  c(covered = projection$yield_lower_lb <= yield_lb && yield_lb <= projection$yield_upper_lb,
    exceeded = allocation_risk(projection, yield_lb)$risk < 0.05)
}

forecast_trial <- function(pattern, years, subareas, draws = 1000) {
  fish <- simulated_harvests(pattern, years + 1, subareas)
  forecast <- forecast_harvest(data.frame(subarea = rep(seq_len(subareas), each = years),
                                          year = seq_len(years), harvest = c(fish[1:years, ])))
  forecast$mean_weight_lb <- 20
  score_projection(project_charter(NULL, forecast, draws = draws, threads = 1),
                   20 * sum(fish[years + 1, ]))
}

# Samples of `size` fish from each subarea of `stock`, projected under U45O68. With `recent`, as
# many again are sampled from the same stock under U45O60.
sample_trial <- function(stock, size, recent = FALSE, draws = 1000) {
  harvest <- meyer_harvest()
  harvest <- harvest[harvest$subarea %in% stock$subarea, ]
  legal <- function(fish, top) fish[fish$length_cm <= 45 * 2.54 | fish$length_cm >= top * 2.54, ]
  take <- function(fish) {
    rows <- lapply(split(seq_len(nrow(fish)), fish$subarea), function(own) {
      sample(own, size, TRUE, fish$count[own])
    })
    fish[unlist(rows), c("subarea", "length_cm")]
  }
  kept <- legal(stock, 68)
  sums <- rowsum(kept$count * cbind(6.921e-6 * kept$length_cm^3.24, 1), kept$subarea)
  projection <- suppressWarnings(suppressMessages(project_charter(
    take(stock), harvest, reverse_slot(45, 68), reference_rule = status_quo(), draws = draws,
    threads = 1, recent = if (recent) take(legal(stock, 60)),
    recent_rule = if (recent) reverse_slot(45, 60)
  )))
  score_projection(projection, sum(harvest$harvest * (sums[, 1] / sums[, 2])[harvest$subarea]))
}
