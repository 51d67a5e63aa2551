# Weighting a fit's data by how well the model follows them.

# Refits until no source's variance changes by over 1%. The result's data have the new CVs and
# sample sizes, and its `reweighting` has a row for each source and kind of data.
reweighted_fit <- function(fit, largest_sample_size) {
  given <- fit$data
  stated <- log1p(given$index$cv^2)
  added <- stats::setNames(numeric(length(unique(given$index$survey))), unique(given$index$survey))
  scale <- stats::setNames(rep(1, length(unique(given$ages$source))), unique(given$ages$source))
  most_scale <- most_francis_scale(given$ages, largest_sample_size)
  settled <- FALSE
  most_rounds <- 30
  progress <- start_job("Reweighting", most_rounds)
  for (round in seq_len(most_rounds)) {
    progress()
    if (!fit$converged) break
    data <- given
    new_added <- added_variances(fit, stated)[names(added)]
    new_scale <- pmin(scale * francis_factors(fit)[names(scale)], most_scale)
    data$index$cv <- unname(sqrt(expm1(stated + new_added[given$index$survey])))
    data$ages$sample_size <- unname(pmin(given$ages$sample_size * new_scale[given$ages$source],
                                         largest_sample_size))
    changes <- c((data$index$cv / fit$data$index$cv)^2,
                 data$ages$sample_size / fit$data$ages$sample_size)
    settled <- max(abs(log(changes))) < 0.01
    if (settled) break
    added <- new_added
    scale <- new_scale
    problem <- fit$problem
    problem$index$cv <- data$index$cv
    problem$samples$size <- data$ages$sample_size[!duplicated(data$ages$sample)]
    fit <- new_assessment(problem, data, fit$units)
  }
  fit$reweighting <- structure(vctrs::vec_rbind(
    tibble::tibble(source = names(added), data = "index", added_sd = sqrt(unname(added))),
    tibble::tibble(source = as.character(names(scale)), data = "ages",
                   sample_size_scale = unname(scale))
  ), settled = settled)
  fit
}

# For each index, what its `stated` log variances must gain for the squared residuals to sum to
# their degrees of freedom. The catchability takes one of those.
added_variances <- function(fit, stated) {
  rows <- stats::residuals(fit, "index")
  squares <- log(rows$observed / rows$expected)^2
  vapply(split(seq_along(squares), rows$survey), function(own) {
    excess <- function(added) sum(squares[own] / (stated[own] + added)) - (length(own) - 1)
    if (excess(0) <= 0) return(0)
    stats::uniroot(excess, c(0, sum(squares[own])), tol = 1e-6 * min(stated))$root
  }, 0)
}

fewest_francis_samples <- 5

# Francis's (2011) method TA1.8: 1 / the variance of the standardised errors in the samples' mean
# ages. A few samples have no variance to speak of, so they give their mean square.
francis_factors <- function(fit) {
  rows <- stats::residuals(fit, "ages")
  sample <- vctrs::vec_group_id(rows[c("year", "source")])
  first <- !duplicated(sample)
  total <- function(values) rowsum(values, sample)[, 1]
  away <- rows$age - total(rows$age * rows$expected)[sample]
  errors <- total(away * rows$observed) /
    sqrt(pmax(total(away^2 * rows$expected), 1e-12) / rows$sample_size[first])
  vapply(split(errors, rows$source[first]), function(own) {
    1 / if (length(own) < fewest_francis_samples) mean(own^2) else stats::var(own)
  }, 0)
}

# A model can follow a few samples exactly, which is no reason to trust them more.
most_francis_scale <- function(ages, largest_sample_size) {
  sources <- in_order(ages$source)
  samples <- tapply(ages$year, sources, function(years) length(unique(years)))
  room <- largest_sample_size / tapply(ages$sample_size, sources, min)
  as.vector(ifelse(samples < fewest_francis_samples, 1, pmin(100, room)))
}
