# How a TCEY is shared among areas, and an area's directed limit among fleets.

# Shares of some or all areas. Whether they are all is known only once there is a model.
check_area_shares <- function(shares, name) {
  if (is.null(shares)) return(NULL)
  shares <- check_named(check_numbers(shares, name, min = 0, max = 1), name)
  if (sum(shares) > 1 + 1e-8) abort("{.arg {name}} must sum to 1 or less, not {sum(shares)}.")
  shares
}

# A vector of shares, or a table of fixed amounts and blended shares.
check_tcey_shares <- function(shares) {
  name <- "tcey_shares"
  if (!is.data.frame(shares)) return(check_area_shares(shares, name))
  shares <- keyed_table(shares, name, "area", "area", c("fixed", "share", "weight"))
  shares <- check_one_value(shares, name, claim_limits)
  shares <- check_columns(shares, name, list(weight = up_to(1, allow_na = TRUE)))
  agreed <- tcey_agreements(shares)
  row <- which(is.na(agreed$share) & agreed$weight != 1)[1]
  if (!is.na(row)) {
    abort("Row {row} of {.arg {name}} has a {.field weight}, which only a {.field share} can have.
           Make it NA.")
  }
  sums <- cumsum(replace(agreed$share, is.na(agreed$share), 0))
  row <- which(sums > 1 + 1e-8)[1]
  if (!is.na(row)) {
    abort("{.arg {name}$share} must sum to 1 or less, but reaches {sums[row]} in row {row}.")
  }
  shares
}

# Each row of a sharing plan has one of these.
claim_limits <- c(fixed = largest_amount, share = 1)

# Either form of `tcey_shares`, as a table with every column.
tcey_agreements <- function(shares) {
  if (!is.data.frame(shares)) shares <- data.frame(area = names(shares), share = unname(shares))
  with_defaults(shares, c(fixed = NA, share = NA, weight = 1))
}

with_defaults <- function(table, defaults) {
  for (column in names(defaults)) {
    table[[column]] <- as.double(values_at(table, column, seq_len(nrow(table)), defaults[[column]]))
  }
  table
}

check_directed_shares <- function(shares) {
  if (is.null(shares)) return(NULL)
  name <- "directed_shares"
  if (is.numeric(shares)) {
    shares <- data.frame(fleet = names(check_named(shares, name)), share = as.vector(shares))
  }
  shares <- keyed_table(shares, name, "fleet", c("area", "fleet"), c("from", "share", "fixed"),
                        unique_by = NULL)
  shares <- check_one_value(shares, name, claim_limits)
  shares <- check_columns(shares, name, list(from = up_to(largest_amount, allow_na = TRUE)))
  check_unique(with_defaults(shares, if (!is.null(shares[["from"]])) c(from = 0)),
               c("area", "fleet", "from"), name)
  shares
}

check_directed_use <- function(use) {
  if (is.null(use)) return(NULL)
  use <- check_numbers(use, "directed_use", min = 0, max = 1)
  if (length(use) == 1 && is.null(names(use))) use else check_named(use, "directed_use")
}

sharing_spec <- function(policy, spec, directed) {
  use <- policy[["directed_use"]] %||% 1
  use <- if (is.null(names(use))) rep(use, length(spec$areas)) else
    by_area(use, spec$areas, "directed_use", default = 1)
  stock <- agreements_spec(policy[["shares"]], "shares", spec$areas)
  list(stock_shares = as.double(stock$share),
       agreements = if (is.null(policy[["tcey_shares"]])) list() else
         vctrs::vec_chop(agreements_spec(policy$tcey_shares, "tcey_shares", spec$areas)),
       relative_rate = by_area(policy[["relative_rate"]] %||% double(), spec$areas,
                               "relative_rate", default = 1),
       directed = directed_spec(policy[["directed_shares"]], spec, directed, use))
}

# A row for each of `areas`, which is NA for one that takes part in the rest.
agreements_spec <- function(shares, name, areas) {
  if (is.null(shares)) return(NULL)
  if (is.data.frame(shares)) check_areas(shares, "area", name, areas) else
    by_area(shares, areas, name, default = NA)
  agreed <- tcey_agreements(shares)
  free <- setdiff(areas, agreed$area)
  total <- sum(agreed$share, na.rm = TRUE)
  if (length(free) > 0) check_rest(agreed[!is.na(agreed$share), ], name, free)
  if (length(free) == 0 && all(is.na(agreed$fixed)) && abs(total - 1) > 1e-8) {
    abort("{.arg {name}} names every area, so it must sum to 1, not {total}.")
  }
  if (length(free) == 0 && !any(agreed$share > 0 & agreed$weight > 0, na.rm = TRUE) &&
        !all(is.na(agreed$fixed))) {
    abort(c("{.arg {name}} names every area, and none takes what the fixed amounts leave.",
            i = "Leave an area out, or give one a {.field share}. To fix every area's TCEY, use
                 {.arg fixed_catch}."))
  }
  vctrs::vec_slice(agreed, match(areas, agreed$area))
}

# What the `agreed` shares leave for the `free` areas. The rule's part of a blend is known only in a
# run, and is largest if the rule gives everything to the area with the least weight.
check_rest <- function(agreed, name, free) {
  rest <- 1 - sum(agreed$weight * agreed$share)
  if (rest < 1e-8) {
    abort(c("{.arg {name}} lacks area {.val {free}}, and leaves it nothing.",
            i = "Give it a share of 0 if that is meant."))
  }
  row <- which.min(agreed$weight)
  needed <- rest / (1 - agreed$weight[row])
  if (isTRUE(needed < 1 - 1e-8)) {
    warn(c("The blended shares of {.arg {name}} can leave nothing for area {.val {free}}.",
           i = "That happens if the rule gives {format_percent_share(signif(needed, 2))} of the TCEY
                to area {.val {agreed$area[row]}}. The agreed shares are then cut in proportion."))
  }
}

# Each directed fleet of each area, with its tiers and the share of its limit that it takes. The
# `directed` one keeps the rest, unless it has rows of its own.
directed_spec <- function(given, spec, directed, use) {
  name <- "directed_shares"
  tiers <- check_keys(given %||% data.frame(fleet = character()), name, spec_levels(spec))
  note_repeated_amount(tiers, "fixed", name, list(area = spec$areas))
  tiers$row <- seq_len(nrow(tiers))
  tiers <- with_defaults(with_key(tiers, "area", spec$areas), c(from = 0, share = 0, fixed = 0))
  tiers <- tiers[order(tiers$from), ]
  unlist(recursive = FALSE, lapply(seq_along(spec$areas), function(area) {
    here <- tiers[tiers$area == spec$areas[area], ]
    check_tier_sums(here, spec$fleets[directed])
    lapply(sort(union(directed, match(here$fleet, spec$fleets))), function(fleet) {
      own <- as.list(here[here$fleet == spec$fleets[fleet], c("from", "share", "fixed")])
      keeps_rest <- length(own$from) == 0
      c(list(area = area, fleet = fleet, use = if (fleet == directed) use[area] else 1,
             rest = as.double(keeps_rest)),
        if (keeps_rest) list(from = 0, share = 0, fixed = 0) else own)
    })
  }))
}

# `tiers` are those of one area, in order.
check_tier_sums <- function(tiers, directed) {
  for (edge in unique(c(0, tiers$from))) {
    begun <- tiers[tiers$from <= edge, ]
    held <- begun[!duplicated(begun$fleet, fromLast = TRUE), ]
    total <- sum(held$share)
    if (total < 1 + 1e-8 && (total > 1 - 1e-8 || !directed %in% tiers$fleet)) next
    rows <- if (nrow(held) > 0) held$row else tiers$row[1]
    rows <- as.character(sort(rows)) # nolint: object_usage_linter.
    abort(c(paste0("{.arg directed_shares} sum to {total} in area {.val {tiers$area[1]}}",
                   if (any(tiers$from > 0)) " from an FCEY of {edge}",
                   ", in {cli::qty(length(rows))}row{?s} {rows}."),
            i = "They must sum to 1 with the directed fleet, or to at most 1 without it."))
  }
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

# The sharing plans in words.

tcey_shares_words <- function(shares) {
  if (!is.data.frame(shares)) return(named_words(shares))
  agreed <- tcey_agreements(shares)
  blend <- sprintf(" with a weight of %s against the rule's share", format_number(agreed$weight))
  paste0(agreed$area, " has ", claim_words(agreed), ifelse(agreed$weight == 1, "", blend),
         collapse = "; ")
}

claim_words <- function(claims) {
  ifelse(is.na(claims$share), paste("a fixed", format_number(claims$fixed)),
         format_percent_share(claims$share))
}

# A fact for each fleet and area that has tiers, or else one for all.
directed_shares_facts <- function(shares) {
  name <- "directed_shares"
  if (!any(c("from", "fixed") %in% names(shares))) {
    return(fact(name, row_words(shares, "share"), "Shares of the directed limit"))
  }
  tiers <- with_defaults(shares, c(from = 0, share = NA, fixed = NA))
  tiers <- tiers[order(tiers$from), ]
  words <- paste0(claim_words(tiers),
                  ifelse(tiers$from > 0, paste(" from a limit of", format_number(tiers$from)), ""))
  places <- in_order(paste(tiers$fleet, "in", tiers[["area"]] %||% "each area"))
  fact(name, vapply(split(words, places), paste, "", collapse = "; "),
       paste("Part of the directed limit for", levels(places)))
}
