# Writes inst/extdata/example-assessment: made-up data from a stock that does not exist. Its catches
# rise for 20 years and are then cut. The true r0 is 4,000 thousand fish, and weights are in kg.
set.seed(3)
ages <- 1:12
years <- 1995:2024
logistic <- function(a50, width) 1 / (1 + exp(-log(19) * (ages - a50) / width))
biology <- data.frame(age = ages, weight = round(6 * (1 - exp(-0.25 * (ages + 0.5)))^3, 3),
                      maturity = round(logistic(4.5, 2), 3), natural_mortality = 0.2)
output <- biology$weight * biology$maturity
rates <- c(seq(0.03, 0.3, length.out = 20), seq(0.2, 0.12, length.out = 10))
deviate <- function(count, sigma) exp(stats::rnorm(count, -sigma^2 / 2, sigma))
sample_ages <- function(year, source, fish) {
  data.frame(year, source, age = ages, proportion = stats::rmultinom(1, 100, fish)[, 1] / 100,
             sample_size = 100)
}

unfished <- 4000 * exp(-0.2 * (ages - 1)) / ifelse(ages == 12, 1 - exp(-0.2), 1)
numbers <- unfished * deviate(12, 0.5)
tables <- list(biology = biology)
for (year in years) {
  harvest <- rates[year - 1994] * logistic(4, 2.5)
  caught <- numbers * exp(-0.1) * harvest
  seen <- numbers * logistic(2.5, 2)
  tables$catch <- rbind(tables$catch,
                        data.frame(year, fleet = "trawl",
                                   catch = round(sum(caught * biology$weight))))
  tables$ages <- rbind(tables$ages, sample_ages(year, "trawl", caught))
  if (year >= 2000) {
    index <- round(0.004 * sum(seen * biology$weight) * deviate(1, 0.15), 1)
    tables$index <- rbind(tables$index, data.frame(year, survey = "survey", index, cv = 0.15))
    if (year %% 2 == 0) tables$ages <- rbind(tables$ages, sample_ages(year, "survey", seen))
  }
  depletion <- sum(numbers * output) / sum(unfished * output)
  left <- numbers * exp(-0.2) * (1 - harvest)
  numbers <- c(4000 * 3 * depletion / (0.25 + 2.75 * depletion) * deviate(1, 0.5), left[1:10],
               sum(left[11:12]))
}

folder <- "inst/extdata/example-assessment"
dir.create(folder, showWarnings = FALSE)
for (name in names(tables)) {
  utils::write.csv(tables[[name]], file.path(folder, paste0(name, ".csv")), row.names = FALSE,
                   quote = FALSE)
}
