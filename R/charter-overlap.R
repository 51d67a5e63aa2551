# The fish left by the measures on their number. Both ways give matrices by subarea (rows) and
# option (columns): the share of the harvest that is `kept`, the share of that which is a `second`
# fish under a limit of its own, and the share of the original harvest that fell on `closed` days.
# If the recent season limited the second fish, `recent_second` is that fish's share by subarea.

limits_second <- function(measures) {
  !is.null(measures$second_fish_max_size) && is.null(measures$one_fish_bag)
}

# Each measure removes its own share, as if the others did not apply.
apply_shares <- function(measures, chosen, harvest, recent_second) {
  kinds <- number_kinds(measures)
  removed <- Map(function(one, own) removed_shares(one, harvest)[, own, drop = FALSE],
                 measures[kinds], chosen[kinds])
  cells <- length(chosen[[1]]) * nrow(harvest)
  shares <- matrix(as.double(unlist(removed)), length(removed), cells, byrow = TRUE)
  second_share <- function(limited) {
    if (!limited) return(numeric(nrow(harvest)))
    harvest_share(harvest, "second_fish", "second_fish_max_size")
  }
  second <- rep_len(second_share(limits_second(measures)), cells)
  # An annual limit also takes away second fish, which their own size limit would have made lighter.
  acting <- rbind(shares, if (any(removed$annual_limit > 0)) second) > 0
  overlapping <- rowSums(acting[, colSums(acting) > 1, drop = FALSE]) > 0
  list(kept = Reduce(function(kept, share) kept * (1 - share), removed, rep(1, cells)),
       second = second, recent_second = second_share(recent_second), closed = removed$closed_days,
       notes = note_overlap(c(kinds, "second_fish_max_size")[which(overlapping)]))
}

# Limits on an angler's catch overlap with every other measure. Closed days, crew and later trips
# are close to independent of each other, so they get a message and not a warning.
note_overlap <- function(kinds) {
  if (length(kinds) == 0) return(NULL)
  tell <- if (length(charter_field("per_angler", kinds)) > 0) warn else inform
  tell(c("{.fn {kinds}} are taken to be independent. Where they overlap, a saving counts twice and
          the yield is too low.",
         i = "Give {.arg logbook} to {.fn project_charter} to apply them together."))
  c(Overlap = "measures are taken to be independent, so a saving may count twice")
}

# All measures act together on each angler's days.
apply_to_logbook <- function(logbook, measures, chosen, harvest, recent_second) {
  kinds <- number_kinds(measures)
  needs_second <- limits_second(measures) || recent_second
  if (length(kinds) == 0 && !needs_second) {
    inform("Ignored {.arg logbook}, as no measure depends on it.")
    return(apply_shares(measures, chosen, harvest, FALSE))
  }
  rows <- logbook_bags(logbook, c(names(measures), if (needs_second) "second_fish_max_size"))
  left <- logbook_left(rows, measures[kinds], harvest$subarea)
  closure <- chosen$closed_days %||% rep(1, length(chosen[[1]]))
  limit <- chosen$annual_limit %||% 1
  column <- (closure - 1) * max(length(measures$annual_limit$max_fish), 1) + limit
  if (needs_second) kinds <- union(kinds, "one_fish_bag")
  note_replaced_shares(rows, c(measures, list(one_fish_bag = one_fish_bag()))[kinds], harvest)
  list(kept = left$kept[, column, drop = FALSE],
       second = limits_second(measures) * left$second[, column, drop = FALSE],
       recent_second = if (!recent_second) numeric(nrow(harvest)) else
         as.vector(logbook_left(rows, list(), harvest$subarea)$second),
       closed = if ("closed_days" %in% kinds) left$closed[, column, drop = FALSE])
}

# The checked rows, with each angler's days in order. A `bag` is one angler's day, and a `season`
# one angler's year. Each kind that bans rows marks them in a column of its own name.
logbook_bags <- function(logbook, kinds) {
  rows <- check_logbook(with_subarea(check_table(logbook, "harvest", "subarea")),
                        unique(unlist(charter_field("needs_columns", kinds))))
  if (any(c("one_fish_bag", "second_fish_max_size") %in% kinds) && mean(rows$harvest > 2) > 0.1) {
    warn(c("Over a tenth of the rows of {.arg logbook} have more than two fish, so they look like
            totals and not anglers' bags.", i = "Give a row for each angler on each trip."))
  }
  bans <- charter_field("bans")
  for (kind in intersect(names(bans), kinds)) rows[[kind]] <- bans[[kind]](rows)
  if ("date" %in% names(rows)) rows$weekday <- weekday_of(rows$date)
  rows$bag <- rows$season <- seq_len(nrow(rows))
  if (all(c("angler", "date") %in% names(rows))) {
    rows <- vctrs::vec_slice(rows, order(vctrs::vec_group_id(rows$angler), rows$date))
    rows$year <- by_value(rows$date, format, "%Y")
    rows$bag <- as.vector(vctrs::vec_group_id(rows[c("angler", "date")]))
    rows$season <- as.vector(vctrs::vec_group_id(rows[c("angler", "year")]))
  }
  rows
}

# Shares by subarea, with a column for each annual limit within each closure.
logbook_left <- function(rows, measures, subareas) {
  banned <- Reduce(`|`, rows[names(charter_field("bans", names(measures)))], FALSE)
  options <- list(list(counted = TRUE, closed = FALSE))
  if (!is.null(measures$closed_days)) options <- closed_rows(measures$closed_days, rows)
  season <- rows$season[!duplicated(rows$bag)]
  first_bag <- match(season, season)
  places <- unique(rows$subarea)
  place <- match(rows$subarea, places)
  own <- if (identical(places, "all")) 1 else match(label_key(subareas), label_key(places))
  total <- function(fish) rowsum(fish, place)[rep_len(own, length(subareas))]
  parts <- lapply(unname(options), function(option) {
    before <- total(rows$harvest * option$counted)
    empty <- is.na(before) | before == 0
    if (any(empty)) refuse_empty_subarea(subareas[empty][1], "logbook")
    fish <- rows$harvest * (option$counted & !option$closed & !banned)
    caught <- as.vector(rowsum(fish, rows$bag))
    bag <- if (is.null(measures$one_fish_bag)) caught else pmin(caught, 1)
    earlier <- cumsum(bag) - bag
    earlier <- earlier - earlier[first_bag]
    # A bag that spans subareas is shared among them by the fish kept in each.
    part_of_bag <- fish / pmax(caught, 1)[rows$bag]
    closed <- total(rows$harvest * (option$counted & option$closed)) / before
    lapply(measures$annual_limit$max_fish %||% Inf, function(limit) {
      legal <- pmin(bag, pmax(limit - earlier, 0))
      kept <- total(part_of_bag * legal[rows$bag])
      second <- total(part_of_bag * pmax(legal - 1, 0)[rows$bag])
      list(kept = kept / before, second = ifelse(kept > 0, second / kept, 0), closed = closed)
    })
  })
  parts <- unlist(parts, recursive = FALSE)
  lapply(c(kept = "kept", second = "second", closed = "closed"), function(name) {
    do.call(cbind, lapply(parts, `[[`, name))
  })
}

# Says so if a measure's own shares, which the logbook replaces, differ by over 1% of the harvest.
note_replaced_shares <- function(rows, measures, harvest) {
  differs <- function(kind) {
    has_own_shares(measures[[kind]], harvest) && suppressWarnings(classes = "halibut_warning", {
      alone <- logbook_left(rows, measures[kind], harvest$subarea)$kept
      any(abs(1 - alone - removed_shares(measures[[kind]], harvest)) > 0.01)
    })
  }
  replaced <- Filter(differs, names(measures))
  if (length(replaced) == 0) return(invisible())
  sources <- vapply(replaced, function(kind) { # nolint: object_usage_linter.
    record <- charter_kinds()[[kind]]
    if (is.null(record$table)) paste0("harvest$", record$share) else
      paste0(kind, "(", record$table, ")")
  }, "")
  inform("The shares in {.arg logbook} differ from those in
          {.code {sources}}, and are used in their place.")
}
