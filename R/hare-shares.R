#' Hare's five scenarios, and catch shares from removals
#'
#' Hare (2011) compared five ways to account for bycatch and wastage. Removals that a scenario does
#' not count as catch are treated as a loss of recruits.
#'
#' | Scenario | Counted as catch | Recruits lost |
#' |---|---|---|
#' | 1 | All removals, as commercial catch; there is no bycatch | none |
#' | 2 | The same | 10% |
#' | 3 | Commercial, sport and subsistence; bycatch and wastage over 32 inches | 10% |
#' | 4 | Also bycatch and wastage from 26 to 32 inches | 5% |
#' | 5 | Also those under 26 inches | none |
#'
#' Wastage is the fish that the commercial fishery kills but does not land. Wastage over 32 inches
#' is counted in the `commercial` fleet and smaller wastage in `bycatch`. Subsistence is counted in
#' `sport`.
#'
#' @param removals A data frame in the form of Hare's Table 2, all in one unit: `commercial`,
#'   `sport`, `subsistence`, `bycatch_u26`, `bycatch_26_32`, `bycatch_o32`, `wastage_u26`,
#'   `wastage_26_32`, `wastage_o32`, and `area` if it has several rows. The names may end in
#'   `_net_mlb`, as in `published_table("hare_table2_removals")`. `hare_scenarios()` sums the areas,
#'   leaving out a row named `CW`, `coastwide` or `total`. Without `removals` it uses Hare's rounded
#'   shares.
#' @param recruitment_loss The share of recruits lost in each of the five scenarios.
#' @return `hare_scenarios()`: a tibble of `scenario`, `fleet`, `share` and `recruitment_loss`, to
#'   edit or extend and give to [sbr_scenarios()].
#'
#'   `catch_shares()`: a tibble of `scenario` (3 to 5), `area`, `fleet`, its `removals` and its
#'   `share` of the area's, which is `NA` where there are none.
#' @examples
#' hare_scenarios()
#' removals <- published_table("hare_table2_removals")
#' autoplot(catch_shares(removals))
#'
#' removals$sport_net_mlb <- 2 * removals$sport_net_mlb
#' sbr_scenarios(hare_model(), hare_scenarios(removals))
#' @export
hare_scenarios <- function(removals = NULL, recruitment_loss = c(0, 0.1, 0.1, 0.05, 0)) {
  loss <- unname(check_numbers(recruitment_loss, min = 0, below = 1))
  if (length(loss) != 5) {
    abort("{.arg recruitment_loss} must be five numbers, one for each scenario, not
           {length(loss)}.")
  }
  share <- c(0.78, 0.16, 0.06, 0.73, 0.15, 0.12, 0.7, 0.14, 0.16)
  if (!is.null(removals)) {
    removals <- check_removals(removals)
    counted <- !is_total_area(removals$area) | all(is_total_area(removals$area))
    totals <- lapply(removals[counted, removal_columns], sum)
    share <- catch_shares(data.frame(totals))$share
    if (anyNA(share)) abort("{.arg removals} holds nothing that Scenario 3 counts as catch.")
  }
  number <- c(1, 2, rep(3:5, each = 3))
  tibble::tibble(scenario = as.character(number),
                 fleet = c("commercial", "commercial", rep(hare_fleets, 3)), share = c(1, 1, share),
                 recruitment_loss = loss[number])
}

hare_fleets <- c("commercial", "sport", "bycatch")

removal_columns <- c("commercial", "sport", "subsistence", "bycatch_u26", "bycatch_26_32",
                     "bycatch_o32", "wastage_u26", "wastage_26_32", "wastage_o32")

check_removals <- function(removals) {
  removals <- check_table(removals, character(), "area")
  names(removals) <- sub("_net_mlb$", "", names(removals))
  removals <- check_table(removals, removal_columns, "area")
  check_unique(removals, "area", "removals")
  removals$area <- removals[["area"]] %||% "all"
  removals$area <- check_labels(removals, "area", "removals")
  for (column in removal_columns) {
    removals[[column]] <- check_column(removals, column, "removals", min = 0, max = 1e20)
  }
  removals
}

#' @rdname hare_scenarios
#' @export
catch_shares <- function(removals) {
  removals <- check_removals(removals)
  total <- function(columns) unname(rowSums(removals[columns]))
  bycatch <- list("3" = "bycatch_o32")
  bycatch[["4"]] <- c(bycatch[["3"]], "bycatch_26_32", "wastage_26_32")
  bycatch[["5"]] <- c(bycatch[["4"]], "bycatch_u26", "wastage_u26")
  by_scenario <- lapply(names(bycatch), function(scenario) {
    amounts <- rbind(total(c("commercial", "wastage_o32")), total(c("sport", "subsistence")),
                     total(bycatch[[scenario]]))
    share <- c(proportions(amounts, margin = 2))
    tibble::tibble(scenario, area = rep(removals$area, each = 3),
                   fleet = rep(hare_fleets, ncol(amounts)), removals = c(amounts),
                   share = ifelse(is.nan(share), NA_real_, share))
  })
  new_analysis(vctrs::vec_rbind(!!!by_scenario), "halibut_catch_shares",
               "Shares of the removals that each scenario counts as catch")
}

#' @rdname hare_scenarios
#' @param object A result of `catch_shares()`.
#' @param ... Unused.
#' @export
autoplot.halibut_catch_shares <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("scenario", "area", "fleet", "share"))
  data$area <- factor(data$area, rev(unique(data$area)))
  ggplot2::ggplot(data, ggplot2::aes(100 * .data$share, .data$area,
                                     fill = in_order(.data$fleet))) +
    ggplot2::geom_col(position = ggplot2::position_stack(reverse = TRUE)) +
    ggplot2::facet_wrap(ggplot2::vars(paste("Scenario", .data$scenario))) +
    plot_scale(3, labels = c(commercial = "Commercial", sport = "Sport and subsistence",
                             bycatch = "Bycatch and wastage")) +
    ggplot2::scale_y_discrete(labels = c(CW = "Coastwide")) +
    ggplot2::labs(x = "Share of the catch (%)", y = "Area", fill = NULL) +
    plot_theme()
}
