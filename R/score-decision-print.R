# A decision table in words, and as a figure.

# Whether `x` is still some rows of one decision table, however it was subset or edited.
is_decision_table <- function(x) {
  about <- attr(x, "about")
  if (!is.data.frame(x) || !is.list(about)) return(FALSE)
  keys <- c(if (!is.null(about$states)) "state", option_key(about), "years", "measure")
  if (!setequal(union(names(x), "option"), c(keys, "catch", "value", "se", "option"))) return(FALSE)
  columns <- as.list(x)
  if ("option" %in% keys &&
        !(is.character(columns$option) && all(columns$option %in% names(about$options)))) {
    return(FALSE)
  }
  nrow(x) > 0 && all(vapply(columns[c("catch", "years", "value", "se")], is.numeric, NA),
                     is.character(x$measure), !anyNA(columns[keys], recursive = TRUE)) &&
    !vctrs::vec_duplicate_any(vctrs::new_data_frame(columns[keys]))
}

check_decision_table <- function(x, name = deparse(substitute(x))) {
  check_class(x, "halibut_decision_table", "decision_table", name)
  if (!is_decision_table(x)) {
    abort("{.arg {name}} must be one or more rows of one {.fn decision_table}, with its columns.")
  }
  tibble::as_tibble(x)
}

is_risk <- function(measure) grepl("^(decline|below_)", measure)

unfished_words <- function(about) paste0(if (about$unfished == "dynamic") "dynamic ", "unfished")

# "lower than today" or "below 30% of unfished".
risk_words <- function(measure, about) {
  words <- c(decline = "lower than today", decline_5 = "over 5% lower than today")[measure]
  below <- paste0(sub("_", " ", measure), "% of ", unfished_words(about))
  unname(ifelse(is.na(words), below, words))
}

# "2027", or "year 3" for a model without a calendar.
year_words <- function(year, about) paste0(if (about$first_year < 1000) "year ", year)

horizon_words <- function(years, about) {
  paste0("start of ", year_words(about$first_year + years, about), ", after ", years,
         ifelse(years == 1, " year", " years"), " of catch")
}

# The distinct `lines` of a table with their `heading` and `label`, and the `cells` of values
# by line and option. The chance of a shortfall has a line only where there is one. Named options
# begin with lines for their catches.
decision_layout <- function(rows, about) {
  is_idle <- rows$measure == "shortfall"
  if (!all(is_idle) && all(rows$value[is_idle] %in% 0)) rows <- rows[!is_idle, ]
  keys <- intersect(c("state", "years", "measure"), names(rows))
  lines <- vctrs::vec_unique(rows[keys])
  options <- unique(rows[[option_key(about)]])
  cells <- score_matrix(rows, lines, options, "value", by = option_key(about))

  fishing <- c(removals = paste0("Mean removals", unit_label(about)),
               spr = "Spawning potential ratio (SPR)",
               fishing_intensity = "Fishing intensity (1 - SPR)",
               shortfall = "Chance of a shortfall by then")
  stock <- c(spawning_biomass = paste0("Mean", unit_label(about, "spawning")),
             relative_biomass = paste("Mean share of", unfished_words(about)))
  lines$heading <- ifelse(
    lines$measure %in% names(fishing),
    paste("Fishing in", year_words(about$first_year + lines$years - 1, about)),
    paste("Spawning biomass at the", horizon_words(lines$years, about))
  )
  lines$label <- ifelse(is_risk(lines$measure), paste("Chance", risk_words(lines$measure, about)),
                        c(fishing, stock)[lines$measure])
  lines$label[is.na(lines$label)] <- lines$measure[is.na(lines$label)]
  lines$is_share <- !lines$measure %in% c("removals", "spawning_biomass")
  if (has_named_options(about)) {
    catches <- option_catches(options, about)
    lines <- vctrs::vec_rbind(tibble::tibble(measure = "catch", heading = "The option",
                                             label = rownames(catches), is_share = FALSE), lines)
    cells <- rbind(unname(catches), cells)
  }
  list(lines = lines, options = options, heads = option_words(rows, about, ""), cells = cells)
}

# Whole percentages, as the IPHC prints them.
format_decision_cells <- function(layout, about) {
  text <- format_lines(layout$cells, layout$lines$is_share)
  text[layout$lines$is_share, ] <- format_percent(layout$cells[layout$lines$is_share, ], 0)
  is_chance <- is_risk(layout$lines$measure)
  text[is_chance, ] <- format_chance(layout$cells[is_chance, ], about)
  is_catch <- layout$lines$measure == "catch"
  text[is_catch, ] <- format_number(layout$cells[is_catch, ], 7)
  text
}

# A simulation cannot show that something is impossible or certain, only that it is rarer than about
# one in its number of replicates.
format_chance <- function(chance, about) {
  text <- format_percent(chance, 0)
  least <- min(50, ceiling(100 / about$nsim))
  text[which(chance == 0)] <- paste0("<", least, "%")
  text[which(chance == 1)] <- paste0(">", 100 - least, "%")
  text
}

#' @rdname decision_table
#' @param object The result of `decision_table()`, or some of its rows.
#' @param formatted Whether the cells are rounded text, such as `"24%"`. With `FALSE` they are
#'   unrounded numbers for a spreadsheet to calculate with, and the labels of shares end in `(%)`.
#' @export
summary.halibut_decision_table <- function(object, formatted = TRUE, ...) {
  check_dots_empty(...)
  about <- attr(object, "about")
  layout <- decision_layout(check_decision_table(object), about)
  lines <- layout$lines
  if (check_flag(formatted)) {
    cells <- format_decision_cells(layout, about)
  } else {
    cells <- layout$cells * ifelse(lines$is_share, 100, 1)
    lines$label[lines$is_share] <- paste(lines$label[lines$is_share], "(%)")
  }
  colnames(cells) <- if (has_named_options(about)) layout$heads else make.unique(
    paste0(sub(" .*", " ", catch_title(about)), layout$heads, unit_label(about, format = " %s"))
  )
  states <- if (!is.null(lines[["state"]])) replace(lines$state, is.na(lines$state), "All")
  labels <- c(if (!is.null(states)) list(State = state_label(states)),
              list(Outcome = lines$heading, Measure = lines$label))
  # An option may itself be called "Measure" or "State".
  names(labels) <- utils::tail(make.unique(c(colnames(cells), names(labels))), length(labels))
  vctrs::vec_cbind(tibble::as_tibble(labels), tibble::as_tibble(cells))
}

#' @export
print.halibut_decision_table <- function(x, ...) {
  if (!is_decision_table(x)) return(NextMethod())
  about <- attr(x, "about")
  rows <- tibble::as_tibble(x)
  cat("<halibut_decision_table> ", count_words(about$nsim, "replicate"), ", seed ",
      format(about$seed, scientific = FALSE), "\n", sep = "")
  for (state in unique(rows[["state"]]) %||% NA) {
    if (!is.na(state)) cat("\nState of nature: ", state_label(state), "\n", sep = "")
    writeLines(strwrap(describe_today(about, state), getOption("width")))
    layout <- decision_layout(if (is.na(state)) rows else rows[rows$state == state, ], about)
    cells <- format(rbind(layout$heads, format_decision_cells(layout, about)), justify = "right")
    print_wide(layout$lines$heading, layout$lines$label, cells[1, , drop = FALSE],
               cells[-1, , drop = FALSE], corner = option_title(about))
    cat("\n")
  }
  writeLines(strwrap(decision_notes(x), getOption("width")))
  invisible(x)
}

describe_today <- function(about, state = NA) {
  today <- about$today[if (is.na(state)) 1 else match(state, about$states$state), ]
  paste0("Today, at the start of ", year_words(about$first_year, about),
         ", mean spawning biomass is ", format_number(today$spawning_biomass, 3),
         unit_label(about, "spawning", " %s"),
         if (!is.na(today$relative_biomass)) {
           paste0(", or ", format_percent(today$relative_biomass, 0), " of ", unfished_words(about))
         }, ".")
}

# What a reader needs to know to use the table, a sentence or two each. Only those who read it
# `in_r` are told of functions and arguments.
decision_notes <- function(table, in_r = TRUE) {
  about <- attr(table, "about")
  fleets <- model_levels(leading_model(about$models[[1]]))$fleet
  errors <- table$se[is_risk(table$measure) & !is.na(table$se)]
  c(describe_shortfall(table, in_r),
    if (sets_tcey(about$policy) && length(fleets) > 1 && !is.null(about$policy$bycatch)) {
      paste("Removals can exceed the TCEY, because some bycatch is outside it. Bycatch goes on",
            "even at a TCEY of 0.")
    },
    if (any(about$policy[["directed_use"]] < 1)) {
      paste("The directed fleet takes only part of its limit, so less than the TCEY is caught.",
            "The risks would be higher if it took all.")
    },
    if (count_members(about$models[[1]]) == 1) {
      paste0("Today's stock and its parameters are taken as known, so the chances understate the ",
             "uncertainty.", if (in_r) " See model_ensemble().")
    },
    model_cautions(about$models),
    if (any(errors > 0)) {
      sprintf("Simulation noise gives a chance a standard error of up to %s percentage points.",
              format_number(100 * max(errors), 2))
    })
}

# NULL if every catch can be taken.
describe_shortfall <- function(table, in_r = TRUE) {
  short <- which(table$measure == "shortfall" & table$value > 0)
  if (length(short) == 0) return(NULL)
  about <- attr(table, "about")
  options <- toString(option_words(table[short, ], about, ""), width = 60)
  paste0(if (has_named_options(about)) paste("The catch of", options) else
           paste0("A catch of ", options, unit_label(about, format = " %s")),
         " cannot be taken in full in up to ",
         format_percent(max(table$value[short]), 0), " of replicates. The fleets then take what ",
         "they can", if (in_r) paste(" at `max_f` =", about$max_f),
         ", and the risks are those of that smaller catch.")
}

#' @rdname decision_table
#' @export
autoplot.halibut_decision_table <- function(object, ...) {
  check_dots_empty(...)
  about <- attr(object, "about")
  data <- check_decision_table(object)
  data <- data[is_risk(data$measure) & !is.na(data$value), ]
  if (nrow(data) == 0) {
    abort("{.arg object} has no risk to draw: keep rows such as those of {.val decline}.")
  }
  data$risk <- in_order(capitalise(risk_words(data$measure, about)))
  data$horizon <- in_order(capitalise(horizon_words(data$years, about)))
  has_states <- !is.null(data[["state"]])
  if (has_states) data$panel <- in_order(state_label(data$state))
  is_named <- has_named_options(about)
  has_lines <- !is_named && length(unique(data$catch)) > 1
  # Named options have no scale to join them along.
  data$place <- if (is_named) factor(data$option, rev(unique(data$option))) else data$catch
  position <- if (is_named) ggplot2::position_dodge(0.6) else "identity"
  errors <- chance_errors()
  count <- nlevels(data$risk)
  legend <- "Spawning biomass is"

  ggplot(data, aes(.data$place, .data$value, colour = .data$risk, fill = .data$risk)) +
    (if (has_lines) list(geom_ribbon(errors, colour = NA, alpha = 0.2), geom_line())) +
    (if (is_named) {
      list(geom_linerange(errors, position = position), coord_flip(),
           scale_x_discrete(labels = function(names) wrap_label(names, 20)))
    } else {
      scale_x_continuous(labels = number_axis)
    }) +
    geom_point(aes(shape = .data$risk), size = 2, position = position) +
    facet_grid(if (has_states) panel ~ horizon else . ~ horizon, labeller = label_wrap_gen(24)) +
    scale_y_continuous(labels = percent_axis, limits = c(0, 1)) +
    plot_scale(count) +
    scale_shape_manual(values = rep_len(c(16, 17, 15, 18, 1, 2, 0, 5), count)) +
    guides(colour = guide_legend(ncol = 2)) +
    labs(x = option_title(about), y = "Chance", colour = legend, fill = legend, shape = legend,
         caption = paste(c(
           if ((has_lines || is_named) && about$nsim > 1) {
             paste(if (is_named) "Bars" else "Bands", "are two Monte Carlo standard errors.")
           },
           if (!is.null(describe_shortfall(object))) "Some catches cannot be taken."
         ), collapse = " ")) +
    plot_theme() +
    theme(panel.spacing.x = unit(1, "lines"))
}
