# The sentences of a charter report. `totals` has a row for each option, and `terms` says what an
# option is judged by.

whole_number <- function(values) format_decimals(values, 0)

# Draws cannot show that a thing is impossible or certain. A risk just over the `limit` gets the
# decimals that show it to be over.
overage_risk_text <- function(risks, limit = NULL) {
  vapply(risks, function(risk) {
    decimals <- 0
    if (!is.null(limit) && !is.na(risk)) {
      misleads <- (round(100 * risk, 0:3) > 100 * limit + 1e-9) != (risk > limit)
      decimals <- c(which(!misleads), 4)[1] - 1
    }
    format_percent(min(max(risk, 1e-8), 1 - 1e-8), decimals)
  }, "")
}

# The report's title, and the fishery as a sentence names it.
charter_setting <- function(area, season, subareas) {
  if (!is.null(area)) area <- sub("^([0-9][A-E]*)$", "Area \\1", check_string(area))
  if (is.numeric(season)) season <- format(check_count(season), scientific = FALSE)
  if (!is.null(season)) season <- check_string(season)
  subareas <- setdiff(subareas, "all")
  place <- area %||% if (length(subareas) > 8) count_words(length(subareas), "subarea") else
    if (length(subareas) > 0) join_words(subareas)
  list(title = paste(c("Projected charter yield", if (length(c(area, season)) > 0) {
    toString(c(area, season))
  }), collapse = ": "),
  fishery = paste0("the charter fishery", if (!is.null(place)) paste(" of", place), " in ",
                   season %||% "the coming season"))
}

charter_lead <- function(totals, terms, fishery) {
  best <- which(totals[["best"]] %in% TRUE)
  chosen <- if (length(best) > 0) best[order(totals$margin_lb[best])] else
    which.min(totals$counted_lb)
  rows <- totals[chosen, ]
  named <- join_words(html_name(rows$option))
  several <- length(chosen) > 1
  c(sprintf("This report projects %s for %s.", count_words(nrow(totals), "option"),
            escape_html(fishery)),
    if (!is.null(terms$allocation_lb)) charter_fitting(totals, terms),
    if (nrow(totals) == 1) {
      sprintf("It is %s.", named)
    } else if (length(best) == 0) {
      sprintf("The lowest %s is that of %s.", tolower(terms$quantity), named)
    } else if (length(best) > 5) {
      sprintf("The %d least restrictive of them are described here.", length(best))
    } else {
      sprintf("The least restrictive %s %s.", if (several) "are" else "is", named)
    },
    paste0(if (several) "They come to " else "It comes to ",
           range_words(rows$counted_lb, whole_number), " lb",
           if (!is.null(terms$allocation_lb)) {
             sprintf(", which is %s lb %s the allocation",
                     range_words(abs(rows$margin_lb), whole_number),
                     if (rows$margin_lb[1] >= 0) "under" else "over")
           }, "."),
    if (!is.null(terms$allocation_lb) && !is.null(rows[["risk"]]) && !anyNA(rows$risk)) {
      sprintf("The chance of exceeding the allocation is %s.",
              range_words(rows$risk, function(risks) overage_risk_text(risks, terms$risk)))
    },
    angler_words(rows, totals[which.max(totals$yield_lb), ]))
}

charter_fitting <- function(totals, terms) {
  fitting <- sum(totals$fits)
  c(paste0("An option fits if its ", tolower(terms$quantity),
           if (terms$count_releases) " together are" else " is", " within the allocation of ",
           whole_number(terms$allocation_lb), " lb",
           if (terms$buffer > 0) {
             sprintf(" less a buffer of %s, which leaves %s lb", percent_axis(terms$buffer),
                     whole_number(terms$allocation_lb * (1 - terms$buffer)))
           },
           if (!is.null(terms$risk)) {
             paste(", and its chance of exceeding the allocation is at most",
                   percent_axis(terms$risk))
           }, "."),
    if (nrow(totals) == 1) {
      paste0("This option ", if (fitting == 1) "fits." else "does not fit.")
    } else if (fitting == 0) {
      "No option fits."
    } else if (fitting == nrow(totals)) {
      "Every option fits."
    } else {
      sprintf("Of the %s, %s.", count_words(nrow(totals), "option"),
              count_words(fitting, "fits", "fit"))
    })
}

# What anglers get under the options in `rows`, and what they give up against the option `top`.
angler_words <- function(rows, top) {
  releases <- !anyNA(c(rows$released, top$released)) && any(c(rows$released, top$released) >= 0.5)
  c(paste0("Anglers keep ", range_words(rows$harvest, whole_number), " fish",
           if (!anyNA(rows$mean_weight_lb)) {
             sprintf(" that average %s lb",
                     range_words(rows$mean_weight_lb, function(lb) format_decimals(lb, 1)))
           },
           if (releases) paste(", and must release", range_words(rows$released, whole_number)),
           "."),
    if (any(rows$yield_lb < top$yield_lb)) {
      sprintf("Compared with the option of highest yield (%s), they %s.", escape_html(top$option),
              join_words(c(
                paste("keep", charter_change(rows$harvest - top$harvest), "fish"),
                paste("take home", charter_change(rows$yield_lb - top$yield_lb),
                      "pounds"),
                if (releases) {
                  paste("release", charter_change(rows$released - top$released),
                        "fish")
                }
              )))
    })
}

charter_change <- function(changes) {
  changes <- round(changes)
  if (all(changes == 0)) return("as many")
  if (all(changes >= 0)) return(paste(range_words(changes, whole_number), "more"))
  if (all(changes <= 0)) return(paste(range_words(-changes, whole_number), "fewer"))
  paste("from", whole_number(-min(changes)), "fewer to", whole_number(max(changes)), "more")
}

charter_cautions <- function(totals, terms, notes) {
  kinds <- names(notes) %||% character()
  notes <- gsub("`", "", notes, fixed = TRUE)
  sentences <- sprintf("%s: %s.", kinds, notes)
  verbs <- c("Mean weights" = "were", Releases = "are")[kinds]
  sentences[!is.na(verbs)] <- sprintf("%s %s %s.", kinds, verbs, notes)[!is.na(verbs)]
  sentences[kinds == "Bias"] <- paste(
    "These yields are probably too high, since they were not adjusted to the fish of a recent",
    "season. In Area 2C, such projections ran 19% to 32% above the weights later sampled."
  )
  sentences[kinds == "Overlap"] <- paste(
    "Some of these measures may save the same fish. Such a saving is counted twice here, so the",
    "yields may be too low."
  )
  overlooked <- if (!terms$count_releases && !is.null(terms$allocation_lb)) {
    sum(totals$fits & totals$release_mortality_lb > totals$margin_lb, na.rm = TRUE)
  }
  c(if (isTRUE(overlooked > 0)) {
    sprintf(paste("Release mortality is not counted here. If it were, %s of the options that fit",
                  "would be over the allocation."), whole_number(overlooked))
  }, unique(sentences))
}

charter_assumptions <- function(projection, count_releases) {
  basis <- attr(projection, "basis")
  dying <- basis$release_mortality %||% attr(projection, "draws")$release_mortality
  slot <- which(is.finite(projection[["upper_in"]]) &
                  projection[["lower_in"]] < projection[["upper_in"]])[1]
  html_list(escape_html(c(
    paste("Yield is the weight of the fish that anglers keep. Release mortality is the weight of",
          "those that die after release. It", if (count_releases) "counts" else "does not count",
          "against the allocation here. Weights are net pounds (lb), headed and gutted."),
    if (!is.na(slot)) {
      sprintf(paste("U%1$sO%2$s is a reverse slot: anglers may keep fish of %1$s inches or less,",
                    "and fish of %2$s inches or more."),
              projection$lower_in[slot], projection$upper_in[slot])
    },
    if (any(names(limit_field("none")) %in% names(projection))) {
      "A fish that is exactly on a size limit is legal."
    },
    if (!is.null(basis)) {
      sprintf("Before any of these measures, anglers are forecast to keep %s fish.",
              whole_number(basis$harvest))
    },
    paste("A size limit changes the weight of the fish kept, but not their number. Other measures",
          "change their number, but not their weight. No measure changes the demand for trips, and",
          "anglers do not book around closed days."),
    "The fish of the coming season have the sizes of those that were sampled.",
    paste("The fish released are those that a size limit forces anglers to put back.",
          if (!is.null(dying)) sprintf("Of these, %s die.", percent_axis(dying)),
          "Fish released by choice are not counted."),
    if (is.null(projection[["yield_lower_lb"]])) {
      "Uncertainty was not estimated, so the report gives no intervals or chances."
    } else {
      paste("Intervals and chances allow for error in the samples and in the forecast. They do not",
            "allow for these assumptions being wrong.")
    },
    "The methods are those of Meyer (2012), of the Alaska Department of Fish and Game."
  )))
}
