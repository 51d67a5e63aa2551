# A 100 by 100 surface of fishing rate and size limit, against the same sums in vectorised R.

library(halibut)
source("bench/helpers.R")

rates <- seq(0.005, 0.5, length.out = 100)
limits <- seq(40, 139, length.out = 100)
release_mortality <- 0.16
length_cv <- 0.1
options(halibut.threads = 1)
memory_kept <- nzchar(Sys.getenv("MALLOC_TRIM_THRESHOLD_"))
cat(if (memory_kept) "With freed memory kept for reuse\n" else "R as it starts\n")

# Steps through the ages with all 10,000 cases in one vector, having worked out retention once for
# each limit. It starts from ready schedules and checks nothing.
surface_in_r <- function(schedules, timing) {
  biology <- schedules$biology
  gear <- schedules$fleets
  spread <- sqrt(log1p(length_cv^2))
  z <- log(outer(1 / limits, biology$length)) / spread - spread / 2
  dead <- function(kept) kept + (1 - kept) * release_mortality
  killed <- dead(pnorm(z))
  kept_weight <- pnorm(z + 3.24 * spread)
  killed_weight <- dead(kept_weight)
  yield <- catch <- spawning <- exploitable <- 0
  for (sex in c("female", "male")) {
    numbers <- 0.5
    for (cell in which(biology$sex == sex)) {
      mortality <- biology$natural_mortality[cell]
      fishing <- tcrossprod(killed[, cell] * gear$selectivity[cell], rates)
      if (timing == "continuous") {
        total <- fishing + mortality
        survival <- exp(-total)
        exposure <- numbers * (1 - survival) / total
      } else {
        survival <- (exp(-mortality / 2) - fishing) * exp(-mortality / 2)
        exposure <- numbers
      }
      met <- gear$selectivity[cell] * gear$weight[cell]
      yield <- yield + exposure * (met * kept_weight[, cell])
      catch <- catch + exposure * (met * killed_weight[, cell])
      exploitable <- exploitable + numbers * met
      if (sex == "female") {
        spawning <- spawning + numbers * (biology$maturity[cell] * biology$weight[cell])
      }
      numbers <- numbers * survival
    }
  }
  list(yield = c(t(yield)) * rates, spawning_biomass = c(t(spawning)),
       harvest_rate = c(t(catch / exploitable)) * rates)
}

stock <- hare_model()
commercial <- function(table) table[table$fleet == "commercial", ]
for (timing in c("continuous", "mid")) {
  model <- update(stock, timing = timing, fleets = commercial(stock$fleets),
                  length_selectivity = commercial(stock$length_selectivity))
  schedules <- model_schedules(model)
  surface <- function() {
    per_recruit(model, f = rates, size_limit = limits, release_mortality = release_mortality,
                length_cv = length_cv)
  }
  rival <- function() surface_in_r(schedules, timing)
  stopifnot(all.equal(as.list(surface())[names(rival())], rival(), tolerance = 1e-12))
  checks <- function() per_recruit(model, f = rates[1])
  seconds <- fastest(list(rival = rival, surface = surface, checks = checks), rounds = 21)
  label <- paste0("  100 by 100 surface, ", timing, ", ")
  report(paste0(label, "whole call"), 1000 * seconds[["surface"]], "ms")
  report(paste0(label, "whole call over R"), seconds[["rival"]] / seconds[["surface"]], "times", 3)
  report(paste0(label, "less the checks, over R"),
         seconds[["rival"]] / (seconds[["surface"]] - seconds[["checks"]]), "times", 3)
}

# With glibc's defaults the rival's temporary vectors go back to the system between rounds, and page
# faults, not sums, can be most of its time. So the script runs again with that cost taken away.
if (!memory_kept) {
  Sys.setenv(MALLOC_TRIM_THRESHOLD_ = "2000000000", MALLOC_MMAP_THRESHOLD_ = "30000000")
  quit(status = system2(file.path(R.home("bin"), "Rscript"), "bench/per-recruit.R"))
}
