# A run's estimates of the stock against the truth.

#' Plot a run's estimates against the truth
#'
#' The upper panels show the true spawning biomass of a few replicates as lines, and the estimates
#' that their managers had as points. The lower panels show the error of the estimates over all
#' replicates: its median, and the ranges that hold 50% and 90% of them. Biomass is at the start of
#' the year. Years without a new estimate are left out.
#'
#' It works with a [simulated_assessment()] and with the simple error of [management_error()], so
#' the two can be compared.
#'
#' @param run A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param policy,state The policies and states of nature to draw. The default is every policy that
#'   estimates the stock, in the first state.
#' @param replicates How many replicates the upper panels show.
#' @return A ggplot.
#' @examples
#' run <- simulate(iphc_model(), nsim = 50, seed = 1, years = 20, policy = policy_iphc())
#' plot_assessment(run)
#' @export
plot_assessment <- function(run, policy = NULL, state = NULL, replicates = 3) {
  run <- check_run(run)
  replicates <- check_count(replicates, max = length(plot_colours))
  estimates <- vapply(run$results, has_channel, NA, "estimated_spawning_biomass")
  estimating <- unique(run_scenarios(run)$policy[estimates])
  if (length(estimating) == 0) abort("No policy of this run estimates the stock.")
  scenarios <- chosen_scenarios(run, check_choices(policy %||% estimating, estimating, "policy"),
                                state, "run")
  rows <- in_order(c(paste0("Spawning\nbiomass", unit_label(run$models[[1]], "spawning")),
                     "Error of the\nestimate (%)"))
  data <- stack_scenarios(scenarios, function(index) estimates_and_truth(run, index))
  shown <- data[data$replicate <= replicates, ]
  shown$row <- rows[1]
  shown$replicate <- factor(shown$replicate)
  errors <- error_quantiles(data[is.finite(data$estimate / data$truth), ])
  errors$row <- rep(rows[2], nrow(errors))
  panels <- length(unique(data$panel))
  band <- function(lower, upper) {
    geom_ribbon(aes(ymin = .data[[lower]], ymax = .data[[upper]]), errors, alpha = 0.2)
  }
  ggplot(shown, aes(.data$year)) +
    geom_line(aes(y = .data$truth, colour = .data$replicate)) +
    geom_point(aes(y = .data$estimate, colour = .data$replicate), size = 1.2, na.rm = TRUE) +
    geom_hline(aes(yintercept = 0), data.frame(row = rows), colour = "grey50") +
    band("q05", "q95") +
    band("q25", "q75") +
    geom_line(aes(y = .data$q50), errors) +
    facet_grid(row ~ panel, scales = "free_y", switch = "y",
               labeller = ggplot2::labeller(panel = label_wrap_gen(90 / panels))) +
    scale_x_continuous(breaks = year_breaks(panels), guide = guide_axis(check.overlap = TRUE)) +
    plot_scale(replicates) +
    labs(x = "Year", y = NULL, colour = "Replicate",
         title = "The true stock (lines) and its estimates (points)",
         caption = "The bands hold the errors of 50% and 90% of the replicates.") +
    plot_theme() +
    theme(strip.placement = "outside", strip.background.y = element_blank())
}

estimates_and_truth <- function(run, index) {
  result <- run$results[[index]]
  every <- run$policies[[run_scenarios(run)$policy[index]]][["every"]] %||% 1
  is_new <- rep((seq_along(run$years) - 1) %% every == 0, run$nsim)
  if (has_channel(result, "assessment_converged")) {
    is_new <- run_values(result, "assessment_converged") %in% 1
  }
  data.frame(replicate = rep(seq_len(run$nsim), each = length(run$years)), year = run$years,
             truth = run_values(result, "spawning_biomass", at_start = TRUE),
             estimate = ifelse(is_new, run_values(result, "estimated_spawning_biomass"), NA_real_))
}

error_quantiles <- function(data) {
  groups <- vctrs::vec_split(100 * (data$estimate / data$truth - 1), data[c("panel", "year")])
  shares <- c(q05 = 0.05, q25 = 0.25, q50 = 0.5, q75 = 0.75, q95 = 0.95)
  values <- vapply(groups$val, stats::quantile, shares, probs = shares, names = FALSE)
  data.frame(groups$key, t(values))
}
