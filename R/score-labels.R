# The words that tables, figures and reports use for the package's own names. A name that a user
# chose is shown as it was written. The labels of the measures are in R/score-measures.R.

# As they read inside a sentence.
area_words <- c(bsai = "BSAI", other = "other areas")

fleet_words <- c(directed = "directed fishery", charter = "charter fishery",
                 sport = "sport fishery",
                 psc_amendment_80 = "Amendment 80 bycatch", psc_trawl = "trawl bycatch",
                 psc_longline = "longline bycatch")

index_words <- c(setline = "setline index", setline_coastwide = "coastwide setline index",
                 trawl = "trawl index")

sex_words <- c(female = "females", male = "males", combined = "both sexes")

# `start` is whether the label starts a sentence or stands alone. A name keeps its code where its
# label is another of the names, so that the two stay apart.
in_words <- function(names, words, start = TRUE) {
  names <- as.character(names)
  labels <- unname(words[names])
  known <- !is.na(labels) & !labels %in% names & !capitalise(labels) %in% names
  replace(names, known, if (start) capitalise(labels[known]) else labels[known])
}

area_label <- function(area, start = TRUE) in_words(area, area_words, start)

fleet_label <- function(fleet, start = TRUE) in_words(fleet, fleet_words, start)

index_label <- function(index, start = TRUE) in_words(index, index_words, start)

sex_label <- function(sex, start = TRUE) in_words(sex, sex_words, start)

# states_of_nature() joins the name of an argument to the user's name for an alternative.
state_label <- function(state) {
  state <- as.character(state)
  for (argument in grep("_", names(formals(operating_model)), value = TRUE)) {
    state <- gsub(paste0("(^|, )", argument, " "), paste0("\\1", gsub("_", " ", argument), " "),
                  state)
  }
  state
}

# "BSAI trawl bycatch", "Trawl bycatch, other areas" or "BSAI". NA stands for all, and gives "".
place_label <- function(area, fleet, start = TRUE) {
  area <- rep_len(area, length(fleet))
  joined <- area %in% "bsai" & fleet %in% names(fleet_words)
  as.character(ifelse(
    is.na(fleet), ifelse(is.na(area), "", area_label(area, start)),
    ifelse(joined, paste(area_label(area), fleet_label(fleet, FALSE)),
           paste0(fleet_label(fleet, start),
                  ifelse(is.na(area), "", paste0(", ", area_label(area, FALSE)))))
  ))
}

# "Catch, BSAI trawl bycatch (Mlb)" for each row of `keys`. `source` holds the `units`. A total is
# called so where the same measure is also given by area.
measure_titles <- function(keys, source) {
  place <- place_label(keys$area, keys$fleet, start = FALSE)
  is_total <- is.na(keys$area) & keys$measure %in% keys$measure[!is.na(keys$area)]
  paste0(measure_label(keys$measure, source), ifelse(place == "", "", ", "), place,
         ifelse(is_total, ", all areas", ""), measure_units(keys$measure, source))
}

# A model that gives spawning a unit of its own, such as eggs, has a spawning output.
measure_label <- function(measure, source) {
  is_output <- measure == "spawning_biomass" & unit_label(source, "spawning") != unit_label(source)
  replace(describe_measures(measure)$label, is_output, "Spawning output")
}

# " (Mlb)" for each measure that is an amount of fish.
measure_units <- function(measure, source, format = " (%s)") {
  unit <- ifelse(grepl("spawning_biomass", measure), unit_label(source, "spawning", format),
                 unit_label(source, format = format))
  ifelse(describe_measures(measure)$unit == "biomass", unit, "")
}

is_share <- function(measure) measure_kinds$unit[measure_kind(measure)] %in% "share"

# Whole percentages, or one decimal where all are small or rounding would hide every difference.
percent_decimals <- function(shares) {
  shares <- shares[is.finite(shares)]
  if (all(shares == 0)) return(0)
  as.numeric(max(abs(shares)) < 0.095 ||
               length(unique(round(shares, 2))) == 1 && length(unique(round(shares, 3))) > 1)
}

# Three significant digits for the largest.
amount_decimals <- function(values) {
  largest <- max(abs(values[is.finite(values)]), 0)
  if (largest == 0) 0 else min(12, max(0, 2 - floor(log10(largest))))
}

format_decimals <- function(values, decimals) {
  # Adding 0 turns a negative zero into zero.
  text <- sprintf("%.*f", as.integer(decimals), round(values, decimals) + 0)
  is_large <- which(abs(values) > 999)
  text[is_large] <- prettyNum(text[is_large], ",", preserve.width = "none")
  attributes(text) <- attributes(values)
  replace(text, is.na(values), missing_label)
}

missing_label <- "n/a"

# A small risk is never rounded to none, nor a large one to certainty.
format_percent <- function(shares, decimals = percent_decimals(shares)) {
  step <- 10^-decimals
  percent <- 100 * shares
  text <- format_decimals(percent, decimals)
  text[which(percent > 1e-7 & percent <= step / 2)] <- paste0("<", format_decimals(step, decimals))
  text[which(percent < 100 - 1e-7 & percent >= 100 - step / 2)] <-
    paste0(">", format_decimals(100 - step, decimals))
  replace(paste0(text, "%"), is.na(shares), missing_label)
}

# The values of one measure, all to the same decimals: those that suit `like`, plus `extra_digits`.
format_scores <- function(values, measure, extra_digits = 0, like = values) {
  if (is_share(measure)) return(format_percent(values, percent_decimals(like) + extra_digits))
  format_decimals(values, amount_decimals(like) + extra_digits)
}

# Labels for an axis of shares.
percent_axis <- function(shares) {
  replace(paste0(format_number(100 * shares, 6), "%"), is.na(shares), NA)
}

# Labels for an axis of amounts.
number_axis <- function(values) {
  replace(format(values, big.mark = ",", scientific = 6, trim = TRUE), is.na(values), NA)
}

measure_axis <- function(measure) if (is_share(measure)) percent_axis else number_axis

# Breaks long labels into lines of about `width` characters.
wrap_label <- function(text, width) {
  vapply(strwrap(as.character(text), width + 1, simplify = FALSE), paste, "", collapse = "\n")
}
