# The bycatch fleets of a policy.

#' Bycatch limits and demand for the halibut preset
#'
#' The default `bycatch` of [policy_abm()], in net Mlb. Edit it, or give a table of your own.
#'
#' A fleet's *demand* is the bycatch it would take with no limit. At constant groundfish effort that
#' follows the biomass `B` that its gear can kill: `demand * (B / first year's B)^elasticity`, times
#' the `psc_use` error of [management_error()]. The fleet takes its demand or its limit, whichever
#' is less. When the limit binds, `1 - limit / demand` is reported as the share of groundfish effort
#' forgone. That **assumes** bycatch in proportion to effort, so it overstates the loss of a fleet
#' that learns to avoid halibut.
#'
#' The BSAI limits are those of 2016 (81 FR 24714) in round tonnes: 1,745 for Amendment 80, 745 for
#' other trawlers, 315 for the Community Development Quota (**assumed** to be trawl) and 710 for
#' other gear. The other area's 1,700 and 270 t, `use` and `elasticity` are **assumptions**.
#'
#' @section One limit over several areas:
#' Rows with the same name in a column `pool` share one limit, which is the sum of theirs. A row
#' where it is `NA` keeps its own. The pool's rule sees the setline index of its areas together, and
#' all of them must be in `psc_area`. A limit that a rule gives without an area counts once for the
#' pool, and limits by area are added up.
#'
#' The pool stops fishing as one, so every row forgoes the same share of its effort. Results divide
#' the limit among the rows in proportion to that year's demand. Where the demand is `Inf`, and for
#' what `deduct = "limit"` takes off each area's TCEY, each row keeps its own part of the limit.
#'
#' @param use The first year's demand as a share of the limit.
#' @param elasticity How demand follows biomass: in proportion at 1, and not at all at 0.
#' @param deducted The share of a fleet's bycatch that comes off the TCEY: one value, or one for
#'   each row of the result. The IPHC deducts only fish over 26 inches, and the default is their
#'   share of each fleet's bycatch by weight in [halibut_model()].
#' @return A tibble of `fleet`, `area`, `limit`, `demand`, `elasticity` and `deducted`. In a table
#'   of your own, the last two default to 1, and a `demand` that is absent or `Inf` means that the
#'   limit is always used in full.
#' @examples
#' bycatch <- halibut_bycatch()
#' bycatch
#' net_mlb_to_round_tonnes(bycatch$limit)
#' @export
halibut_bycatch <- function(use = 0.8, elasticity = 1, deducted = c(0.71, 0.89, 0.82, 0.93)) {
  deducted <- unname(check_numbers(deducted, min = 0, max = 1))
  if (!length(deducted) %in% c(1, 4)) {
    abort("{.arg deducted} must be one share, or four: trawl and longline in the BSAI, then in the
           other area.")
  }
  limit <- round_tonnes_to_net_mlb(c(1745 + 745 + 315, 710, 1700, 270))
  tibble::new_tibble(list(
    fleet = rep(c("psc_trawl", "psc_longline"), 2), area = rep(c("bsai", "other"), each = 2),
    limit = limit, demand = limit * check_number(use, min = 0, infinite = TRUE),
    elasticity = rep(check_number(elasticity, min = 0, max = 10), 4),
    deducted = rep_len(deducted, 4)
  ), nrow = 4L)
}

# Today's default table, or that of version 0.1.0 in a stored policy.
is_default_bycatch <- function(bycatch) {
  identical(bycatch, check_bycatch(halibut_bycatch())) ||
    identical(bycatch, check_bycatch(halibut_bycatch(deducted = 1)))
}

check_bycatch <- function(bycatch) {
  if (is.null(bycatch)) return(NULL)
  rules <- list(limit = up_to(largest_amount), demand = up_to(Inf, infinite = TRUE, default = Inf),
                elasticity = up_to(10, default = 1), deducted = up_to(1, default = 1),
                pool = pool_names)
  bycatch <- keyed_table(bycatch, "bycatch", c("fleet", "limit"), c("fleet", "area"), names(rules))
  bycatch <- check_columns(bycatch, "bycatch", rules)
  first <- match(pool_numbers(bycatch), pool_numbers(bycatch))
  row <- which(is.finite(bycatch$demand) != is.finite(bycatch$demand[first]))[1]
  if (!is.na(row)) {
    abort(c("Rows {first[row]} and {row} of {.arg bycatch} share the pool
             {.val {bycatch$pool[row]}}, but only one has a finite {.field demand}.",
            i = "Give every row of a pool a demand, or make them all {.code Inf}."))
  }
  bycatch
}

# A row that is NA or blank has a limit of its own.
pool_names <- function(data, column, name) {
  if (is.null(data[[column]])) return(NULL)
  pools <- trimws(as.character(data[[column]]))
  replace(pools, pools %in% "", NA)
}

# Numbers from 1, which rows share only if they share a limit.
pool_numbers <- function(rows) {
  pools <- rows[["pool"]] %||% rep(NA_character_, length(rows$fleet))
  alone <- seq_along(pools) * is.na(pools)
  as.vector(vctrs::vec_group_id(vctrs::data_frame(pool = pools, alone = alone)))
}

# A rule for each row of the policy's bycatch table, in the model's order of areas and fleets.
bycatch_spec <- function(policy, spec, years, monitoring) {
  slots <- bycatch_slots(policy$bycatch, spec)
  rules <- assign_psc_rules(policy, slots)
  warn_if_limits_in_mlb(c(rowsum(as.double(slots$limit), pool_numbers(slots)),
                          unlist(lapply(rules, function(rule) rule$data[["limit"]]))), spec$units)
  slots$area <- match(slots$area, spec$areas)
  slots$fleet <- match(slots$fleet, spec$fleets)
  slots$pool <- pool_numbers(slots)
  lapply(order(slots$area, slots$fleet), function(row) {
    rule <- psc_rule_spec(rules[[row]], lapply(slots, `[[`, row), years)
    rule$stream <- fleet_stream(spec$fleets[rule$fleet]) * length(spec$areas) +
      spec$recruitment$area_streams[rule$area] + 1
    indices <- vapply(rule$terms, `[[`, "", "index")
    if ("trawl" %in% indices && is.null(monitoring$trawl)) {
      abort("A {.arg psc} rule uses the trawl index, but there is no trawl survey: name its fleet
             and area in {.fn survey_design}.")
    }
    if (!is.null(rules[[row]][["today"]]) && any(policy$surveys$first_index != 1)) {
      abort("A {.arg psc} table that gives today's indices cannot also have a {.arg first_index} in
             {.fn survey_design}: leave that at 1.")
    }
    rule
  })
}

# A fleet's random stream is keyed by its name alone, so that no other fleet can change its draws.
# The fleets of halibut_model() keep the numbers on which its published seeded results rest.
fleet_stream <- function(name) {
  preset <- match(name, c("directed", "psc_longline", "psc_trawl", "sport"))
  if (!is.na(preset)) return(preset)
  5 + Reduce(function(hash, byte) (hash * 257 + byte) %% 4294967291,
             as.integer(charToRaw(enc2utf8(name))), 0)
}

bycatch_slots <- function(bycatch, spec) {
  if (is.null(bycatch)) return(list(area = character(), fleet = character()))
  unknown <- c(setdiff(bycatch$fleet, spec$fleets), setdiff(bycatch$area, spec$areas))
  if (length(unknown) > 0) {
    is_unknown <- bycatch$fleet %in% unknown | (bycatch[["area"]] %||% NA) %in% unknown
    abort(c(paste0("The policy's {.arg bycatch} names {.val {unknown}}, which the model does not ",
                   "have, first in row ", which(is_unknown)[1], "."),
            i = "Its fleets are {.val {spec$fleets}} and its areas {.val {spec$areas}}.",
            i = "Give a {.arg bycatch} table for this model, or {.code bycatch = NULL}."))
  }
  note_repeated_amount(bycatch, "limit", "bycatch", list(area = spec$areas))
  as.list(with_key(bycatch, "area", spec$areas))
}

# Each halibut table of the package has the BSAI's 710 t for gear other than trawls, or Amendment
# 80's 1,745 t. A policy that still has one of these in Mlb has not been converted.
warn_if_limits_in_mlb <- function(limits, units) {
  is_known <- abs(outer(limits / net_mlb_per_tonne, c(710, 1745), "-")) < 1e-8
  if (is.null(units) || !any(is_known, na.rm = TRUE)) return(invisible())
  if (identical(mlb_in_unit(units), 1)) return(invisible())
  warn(c("The policy holds bycatch limits for halibut in net Mlb, but the model's unit of biomass is
          {.val {units[['biomass']]}}.",
         i = "Give the {.field limit} and {.field demand} of {.arg bycatch}, and the limits of any
              {.arg psc} table, in that unit. Do the same for any {.arg other_removals}, and for
              the amounts in {.arg tcey_shares} and {.arg directed_shares}."))
}

# A fact for each row, or for a fleet's rows in one pool.
bycatch_facts <- function(bycatch) {
  fleets <- vctrs::data_frame(pool = pool_numbers(bycatch), fleet = bycatch$fleet)
  vctrs::vec_rbind(!!!lapply(vctrs::vec_split(bycatch, fleets)$val, function(rows) {
    span <- function(values, format) paste(unique(format(range(values))), collapse = " to ")
    pool <- stats::na.omit(rows[["pool"]][1])
    places <- join_words(rows[["area"]] %||% "each area")
    demand <- if (is.infinite(rows$demand[1])) "always used in full" else
      sprintf("demand %s with elasticity %s", format_number(sum(rows$demand)),
              span(rows$elasticity, format_number))
    fact("bycatch",
         paste0("base limit ", format_number(sum(rows$limit)), sprintf(" in the pool %s", pool),
                ", ", demand, ", ", span(rows$deducted, format_percent_share), " deducted"),
         paste(rows$fleet[1], "in", places), plain = demand_sentence(rows, places))
  }))
}

demand_sentence <- function(rows, places) {
  amount <- function(column) paste0(format_number(sum(rows[[column]]), 3), "{unit}")
  demand <- if (is.infinite(rows$demand[1])) {
    "is assumed to catch its whole limit, of which the base is"
  } else {
    paste("has an assumed demand of", amount("demand"),
          "in the first year, against a base limit of")
  }
  sprintf("The fleet %s in %s %s %s.", rows$fleet[1], places, demand, amount("limit"))
}
