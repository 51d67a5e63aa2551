# Random numbers for rules written in R.

# A rule is called for this many replicates at once, or for a number that divides it (see
# run_together() in src/simulation/run.cpp). Its draws depend on which replicates it is given, so
# workers must cut a run at the same places.
rule_block_size <- 5000

# Evaluates `code`, one call of a rule, with R's generator set from the run's seed, the first
# replicate of the call, the year, and `step`, which numbers the kind of rule. Every policy thus
# meets the same draws. The user's generator is left as it was. A call for one replicate alone does
# not depend on how the run is cut, unlike one that `sees_block`.
with_rule_seed <- function(seed, first_replicate, year, step, code, sees_block = TRUE) {
  users_state <- random_state()
  users_kinds <- RNGkind()
  on.exit(restore_random_state(users_state, users_kinds))
  seed_from_key(c(seed %/% 2^27, seed %% 2^27, first_replicate, year, step))
  start <- random_state()
  value <- code
  # A worker offers this restart when its block is not cut as it would be at the console.
  if (sees_block && !identical(random_state(), start)) tryInvokeRestart("halibut_rule_drew")
  value
}

# set.seed() takes one integer. Each part of the key is added to a draw seeded by the parts before
# it, so that neighbouring keys give unrelated streams.
seed_from_key <- function(key) {
  largest <- .Machine$integer.max
  set.seed(0, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
  for (part in key) set.seed((floor(stats::runif(1) * largest) + part) %% largest)
}

random_state <- function() globalenv()[[".Random.seed"]]

# The state records the kind of generator too, but a session that has drawn nothing has no state.
restore_random_state <- function(state, kinds) {
  workspace <- globalenv()
  if (is.null(state)) {
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))  # R warns of its outdated kinds
    rm(".Random.seed", envir = workspace)
  } else {
    workspace[[".Random.seed"]] <- state
  }
}
