# What the per-recruit functions share: their targets, the call into the core, and printing.

# The one argument of `given` that is not NULL, as targets of its kind.
check_targets <- function(given) {
  chosen <- Filter(Negate(is.null), given)
  if (length(chosen) != 1) {
    abort("Give one of {.or {.arg {names(given)}}}, {if (length(chosen) > 1) 'not several' else
           'as a number or a vector'}.")
  }
  name <- names(chosen)
  value <- check_numbers(chosen[[1]], name, min = 0, max = if (name == "f") Inf else 1,
                         above = if (name == "sbr") 0)
  list(kind = if (name == "sbr") "relative_sbr" else name, value = unname(value))
}

# Every combination of the changes asked for; one row without columns if there are none.
check_variants <- function(setting, size_limit = NULL, release_mortality = NULL,
                           weight_multiplier = NULL, length_cv = NULL) {
  if (!is.null(size_limit) && !setting$has_length) {
    abort("{.arg size_limit} needs a {.field length} column in the model's {.arg biology}.")
  }
  optional <- function(x, name, ...) if (!is.null(x)) unname(check_numbers(x, name, ...))
  variant_grid(list(
    size_limit = optional(size_limit, "size_limit", min = 0, max = largest_amount),
    release_mortality = optional(release_mortality, "release_mortality", min = 0, max = 1),
    weight_multiplier = optional(weight_multiplier, "weight_multiplier", min = 1e-3, max = 1e3),
    length_cv = optional(length_cv, "length_cv", min = 0, max = 10)
  ))
}

variant_grid <- function(values) {
  values <- Filter(Negate(is.null), values)
  check_memory(prod(lengths(values)) * 200, "Use fewer size limits or other cases.")
  key_grid(values)
}

# A tibble `points`, a row for each variant and target with targets varying fastest, and the core's
# vectors of `detail`.
solve_equilibria <- function(setting, targets, variants = key_grid(list()), detail = "none") {
  spec <- setting$spec
  count <- length(targets$value)
  rows_each <- switch(detail, fleets = length(setting$fleets),
                      cells = length(spec$sexes) * length(spec$ages), 1)
  points <- as.double(count) * nrow(variants)
  check_memory(points * rows_each * 200, "Use fewer rates, size limits or other cases.")
  changes <- as.list(variants)
  changes$weight_multiplier <- setting$weight_multiplier *
    (variants[["weight_multiplier"]] %||% rep(1, nrow(variants)))
  kind <- targets$kind
  # A point that needs no search takes a fraction of a microsecond, too little to share out.
  direct <- all(kind == "f") && length(setting$shares) <= 1 && spec$growth$kind != "density"
  threads <- if (points < if (direct) 1e5 else 500) 1L else check_threads(NULL)
  core <- call_core(core_per_recruit(spec, allocation_spec(setting), changes, targets, detail,
                                     threads))
  measures <- core[c("harvest_rate", "f", "yield", "spawning_biomass", "relative_sbr", "catch",
                     "exploitable_biomass", "recruits")]
  # What was asked for is shown as given, reached or not.
  for (asked in intersect(names(measures), kind)) {
    own <- kind == asked
    given <- rep.int(targets$value[own], nrow(variants))
    measures[[asked]] <- if (all(own)) given else replace(measures[[asked]], own, given)
  }
  core$points <- tibble::new_tibble(
    c(lapply(variants, vctrs::vec_rep_each, count), measures, core["status"]),
    nrow = length(core$status)
  )
  core
}

per_recruit_unit <- function(units, format = " (%s)") {
  if (is.null(units)) return("")
  sprintf(format, paste(units[["biomass"]], "per", units[["numbers"]]))
}

format_percent_share <- function(share) paste0(format_number(100 * share, 3), "%")

# A tibble that prints `heading` above itself. `...` are attributes for its autoplot().
new_analysis <- function(data, class, heading, ...) {
  tibble::new_tibble(as.list(data)[names(data)], nrow = nrow(data), heading = heading, ...,
                     class = c(class, "halibut_analysis"))
}

status_notes <- c(
  unreachable = "no fishing rate gives this",
  unreachable_share = "a fleet with a share of the catch has nothing to catch",
  unsolved = "no equilibrium was found",
  at_bound = "the best lies at the end of those that could be tried"
)

#' @export
print.halibut_analysis <- function(x, ...) {
  cat(sprintf("%s\n", strwrap(attr(x, "heading"), exdent = 2)), sep = "")
  print(tibble::as_tibble(x), ...)
  seen <- intersect(names(status_notes), x[["status"]])
  cat(sprintf("Status %s: %s.\n", seen, status_notes[seen]), sep = "")
  invisible(x)
}
