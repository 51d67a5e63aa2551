# Fits the curves of meyer_lengths(2011) and meyer_lengths(2012), and writes their parameters:
#   HALIBUT_DATA=<folder of real data> Rscript tools/fit-charter-seasons.R
fish <- utils::read.csv(file.path(Sys.getenv("HALIBUT_DATA"),
                                  "adfg_southeast_length_freq_2011_2012.csv"))
fish <- fish[fish$iphc_area == "2C" & fish$sector == "charter", ]
# The curves start at 12 inches, so the one shorter fish is put there.
fish$inches <- pmax(fish$length_mm / 25.4, 12.01)
limits <- list("2011" = c(12, 37, 100), "2012" = c(12, 45, 68, 100))

# A lognormal cut to the range, by maximum likelihood. The bounds keep a range with one or two fish
# from collapsing onto them, and keep its mass within reach of double precision.
fit_range <- function(inches, count, range) {
  deviance <- function(parameters) {
    inside <- diff(stats::plnorm(range, parameters[1], parameters[2]))
    -sum(count * (stats::dlnorm(inches, parameters[1], parameters[2], log = TRUE) - log(inside)))
  }
  fit <- stats::optim(c(stats::weighted.mean(log(inches), count), 0.15), deviance,
                      method = "L-BFGS-B", lower = c(log(range[1]) - 0.25, 0.04),
                      upper = c(log(range[2]) + 0.25, 0.5))
  data.frame(from_in = range[1], to_in = range[2], sampled = sum(count),
             median_cm = round(2.54 * exp(fit$par[1]), 1), sdlog = round(fit$par[2], 3))
}

curves <- do.call(rbind, lapply(split(fish, ~ subarea + year), function(sample) {
  edges <- limits[[as.character(sample$year[1])]]
  part <- findInterval(sample$inches, edges, left.open = TRUE)
  do.call(rbind, lapply(sort(unique(part)), function(own) {
    cbind(sample[1, c("year", "subarea")],
          fit_range(sample$inches[part == own], sample$n_fish[part == own], edges[own + 0:1]))
  }))
}))
utils::write.csv(curves, "inst/extdata/charter_curves.csv", row.names = FALSE, quote = FALSE)
