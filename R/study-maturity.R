# Fitting a maturity curve.

#' Fit a maturity ogive
#'
#' Fits `1 / (1 + exp(-k * (age - a50)))`, or the same in length, to samples by binomial maximum
#' likelihood, as Hare and Clark (2005) did. Fit one sex, area or period at a time.
#'
#' The curve cannot be estimated if maturity does not rise with age or length, or if every mature
#' fish is older or longer than every immature one. Such samples are refused.
#'
#' @param data A data frame of `age` or `length`, and `mature`. With a row for each fish, `mature`
#'   is `TRUE` or `FALSE`, or 1 or 0. With a column `n` of the fish examined, it is the number that
#'   were mature.
#' @param by The column to fit against. The default is `age` where there is one.
#' @return A `halibut_maturity_fit`. `coef()` gives `a50` (or `l50`) and `k`, as
#'   [maturity_logistic()] takes them, and `vcov()` their covariance by the delta method.
#'   `predict()` gives the share mature, and `autoplot()` the curve over the samples.
#' @seealso [hare_clark_maturity()] for the published ogives.
#' @examples
#' # Made-up samples
#' samples <- data.frame(age = 7:16, n = 50, mature = c(3, 7, 9, 14, 22, 27, 36, 39, 44, 47))
#' fit <- fit_maturity(samples)
#' fit
#' predict(fit, data.frame(age = c(8, 12)))
#' autoplot(fit)
#' @export
fit_maturity <- function(data, by = NULL) {
  columns <- names(check_table(data, "mature"))
  by <- check_choice(by %||% c(intersect(c("age", "length"), columns), "age")[1],
                     c("age", "length"), "by")
  samples <- maturity_samples(data, by)
  check_overlap(samples, by)

  # A standard scale keeps the fit well conditioned in any unit.
  centre <- stats::weighted.mean(samples$at, samples$n)
  spread <- diff(range(samples$at))
  design <- cbind(1, (samples$at - centre) / spread)
  # Its warning of fitted shares of 0 or 1 is routine for the youngest and oldest fish.
  fit <- suppressWarnings(stats::glm.fit(
    design, samples$mature / samples$n, samples$n, family = stats::binomial(),
    control = list(epsilon = 1e-12, maxit = 100)
  ))
  line <- unname(fit$coefficients)
  information <- crossprod(design, fit$weights * design)
  if (!fit$converged || anyNA(line) || rcond(information) < 1e-14) {
    abort("The fit to {.arg data} did not converge. Check {.field {by}} for outliers.")
  }
  if (line[2] < 1e-8) abort_falling_maturity(by)

  labels <- c(if (by == "age") "a50" else "l50", "k")
  gradient <- rbind(spread * c(-1, line[1] / line[2]) / line[2], c(0, 1 / spread))
  covariance <- gradient %*% solve(information, t(gradient))
  dimnames(covariance) <- list(labels, labels)
  estimates <- stats::setNames(c(centre - spread * line[1] / line[2], line[2] / spread), labels)
  if (estimates[1] < min(samples$at) || estimates[1] > max(samples$at)) {
    warn("{.field {labels[1]}} is {format_number(estimates[1])}, outside the {by}s sampled.")
  }
  structure(list(coefficients = estimates, covariance = covariance, by = by, samples = samples),
            class = "halibut_maturity_fit")
}

# The fish examined and found mature at each age or length.
maturity_samples <- function(data, by) {
  data <- check_table(data, c(by, "mature"))
  if ("sex" %in% names(data) && length(unique(check_sex(data, "data"))) > 1) {
    abort("{.arg data} has both sexes, which mature at different ages. Fit one at a time.")
  }
  if (is.logical(data$mature)) data$mature <- as.double(data$mature)
  at <- check_column(data, by, "data", min = 0, max = 1e6)
  mature <- check_column(data, "mature", "data", min = 0, whole = TRUE)
  n <- rep(1, nrow(data))
  if ("n" %in% names(data)) n <- check_column(data, "n", "data", min = 0, max = 1e12, whole = TRUE)
  over <- which(mature > n)[1]
  if (!is.na(over)) {
    abort(c("{.arg data$mature} is {mature[over]} in row {over}, of {n[over]} fish examined.",
            i = "Give 1 or 0 for each fish, or the number examined in a column {.field n}."))
  }
  totals <- unname(rowsum(cbind(n, mature), match(at, sort(unique(at)))))
  samples <- tibble::tibble(at = sort(unique(at)), n = totals[, 1], mature = totals[, 2])
  samples[samples$n > 0, ]
}

check_overlap <- function(samples, by) {
  mature <- samples$at[samples$mature > 0]
  immature <- samples$at[samples$mature < samples$n]
  if (length(mature) == 0 || length(immature) == 0) {
    abort("{.arg data} must hold both mature and immature fish.")
  }
  if (max(immature) <= min(mature)) {
    abort(c("In {.arg data} no immature fish is beyond {by} {max(immature)} and no mature one below
             {min(mature)}, so the slope has no finite estimate.",
            i = "Add samples in which the two overlap, or use a knife edge."))
  }
  if (max(mature) <= min(immature)) abort_falling_maturity(by)
}

abort_falling_maturity <- function(by) {
  abort("Maturity does not rise with {by} in {.arg data}. Check the coding of {.field mature}.")
}

#' @importFrom stats vcov
#' @export
vcov.halibut_maturity_fit <- function(object, ...) object$covariance

#' @rdname fit_maturity
#' @param object A fit.
#' @param newdata A data frame with the column fitted against. The default is each value sampled,
#'   in rising order.
#' @param ... Unused.
#' @importFrom stats predict
#' @export
predict.halibut_maturity_fit <- function(object, newdata = NULL, ...) {
  check_dots_empty(...)
  at <- object$samples$at
  if (!is.null(newdata)) {
    newdata <- check_table(newdata, object$by, allow_empty = TRUE)
    at <- check_column(newdata, object$by, "newdata", min = 0)
  }
  maturity_logistic(at, object$coefficients[[1]], object$coefficients[[2]])
}

#' @export
print.halibut_maturity_fit <- function(x, ...) {
  cat("<halibut_maturity_fit> by ", x$by, ", ", format_number(sum(x$samples$n), 12), " fish\n",
      sprintf("  %-4s %s (standard error %s)\n", names(x$coefficients),
              format_number(x$coefficients), format_number(sqrt(diag(x$covariance)), 2)), sep = "")
  invisible(x)
}

#' @rdname fit_maturity
#' @export
autoplot.halibut_maturity_fit <- function(object, ...) {
  check_dots_empty(...)
  samples <- object$samples
  at <- seq(min(samples$at), max(samples$at), length.out = 100)
  curve <- data.frame(at, share = predict(object, stats::setNames(data.frame(at), object$by)))
  if (nrow(samples) > 40) {
    # Lengths measured finely would each show as all or none mature.
    bins <- rowsum(cbind(samples$at * samples$n, samples$n, samples$mature), cut(samples$at, 25))
    samples <- data.frame(at = bins[, 1] / bins[, 2], n = bins[, 2], mature = bins[, 3])
  }
  ggplot(curve, aes(.data$at, .data$share)) +
    geom_point(aes(y = .data$mature / .data$n, size = .data$n), samples,
               colour = plot_colours[["grey"]]) +
    geom_line(colour = plot_colours[["blue"]]) +
    scale_size_area(max_size = 3.5) +
    labs(x = c(age = "Age (years)", length = "Length")[[object$by]], y = "Proportion mature",
         size = "Fish examined") +
    plot_theme()
}
