example_assessment_inputs <- function() {
  read <- function(name) {
    utils::read.csv(system.file("extdata", "example-assessment", paste0(name, ".csv"),
                                package = "halibut"))
  }
  list(model = operating_model(read("biology"), data.frame(fleet = "trawl", selectivity = 1),
                               beverton_holt(1, 0.75, sigma = 0.5), combined_sexes = TRUE),
       catch = read("catch"), index = read("index"), ages = read("ages"))
}

# `...` replaces or adds arguments.
example_assessment <- function(...) {
  inputs <- example_assessment_inputs()
  inputs[...names()] <- list(...)
  do.call(fit_assessment, inputs)
}

# A stock of one area and one fleet with a past, for the closed loop. `...` goes to the model.
assessed_stock <- function(ages = 1:15, past = 30, mortality = 0.2, combined_sexes = TRUE, ...) {
  years <- seq(2021 - past, 2020)
  multiplier <- withr::with_seed(1, exp(stats::rnorm(past - 1, -0.125, 0.5)))
  operating_model(
    biology = data.frame(age = ages, weight = 5 * (1 - exp(-0.25 * (ages + 0.5)))^3,
                         maturity = maturity_logistic(ages, a50 = 5),
                         natural_mortality = mortality),
    fleets = data.frame(fleet = "directed", age = ages,
                        selectivity = selectivity_logistic(ages, 4, 7)),
    recruitment = beverton_holt(100, 0.75, sigma = 0.5), combined_sexes = combined_sexes,
    past_fishing = data.frame(year = years, fleet = "directed",
                              f = 0.3 * sin(2.4 * seq_len(past) / past)),
    past_recruits = data.frame(year = years[-1],
                               multiplier = multiplier),
    ...
  )
}

# The arguments of fit_assessment() for one of the real data sets. `...` replaces its settings.
real_assessment_inputs <- function(name, ...) {
  read <- function(table) {
    file <- real_data_file("assessments", name, paste0(table, ".csv"))
    if (file.exists(file)) utils::read.csv(file)
  }
  settings <- read("settings")
  if (!is.null(read("sources"))) return(tabled_assessment_inputs(read, c(settings)))
  settings <- utils::modifyList(as.list(stats::setNames(settings$value, settings$name)), list(...))
  number <- function(key) if (!is.null(settings[[key]])) as.double(settings[[key]])
  inputs <- list(catch = read("catch"), index = read("index"), ages = read("ages"))
  labels <- unique(c(inputs$catch$fleet, inputs$index$survey))
  text <- function(key) {
    unname(vapply(settings[paste0(key, ":", labels)], function(x) c(x, NA_character_)[1], ""))
  }
  sources <- data.frame(source = labels, selectivity = text("selectivity"),
                        by_sex = !is.na(text("by_sex")), unit = text("index_unit"))
  for (key in c("timing", "first_age", "last_age", "catchability", "catchability_sd")) {
    sources[[key]] <- as.double(text(key))
  }

  biology <- read("biology")
  if (number("spawning_share") != 1) {
    biology$fecundity <- number("spawning_share") * biology$weight * biology$maturity
  }
  fleets <- read("fleets")
  for (fleet in setdiff(inputs$catch$fleet, fleets$fleet)) {
    keys <- biology[intersect(c("year", "sex", "age", "weight"), names(biology))]
    fleets <- vctrs::vec_rbind(fleets, data.frame(fleet, keys))
  }
  fleets$selectivity <- halibut:::values_at(fleets, "selectivity", seq_len(nrow(fleets)), 1)
  model <- operating_model(biology, fleets, beverton_holt(1, number("steepness"), number("sigma")),
                           spawning_time = number("spawning_time"),
                           combined_sexes = is.null(biology$sex))
  c(list(model = model), inputs,
    list(sources = sources, initial = sub("[+].*", "", settings$initial),
         first_year = number("first_year"),
         largest_sample_size = min(Inf, number("largest_sample_size"))))
}

# Five of the data sets have their settings in columns, and a table of sources.
tabled_assessment_inputs <- function(read, settings) {
  recruitment <- beverton_holt(1, settings$steepness, settings$sigma, lag = settings$lag)
  model <- operating_model(read("biology"), read("fleets"), recruitment,
                           spawning_time = settings$spawning_time,
                           combined_sexes = settings$combined)
  list(model = model, catch = read("catch"), index = read("index"), ages = read("ages"),
       sources = read("sources"))
}
