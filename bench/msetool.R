# MSEtool, as an optional peer, on the nearest job it can run: a constant catch limit for 50 years
# on a stock with 30 ages and two areas.
#
# The jobs differ. MSEtool has one sex and one fleet here, where halibut has two and three. But it
# also draws each replicate's parameters, recomputes MSY reference points, and simulates catch at
# age and length for its procedures to read. Its historical simulation is not timed. So the ratio
# says how long a user waits for a projection, not whose arithmetic is faster.
if (!requireNamespace("MSEtool", quietly = TRUE)) {
  cat("MSEtool is not installed, so there is no comparison with it.\n")
  quit()
}
suppressMessages(library(MSEtool))
source("bench/helpers.R")

replicates <- 24
peer_model <- MSEtool::testOM
peer_model@nsim <- replicates
peer_model@proyears <- 50
peer_model@maxage <- 29
peer_model@interval <- 1
history <- MSEtool::Simulate(peer_model, silent = TRUE)
half_catch <- structure(class = "MP", function(x, Data, ...) { # nolint: object_name_linter.
  methods::new("Rec", TAC = 0.5 * Data@Cat[x, match(Data@LHYear, Data@Year)])
})

model <- halibut::halibut_model()
limits <- halibut::policy_fixed_catch(data.frame(fleet = c("directed", "psc_trawl", "psc_longline"),
                                                 catch = c(2, 1, 0.3)))
seconds <- fastest(rounds = 2, list(
  peer = function() MSEtool::Project(history, MPs = "half_catch", silent = TRUE),
  own = function() simulate(model, replicates, 1, 50, limits, threads = 1)
))
report(paste("24 replicates, against MSEtool", utils::packageVersion("MSEtool")),
       seconds[["peer"]] / seconds[["own"]], "x faster")
