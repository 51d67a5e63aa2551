# Paired differences in words. `rows` are scores, with their `value`, `difference` and its error.

# "same", "unclear", "more" or "less". Only simulation noise makes a difference unclear, and one
# future has no measure of that. Catches are solved to 1e-9, so a far smaller one is rounding.
verdict <- function(rows) {
  size <- abs(rows$difference)
  noise <- error_bar(rows$difference_se)
  is_same <- size + noise <= 1e-7 * pmax(abs(rows$value), abs(rows$value - rows$difference))
  ifelse(is_same, "same",
         ifelse(size <= noise, "unclear", ifelse(rows$difference > 0, "more", "less")))
}

is_clear <- function(rows) verdict(rows) %in% c("more", "less")

# A difference is rounded as the values `like` are. A small one has up to two more decimals, to give
# it two digits.
format_difference <- function(size, like, is_share = FALSE) {
  if (is_share) size <- 100 * size
  usual <- if (is_share) percent_decimals(like) else amount_decimals(like)
  vapply(size, function(size) {
    decimals <- min(usual + 2, max(usual, 1 - floor(log10(size))), na.rm = TRUE)
    least <- 10^-decimals
    if (isTRUE(size < least)) paste("under", format_decimals(least, decimals)) else
      format_decimals(size, decimals)
  }, "")
}

# "0.042 Mlb (0.1%)" or "1.2 percentage points", as markup. Several rows of one measure give ranges.
size_words <- function(rows, about, like = c(rows$value, rows$value - rows$difference),
                       share = " (%s)") {
  span <- function(text) paste(unique(text), collapse = " to ")
  measure <- rows$measure[1]
  sizes <- span(format_difference(range(abs(rows$difference)), like, is_share(measure)))
  if (is_share(measure)) return(paste(sizes, "percentage points"))
  percent <- 100 * range(abs(rows$difference / (rows$value - rows$difference)))
  paste0(sizes, escape_html(measure_units(measure, about, " %s")), if (isTRUE(percent[2] < 1000)) {
    sprintf(share,
            span(ifelse(percent < 0.01, "under 0.01%", paste0(format_number(percent, 2), "%"))))
  })
}

# " (0.042 Mlb, or 0.1%, more than static)" for each row of one measure, and "" for the baseline.
difference_words <- function(rows, about) {
  baseline <- escape_html(about$baseline)
  verdicts <- verdict(rows)
  vapply(seq_len(nrow(rows)), function(row) {
    if (is.na(verdicts[row]) || rows$policy[row] == about$baseline) return("")
    if (verdicts[row] == "same") return(sprintf(" (the same as %s)", baseline))
    size <- paste(size_words(rows[row, ], about, rows$value, ", or %s,"),
                  if (rows$difference[row] > 0) "more" else "less")
    if (verdicts[row] == "unclear") {
      return(sprintf(" (no clear difference from %s: %s)", baseline, size))
    }
    sprintf(" (%s than %s)", size, baseline)
  }, "")
}

# "the directed fishery in the BSAI", as markup.
fishery_words <- function(area, fleet) {
  fleets <- fleet_label(fleet, start = FALSE)
  paste0(ifelse(fleets != fleet, "the ", ""), escape_html(fleets),
         ifelse(fleets != fleet & is_bycatch_name(fleet), " fleet", ""), area_phrase(area))
}

area_phrase <- function(area) {
  ifelse(is.na(area), "", paste0(" in ", ifelse(area %in% names(area_words), "the ", ""),
                                 escape_html(area_label(area, FALSE))))
}

# The rows by which each fishery gains or loses, with the `gain` signed so. A bycatch fleet cares
# for the effort that it forgoes, or if that is not known, for its catch. Changes of under 0.1% of a
# catch, or 0.1 points of effort, are left out.
fishery_stakes <- function(rows, about) {
  rows <- rows[!is.na(rows$fleet) & is.na(rows$area) == (length(about$areas) == 1), ]
  effort <- rows[rows$measure == "effort_forgone" & !is.na(rows$difference), ]
  keys <- c("policy", "state", "area", "fleet")
  catch <- rows[rows$measure == "catch" & !vctrs::vec_in(rows[keys], effort[keys]), ]
  effort$gain <- -effort$difference
  catch$gain <- catch$difference
  stakes <- vctrs::vec_rbind(effort, catch[which(abs(catch$gain) >= 0.001 * catch$value), ])
  stakes[is_clear(stakes) & (stakes$measure == "catch" | abs(stakes$gain) >= 0.001), ]
}

# Who gains and who loses under one policy in one state, from its `stakes`, largest first.
stake_sentences <- function(stakes, about, most = 4) {
  if (nrow(stakes) == 0) return("")
  is_effort <- stakes$measure == "effort_forgone"
  stakes <- vctrs::vec_rbind(with_pools_joined(stakes[is_effort, ]), stakes[!is_effort, ])
  stakes <- stakes[order(stakes$measure == "catch", -abs(stakes$gain)), ]
  side <- function(title, rows) {
    if (nrow(rows) == 0) return(NULL)
    items <- vapply(vctrs::vec_chop(utils::head(rows, most)), function(row) {
      more <- if (row$difference > 0) "more" else "less"
      sprintf(if (row$measure == "catch") "%s catches %s %s" else "%s forgoes %s %s of its effort",
              fishery_words(row$area, row$fleet), size_words(row, about), more)
    }, "")
    others <- if (nrow(rows) > most) paste("and so do", count_words(nrow(rows) - most, "other"))
    paste0("<br><em>", title, ":</em> ",
           paste(c(items, sub("do 1", "does 1", others)), collapse = "; "), ".")
  }
  paste0(side("Who gains", stakes[stakes$gain > 0, ]), side("Who loses", stakes[stakes$gain < 0, ]))
}
