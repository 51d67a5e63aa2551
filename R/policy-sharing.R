# How a TCEY is shared among areas, and an area's directed limit among fleets.

# Shares of some or all areas. Whether they are all is known only once there is a model.
check_area_shares <- function(shares, name) {
  if (is.null(shares)) return(NULL)
  shares <- check_named(check_numbers(shares, name, min = 0, max = 1), name)
  if (sum(shares) > 1 + 1e-8) abort("{.arg {name}} must sum to 1 or less, not {sum(shares)}.")
  shares
}

check_directed_shares <- function(shares) {
  if (is.null(shares)) return(NULL)
  name <- "directed_shares"
  if (is.numeric(shares)) {
    shares <- data.frame(fleet = names(check_named(shares, name)), share = as.vector(shares))
  }
  keyed_table(shares, name, c("fleet", "share"), c("area", "fleet"), list(share = up_to(1)))
}

check_directed_use <- function(use) {
  if (is.null(use)) return(NULL)
  use <- check_numbers(use, "directed_use", min = 0, max = 1)
  if (length(use) == 1 && is.null(names(use))) use else check_named(use, "directed_use")
}

sharing_spec <- function(policy, spec, directed) {
  fixed <- function(name) {
    shares <- policy[[name]]
    if (is.null(shares)) return(double())
    shares <- by_area(shares, spec$areas, name, default = NA_real_)
    if (!anyNA(shares) && abs(sum(shares) - 1) > 1e-8) {
      abort("{.arg {name}} names every area, so it must sum to 1, not {sum(shares)}.")
    }
    if (anyNA(shares) && sum(shares, na.rm = TRUE) > 1 - 1e-8) {
      abort(c("{.arg {name}} lacks area {.val {spec$areas[is.na(shares)]}}, and leaves it nothing.",
              i = "Give it a share of 0 if that is meant."))
    }
    shares
  }
  use <- policy[["directed_use"]] %||% 1
  use <- if (is.null(names(use))) rep(use, length(spec$areas)) else
    by_area(use, spec$areas, "directed_use", default = 1)
  list(stock_shares = fixed("shares"), tcey_shares = fixed("tcey_shares"),
       relative_rate = by_area(policy[["relative_rate"]] %||% double(), spec$areas,
                               "relative_rate", default = 1),
       directed = directed_spec(policy[["directed_shares"]], spec, directed, use))
}

# Each directed fleet of each area, with its share of the FCEY and the share of that which it takes.
directed_spec <- function(given, spec, directed, use) {
  shares <- matrix(NA_real_, length(spec$fleets), length(spec$areas))
  if (!is.null(given)) shares[] <- fixed_values(given, "share", spec, 1, "directed_shares")
  rest <- 1 - colSums(shares, na.rm = TRUE)
  is_listed <- !is.na(shares[directed, ])
  wrong <- which(rest < -1e-8 | (is_listed & rest > 1e-8))[1]
  if (!is.na(wrong)) {
    abort(c("{.arg directed_shares} sum to {1 - rest[wrong]} in area {.val {spec$areas[wrong]}}.",
            i = "They must sum to 1 with the directed fleet, or to at most 1 without it."))
  }
  shares[directed, !is_listed] <- pmax(0, rest[!is_listed])
  lapply(which(!is.na(shares)), function(slot) {
    list(area = col(shares)[slot], fleet = row(shares)[slot], share = shares[slot],
         use = if (row(shares)[slot] == directed) use[col(shares)[slot]] else 1)
  })
}

# A vector named by area, in the model's order. Without a `default` it must name every area.
by_area <- function(values, areas, name, default = NULL) {
  unknown <- setdiff(names(values), areas)
  if (length(unknown) > 0) {
    abort("{.arg {name}} names the unknown area {.val {unknown[1]}}; the model has {.val {areas}}.")
  }
  absent <- !areas %in% names(values)
  if (any(absent) && is.null(default)) abort("{.arg {name}} lacks area {.val {areas[absent]}}.")
  replace(unname(values[areas]), absent, default %||% double())
}
