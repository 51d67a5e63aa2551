# The seeded random cases on which the laws of helper-laws.R are tested. A case holds a model with
# or without a past, an ensemble of it, states of nature and two policies. The models are drawn in
# helper-cases-models.R and the policies in helper-cases-policies.R.
#
# The other arguments give the same case in another form:
# * `renamed`, `shift`, `weight` and `numbers` change its names, its calendar and its two units.
# * `shuffled` changes the order of its rows, fleets, areas and policies.
# * `noise = FALSE` leaves out random error, and all else that depends on when a run starts.
# * `assessed` says whether its policies may have a simulated assessment, and so a long past.
# * `most_areas` limits its areas.
# * `redraw` is the path of one of the case's arguments, and draws that one again.
# nolint start: object_usage_linter.
random_case <- function(seed, renamed = FALSE, shift = 0, weight = 1, numbers = 1, shuffled = FALSE,
                        noise = TRUE, redraw = "", assessed = noise && seed %% 4 == 3,
                        most_areas = 3) {
  withr::local_seed(seed)
  stock <- c(random_setting(renamed, shift, assessed, most_areas),
             list(weight = weight, numbers = numbers, biomass = weight * numbers, noise = noise,
                  shuffled = shuffled, redraw = redraw,
                  log = rlang::env(path = "", arguments = list())))
  case <- draw_arguments(
    stock, "case",
    model = random_model(stock),
    ensemble = random_ensemble(stock, model),
    subject = pick(model, ensemble),
    alternatives = random_alternatives(stock, as_ensemble(subject)$models),
    states = do.call(states_of_nature, c(list(subject), alternatives, cross = chance(0.5))),
    world = pick(subject, subject, states),
    policies = in_any_order(stock, list(first = random_policy(stock),
                                        second = random_policy(stock))),
    groups = list(whole = sample(stock$areas), lone = sample(stock$areas, 1))
  )
  list2env(list(seed = seed, stock = stock), case)
}
# nolint end

# What the parts of a case must agree on. The first fleet comes first by name, so it is the main one
# by default. The names of the halibut presets choose some defaults, and so are never changed.
random_setting <- function(renamed, shift, assessed, most_areas) {
  is_halibut <- chance(0.15) && most_areas > 1
  areas <- if (renamed) c("Z 9", "mid", "1") else c("west", "east", "north")
  areas <- areas[1:sample(most_areas, 1)]
  fleets <- (if (renamed) c("A", "z", "m-2", "B") else c("hook", "trawl", "pot", "seine"))
  fleets <- fleets[1:sample(4, 1)]
  roles <- c("directed", sample(c("bycatch", "bycatch", "removal", "sharer", "idle"), 3))
  if (is_halibut) {
    areas <- c("bsai", "other")
    fleets <- c("directed", "psc_trawl", "psc_longline")
    roles <- c("directed", "bycatch", "bycatch")
  }
  start <- 2020 + shift
  list(is_halibut = is_halibut, areas = areas, fleets = fleets,
       role = split(fleets, roles[seq_along(fleets)]), ages = pick(0, 1, 1, 3) + 0:pick(4, 7, 9),
       has_past = chance(0.6) || assessed, first_year = start - 9, years = start + 0:6,
       is_assessed = assessed, tables_from = start - if (assessed) 30 else 9,
       combined_sexes = if (assessed) chance(0.4))
}

# An environment of the arguments of `maker`, which can see each other. Each is drawn when it is
# first used, from random numbers of its own, so that one can be drawn again alone. It is logged
# under the path of makers that leads to it.
draw_arguments <- function(stock, maker, ..., frame = parent.frame()) {
  draws <- rlang::enexprs(...)
  seeds <- sample.int(1e9, length(draws))
  log <- stock$log
  paths <- paste0(log$path, "/", seeds[1], ":", maker, "$", names(draws))
  values <- new.env(parent = frame)
  draw <- function(index) {
    outer <- rlang::env_poke(log, "path", paths[index])
    on.exit(log$path <- outer)
    seed <- seeds[index] + (paths[index] == stock$redraw)
    value <- withr::with_seed(seed, eval(draws[[index]], new.env(parent = values)))
    log$arguments[paths[index]] <- list(value)
    value
  }
  lapply(seq_along(draws), function(index) {
    delayedAssign(names(draws)[index], draw(index), assign.env = values)
  })
  values
}

draw_part <- function(stock, maker, ...) {
  do.call(maker, as.list(draw_arguments(stock, maker, ..., frame = parent.frame())), quote = TRUE)
}

# One of the values, of which only that one is worked out.
pick <- function(...) ...elt(sample(...length(), 1))

chance <- function(probability) stats::runif(1) < probability

sometimes <- function(probability, value, otherwise = NULL) {
  if (chance(probability)) value else otherwise
}

between <- function(low, high, count = 1) stats::runif(count, low, high)

# A value that only a case with `noise` has.
if_noise <- function(stock, value, otherwise = 0) if (stock$noise) value else otherwise

in_any_order <- function(stock, x) {
  if (!stock$shuffled || vctrs::vec_size(x) < 2) return(x)
  size <- vctrs::vec_size(x)
  vctrs::vec_slice(x, c(withr::with_seed(size, 1 + sample(size - 1)), 1))
}

# A table with the keys in `always` and some of those in `perhaps`. `...` gives the range of each
# column of values, or NULL to leave the column out.
random_table <- function(stock, always, perhaps = list(), ...) {
  keys <- c(always, perhaps[between(0, 1, length(perhaps)) < 0.4])
  table <- key_grid(Filter(length, keys))
  ranges <- Filter(length, list(...))
  for (column in names(ranges)) {
    table[[column]] <- between(ranges[[column]][1], ranges[[column]][2], nrow(table))
  }
  in_any_order(stock, table)
}

by_area_values <- function(stock, values, areas = stock$areas) {
  in_any_order(stock, stats::setNames(values, areas))
}

random_shares <- function(stock) {
  by_area_values(stock, proportions(between(0.3, 1, length(stock$areas))))
}

# Replaces functions of the package until the end of `frame`.
local_replacement <- function(..., frame = parent.frame()) {
  package <- asNamespace("halibut")
  replace_all <- function(functions) {
    rlang::env_binding_unlock(package, names(functions))
    on.exit(rlang::env_binding_lock(package, names(functions)))
    rlang::env_bind(package, !!!functions)
  }
  earlier <- replace_all(list(...))
  withr::defer(replace_all(earlier), frame)
}

# Wording the notices would take most of the time of a case.
without_wording <- function(code) {
  local_replacement(inform = function(...) NULL, warn = function(...) NULL)
  suppressMessages(without_capped(code))
}
