# The fleets of an SS3 report: their schedules and past rates.

# SS3's selectivity counts the fish met, and the model's counts the fish killed. Fish that are
# released alive are thus folded away, which keeps dead and landed catch exact.
ss3_fleets <- function(run) {
  shares <- ss3_discard_shares(run)
  tables <- lapply(seq_len(nrow(run$fleets)), function(index) {
    fleet <- run$fleets[index, ]
    lacks <- function(factor) {
      ss3_lacks(run, sprintf("the rows %s of AGE_SELEX for fleet %s", factor, fleet$name))
    }
    selectivity <- ss3_schedule(run, ss3_factor(run$at_age, "Asel2", fleet$id)) %||% lacks("Asel2")
    weight <- ss3_fleet_weight(run, fleet$id) %||% lacks("bodywt")
    # Pope's rate is a share of the mid-year numbers, and the model's of those at the start.
    if (run$pope) selectivity <- selectivity * exp(-run$mortality / 2)
    share <- shares[[index]]
    of_dead <- function(part, dead) 0 * selectivity + ifelse(dead > 0, pmin(1, part / dead), 0)
    table <- ss3_long(run, list(
      selectivity = selectivity * share$dead,
      weight = weight * ifelse(share$dead > 0, share$dead_weight / share$dead, 1),
      retention = of_dead(share$kept, share$dead),
      retention_by_weight = of_dead(share$kept_weight, share$dead_weight)
    ))
    area <- rep(seq_along(run$areas), each = nrow(table))
    table <- vctrs::vec_rep(table, length(run$areas))
    table$selectivity[area != fleet$area] <- 0
    vctrs::vec_cbind(fleet = fleet$name, area = if (length(run$areas) > 1) run$areas[area], table)
  })
  vctrs::vec_rbind(!!!tables)
}

# The mean weight is undefined at an age that the fleet never selects, and an idle fleet may have
# no weights at all.
ss3_fleet_weight <- function(run, fleet) {
  table <- ss3_factor(run$at_age, "bodywt", fleet)
  if (is.null(table)) return(NULL)
  table[grepl("nan|#IND", table, ignore.case = TRUE, perl = TRUE)] <- "0"
  ss3_schedule(run, table, positive = TRUE) %||% ss3_schedule(run, table)
}

# For each fleet, the shares of the fish met that are kept and that die, by number and by weight.
ss3_discard_shares <- function(run) {
  total <- function(quantity) {
    colSums(ss3_fleet_series(run, quantity, c(run$past, run$forecast)), na.rm = TRUE)
  }
  met <- total("sel(n)")
  kept <- total("retain(n)")
  all_kept <- kept >= met * (1 - 1e-6)
  all_dead <- total("dead(n)") >= met * (1 - 1e-6)
  by_age <- run$fleets$id %in% ss3_factor(run$at_age, "Aret")[, "fleet"]
  by_length <- !all_kept & !(kept == 0 & all_dead) & !by_age
  lengths <- if (any(by_length)) ss3_lengths(run, run$fleets$id[by_length])
  lapply(seq_along(met), function(index) {
    id <- run$fleets$id[index]
    shares <- if (by_length[index]) {
      ss3_shares_at_length(run, id, lengths)
    } else if (by_age[index]) {
      ss3_shares_at_age(run, id)
    } else {
      list(kept = 1, dead = 1, kept_weight = 1, dead_weight = 1)
    }
    if (kept[index] == 0 && met[index] > 0) shares[c("kept", "kept_weight")] <- 0
    shares
  })
}

ss3_shares_at_age <- function(run, fleet) {
  schedule <- function(factor) {
    ss3_schedule(run, ss3_factor(run$at_age, factor, fleet)) %||%
      ss3_lacks(run, sprintf("the rows %s of AGE_SELEX", factor))
  }
  kept <- schedule("Aret")
  dead <- kept + (1 - kept) * schedule("Amort")
  list(kept = kept, dead = dead, kept_weight = kept, dead_weight = dead)
}

# The rows of LEN_SELEX, the weight of each length bin by sex, and the spread of each age over the
# bins: a list by sex of lists by year, in which years with the same growth share one matrix.
ss3_lengths <- function(run, fleets) {
  needed <- function(table, name) {
    table %||% ss3_lacks(run, sprintf("the table %s, for the sizes of discarded fish", name))
  }
  rows <- sprintf("^(Lsel|Keep|Dead) +(%s) ", paste(fleets, collapse = "|"))
  table <- needed(ss3_table(run, "LEN_SELEX", c("factor", "fleet", "yr", "sex"), rows), "LEN_SELEX")
  weights <- c("wt_f", "wt_m")[seq_along(run$sexes)]
  bins <- needed(ss3_table(run, "BIOLOGY(\\s|$)", c("len_lo", weights)), "BIOLOGY")
  last <- ss3_end_biology(run, "len_mid")
  spread <- ss3_end_biology(run, "sd_mid")
  needed(if (isTRUE(all(last > 0 & spread >= 0))) last, "Biology_at_age_in_endyr")
  means <- ss3_mid_lengths(run) %||% array(last, c(dim(last), length(run$years)))
  check_memory(8 * nrow(bins) * length(means), "Check that Stock Synthesis wrote the report.")
  edges <- c(-Inf, ss3_column(bins, "len_lo")[-1], Inf)
  keys <- lapply(seq_along(run$sexes), function(sex) {
    # The spread is printed for the last year alone. Other years keep its CV at length.
    cv <- stats::approxfun(c(-1, last[, sex]), (spread / last)[c(1, seq_along(run$ages)), sex],
                           rule = 2, ties = mean)
    group <- vctrs::vec_group_id(t(means[, sex, ]))
    lapply(match(unique(group), group), function(year) {
      mean <- means[, sex, year]
      same <- abs(mean / last[, sex] - 1) < 1e-5
      deviation <- ifelse(same, spread[, sex], mean * cv(mean))
      diff(t(stats::pnorm(outer(-mean, edges, "+") / deviation)))
    })[group]
  })
  list(table = table, keys = keys, weight = lapply(weights, ss3_column, table = bins))
}

# Mid-year mean length by age, sex and year, where the report has it.
ss3_mid_lengths <- function(run) {
  table <- ss3_table(run, "MEAN_SIZE_TIMESERIES", c("morph", "yr", "0"), rows = "^\\s*\\d")
  part <- intersect(c("subseas", "beg/mid"), colnames(table))
  if (length(part) == 0) return(NULL)
  parts <- sort(unique(ss3_column(table, part[1])))
  middle <- ss3_rows(table, ss3_column(table, part[1]) == parts[length(parts) %/% 2 + 1])
  ss3_schedule(run, middle, positive = TRUE)
}

# With P the spread of an age over lengths, the share kept is sum(P Keep) / sum(P Lsel), and the
# share that dies is sum(P Dead) / sum(P Lsel). By weight, each bin's weight enters both sums.
ss3_shares_at_length <- function(run, fleet, lengths) {
  curves <- lapply(c(met = "Lsel", kept = "Keep", dead = "Dead"), function(factor) {
    curve <- ss3_schedule(run, ss3_factor(lengths$table, factor, fleet), headings = NULL)
    if (NROW(curve) != length(lengths$weight[[1]])) {
      ss3_lacks(run, sprintf("the rows %s of LEN_SELEX", factor))
    }
    curve
  })
  shares <- array(0, c(length(run$ages), length(run$sexes), length(run$years), 4))
  for (sex in seq_along(run$sexes)) {
    weight <- if (run$empirical) 1 else lengths$weight[[sex]]
    for (year in seq_along(run$years)) {
      at_length <- cbind(curves$met[, sex, year], curves$kept[, sex, year],
                         curves$dead[, sex, year])
      sums <- crossprod(lengths$keys[[sex]][[year]], cbind(at_length, at_length * weight))
      shares[, sex, year, ] <- sums[, c(2, 3, 5, 6)] / sums[, c(1, 1, 4, 4)]
    }
  }
  shares[!is.finite(shares)] <- 1
  lapply(c(kept = 1, dead = 2, kept_weight = 3, dead_weight = 4), function(part) {
    array(shares[, , , part], dim(shares)[1:3])
  })
}

# A continuous F is a rate for a whole calendar year, even where the model's step is shorter.
ss3_rates <- function(run, years = run$past) {
  ss3_fleet_series(run, "f", years) * if (run$pope) 1 else run$duration
}

# The names in a report do not say which fleet matters most, so recent landings decide.
ss3_main_fleet <- function(run) {
  landed <- ss3_fleet_series(run, "retain(b)", utils::tail(run$past, 5))
  run$fleets$name[which.max(colSums(landed, na.rm = TRUE))]
}

ss3_fleet_keys <- function(run) {
  vctrs::data_frame(fleet = run$fleets$name,
                    area = if (length(run$areas) > 1) run$areas[run$fleets$area])
}

ss3_fishing <- function(run, years) {
  keys <- vctrs::vec_rep_each(ss3_fleet_keys(run), length(years))
  data.frame(year = years, keys, f = as.vector(ss3_rates(run, years)))
}
