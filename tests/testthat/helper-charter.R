pounds <- function(inches) 6.921e-6 * (2.54 * inches)^3.24

# Two subareas, small enough to work by hand.
few_fish <- data.frame(subarea = c("A", "A", "A", "A", "B", "B"),
                       length_cm = 2.54 * c(30, 40, 50, 70, 28, 60), count = c(4, 3, 2, 1, 3, 1))
few_harvests <- data.frame(subarea = c("A", "B"), harvest = c(1000, 200),
                           second_fish = c(0.4, 0.25), crew = c(0.1, 0.05),
                           later_trips = c(0.02, 0.5))

project_few <- function(...) project_charter(few_fish, few_harvests, ...)

example_file <- function(name) {
  system.file("extdata", paste0("example_", name, ".csv"), package = "halibut", mustWork = TRUE)
}
