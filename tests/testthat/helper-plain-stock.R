# A stock with random recruits and its data, in plain R. It starts from year classes about the
# unfished equilibrium. `rates` are the yearly harvest rates, or F under "baranov". The survey and
# the age samples cover the years `seen`, and their errors are `understated` times those given.
plain_stock <- function(rates = 0.28 * sin(2.6 * 1:40 / 40), equation = "pope", sigma = 0.6,
                        seen = seq_along(rates), understated = 1, oldest = 14) {
  age <- seq_len(oldest)
  mortality <- 0.22
  weight <- 2 * (1 - exp(-0.3 * age))^3
  maturity <- stats::plogis(1.4 * (age - 4))
  caught <- stats::plogis(1.3 * (age - 3.5))
  met <- stats::plogis(1.6 * (age - 2.5))
  strength <- function(count) stats::rlnorm(count, -sigma^2 / 2, sigma)
  unfished <- 800 * exp(-mortality * (age - 1)) / ifelse(age == oldest, -expm1(-mortality), 1)
  level <- sum(unfished * weight * maturity)
  numbers <- unfished * strength(oldest)
  years <- 1970 + seq_along(rates)
  spawners <- catch <- index <- numeric(length(rates))
  counts <- matrix(0, 2 * oldest, length(rates))
  for (y in seq_along(rates)) {
    fishing <- rates[y] * caught
    if (equation == "pope") {
      survival <- exp(-mortality) * (1 - fishing)
      killed <- numbers * exp(-mortality / 2) * fishing
    } else {
      survival <- exp(-mortality - fishing)
      killed <- numbers * (1 - survival) * fishing / (mortality + fishing)
    }
    spawners[y] <- sum(numbers * weight * maturity)
    catch[y] <- sum(killed * weight)
    index[y] <- sum(numbers * met * weight) * stats::rlnorm(1, 0, sqrt(log1p(0.21^2)))
    counts[, y] <- c(stats::rmultinom(1, 60, killed), stats::rmultinom(1, 60, numbers * met))
    left <- numbers * survival
    recruits <- 800 * 3.2 * spawners[y] / (0.2 * level + 3 * spawners[y])
    numbers <- c(recruits * strength(1), left[-oldest]) + (age == oldest) * left[oldest]
  }
  bins <- expand.grid(age = age, source = c("net", "survey"), year = years[seen],
                      stringsAsFactors = FALSE)
  model <- operating_model(data.frame(age, weight, maturity, natural_mortality = mortality),
                           data.frame(fleet = "net", selectivity = 1),
                           beverton_holt(1, 0.8, sigma), combined_sexes = TRUE)
  list(spawners = spawners, unfished = level, inputs = list(
    model = model, catch = data.frame(year = years, fleet = "net", catch),
    index = data.frame(year = years, survey = "survey", index, cv = 0.21 / understated)[seen, ],
    ages = data.frame(bins, proportion = c(counts[, seen]), sample_size = 60 * understated^2),
    catch_equation = equation
  ))
}

# The fit keeps its cautions in `problems`.
fit_plain_stock <- function(stock, ...) {
  suppressWarnings(do.call(fit_assessment, c(stock$inputs, list(...))), "halibut_warning")
}

# For each of `count` seeded stocks, `measure(fit, stock)`. `...` goes to the fit.
over_plain_stocks <- function(count, settings, measure, ...) {
  withr::local_seed(1)
  results <- lapply(seq_len(count), function(index) {
    stock <- do.call(plain_stock, settings)
    measure(fit_plain_stock(stock, ...), stock)
  })
  as.data.frame(do.call(rbind, results))
}
