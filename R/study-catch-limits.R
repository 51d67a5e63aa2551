# Catch limits by area (Hare 2011).

#' Catch limits by area
#'
#' Computes the directed fishery's catch limit in each area, as in Hare (2011). The total constant
#' exploitation yield (TCEY) is the harvest rate times the exploitable biomass. The fishery constant
#' exploitation yield (FCEY) is what is left of it after the other removals. Hare's scenarios differ
#' in which bycatch they deduct:
#'
#' | Hare's scenario | Optional columns | `u26` |
#' |---|---|---|
#' | 3 | none | |
#' | 4 | `bycatch_26_32` | |
#' | 5a | `bycatch_26_32`, `bycatch_u26` | `"local"` |
#' | 5b | `bycatch_26_32`, `bycatch_u26` | `"biomass"` |
#'
#' Each scenario has its own harvest rates; [sbr_scenarios()] finds them.
#'
#' Where removals exceed the TCEY, the FCEY is 0, `excess` holds the difference, and there is a
#' warning of class `halibut_unreachable`. The excess is not taken from other areas.
#'
#' @param areas A data frame with a row for each `area`, and no total row: `exploitable_biomass`,
#'   `harvest_rate` and `other_removals`; and optionally the bycatch and wastage of fish from 26 to
#'   32 inches, `bycatch_26_32`, and under 26 inches, `bycatch_u26`. All weights are in one unit.
#' @param u26 Whether `bycatch_u26` is deducted where it was caught, or its total is spread over the
#'   areas in proportion to their exploitable biomass.
#' @return `areas`, row for row, with `tcey`, `u26_deduction`, all `deductions`, `fcey` and
#'   `excess`. `summary()` gives the coastwide total, which also prints below the table.
#' @seealso [slow_up_fast_down()] for the step from FCEY to the recommended limit.
#' @examples
#' areas <- data.frame(area = c("3A", "4CDE"), exploitable_biomass = c(130.962, 36.207),
#'                     harvest_rate = c(0.23, 0.1725), other_removals = c(7.913, 1.61),
#'                     bycatch_26_32 = c(1.932, 0.894), bycatch_u26 = c(1.105, 1.519))
#' limits <- catch_limits(areas, u26 = "biomass")
#' limits
#' summary(limits)
#' autoplot(limits)
#' @export
catch_limits <- function(areas, u26 = c("local", "biomass")) {
  areas <- check_limit_areas(areas)
  u26 <- check_choice(u26, c("local", "biomass"))
  biomass <- areas$exploitable_biomass
  small <- areas[["bycatch_u26"]] %||% double(nrow(areas))
  if (u26 == "biomass" && sum(small) > 0) {
    if (sum(biomass) == 0) {
      abort("{.arg areas$exploitable_biomass} is 0 everywhere, so {.field bycatch_u26} cannot be
             spread by it. Use {.code u26 = \"local\"}.")
    }
    small <- sum(small) * biomass / sum(biomass)
  }
  areas$tcey <- areas$harvest_rate * biomass
  areas$u26_deduction <- small
  areas$deductions <- areas$other_removals + (areas[["bycatch_26_32"]] %||% 0) + small
  areas$fcey <- core_directed_limit(areas$tcey, areas$deductions)
  # Removals that equal the TCEY but for binary rounding do not exceed it.
  over <- areas$deductions > areas$tcey * (1 + 1e-12)
  areas$excess <- ifelse(over, areas$deductions - areas$tcey, 0)
  if (any(over)) {
    warn(c("Removals exceed the TCEY in {.val {as.character(areas$area[over])}}, so the FCEY there
            is 0.", i = "The column {.field excess} says by how much."),
         class = "halibut_unreachable")
  }
  new_analysis(areas, "halibut_catch_limits", c(
    "Catch limits, in the unit of the exploitable biomass",
    if (sum(small) > 0) {
      paste("Bycatch under 26 inches is deducted",
            if (u26 == "local") "where it was caught" else "in proportion to biomass")
    }
  ))
}

check_limit_areas <- function(areas) {
  amounts <- c("exploitable_biomass", "other_removals")
  optional <- c("bycatch_26_32", "bycatch_u26")
  areas <- check_table(areas, c("area", "harvest_rate", amounts), optional)
  total <- which(is_total_area(check_labels(areas, "area", "areas")))
  if (nrow(areas) > 1 && length(total) > 0) {
    abort(c("Row {total[1]} of {.arg areas}, {.val {as.character(areas$area[total[1]])}}, looks like
             a total, which would be counted twice.",
            i = "Drop it; {.fn summary} gives the total."))
  }
  check_unique(areas, "area", "areas")
  check_columns(areas, "areas", c(harvest_rate = up_to(1),
                                  same_rule(c(amounts, optional), up_to(largest_amount))))
}

is_total_area <- function(area) tolower(area) %in% c("cw", "coastwide", "total")

#' @rdname catch_limits
#' @param object A result of `catch_limits()`.
#' @param ... Unused.
#' @export
summary.halibut_catch_limits <- function(object, ...) {
  check_dots_empty(...)
  data <- check_table(object, c("exploitable_biomass", "tcey", "fcey"), allow_empty = TRUE)
  amounts <- intersect(c("other_removals", "bycatch_26_32", "bycatch_u26", "tcey", "u26_deduction",
                         "deductions", "fcey", "excess"), names(data))
  biomass <- sum(data$exploitable_biomass)
  tibble::tibble(area = "coastwide", exploitable_biomass = biomass,
                 harvest_rate = if (isTRUE(biomass > 0)) sum(data$tcey) / biomass else NA_real_,
                 !!!lapply(data[amounts], sum))
}

#' @export
print.halibut_catch_limits <- function(x, ...) {
  limits <- x
  # The results come first, where a narrow console still shows them.
  amounts <- intersect(c("tcey", "deductions", "fcey", "excess"), names(x))
  x <- x[unique(c(intersect("area", names(x)), amounts, names(x)))]
  NextMethod()
  if (length(amounts) > 0) {
    totals <- format_number(vapply(x[amounts], sum, 0), 5)
    cat("Total of these areas: ", toString(paste(amounts, totals)), "\n", sep = "")
  }
  invisible(limits)
}

#' @rdname catch_limits
#' @export
autoplot.halibut_catch_limits <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("area", "tcey", "fcey", "other_removals", "u26_deduction"))
  data$area <- in_order(data$area)
  parts <- c(fcey = "FCEY", other_removals = "Other removals", bycatch_26_32 = "Bycatch, 26-32 in",
             u26_deduction = "Bycatch under 26 in")
  parts <- parts[vapply(names(parts), function(part) part == "fcey" || any(data[[part]] > 0), NA)]
  ggplot(stack_panels(data, parts), aes(.data$area)) +
    geom_col(aes(y = .data$value, fill = .data$panel), position = position_stack(reverse = TRUE)) +
    geom_errorbar(aes(ymin = .data$tcey, ymax = .data$tcey, linetype = "TCEY"), data) +
    plot_scale(length(parts)) +
    labs(x = "Area", y = "Weight (unit of the biomass)", fill = NULL, linetype = NULL) +
    plot_theme()
}
