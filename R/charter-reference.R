# Reference lengths that were themselves cut by a size limit hold none of the fish that it forbade.

check_reference <- function(strata, limits, labels, reference_rule) {
  legal <- if (is.null(reference_rule)) detected_limit(strata) else stated_limit(reference_rule)
  if (is.null(legal)) return(invisible())
  top <- pmin(limits$max_in, limits$lower_in)
  # An option that leaves a side alone keeps the reference year's rule there, unless it is a
  # minimum size, which is met from the larger fish.
  second <- pmin(limits$second_max_in, top)
  invalid <- (is.finite(top) | limits$min_in > 0) & top > legal$top |
    limits$upper_in < legal$upper | limits$min_in > 0 & limits$min_in < legal$min |
    is.finite(second) & second > min(legal$top, legal$second)
  if (!any(invalid)) return(invisible())
  warn(c("The reference lengths {if (is.null(reference_rule)) 'look' else 'were'} cut by a size
          limit ({legal$label}), which makes the projection invalid for {sum(invalid)} option{?s}:
          {.val {utils::head(labels[invalid], 3)}}{if (sum(invalid) > 3) ' and more'}.",
         i = "Use lengths from a year with no limit, or a looser one.",
         i = if (is.null(reference_rule)) {
           "If there was none, say so with {.code reference_rule = status_quo()}."
         }), class = "halibut_cut_reference")
}

stated_limit <- function(reference_rule) {
  measures <- check_measures(reference_rule, "reference_rule")
  if (any(vapply(measures, count_options, 0) > 1)) {
    abort("{.arg reference_rule} must be one rule, but it has several options.")
  }
  options <- combine_measures(measures)$table
  limits <- size_limits(measures, options)
  top <- min(limits$max_in, limits$lower_in)
  list(label = options$option, min = limits$min_in, top = top,
       upper = if (is.finite(top)) limits$upper_in else 0,
       second = limits$second_max_in)
}

# The samples together show an edge best, but one of them may come from another year.
detected_limit <- function(strata) {
  for (rows in c(list(TRUE), split(seq_along(strata$sample), strata$sample))) {
    limit <- detect_size_limit(strata$length_cm[rows], strata$count[rows])
    if (!is.null(limit)) return(limit)
  }
}

# A natural sample thins out slowly: the next four inches hold half as many fish or so. A limit
# leaves under a tenth, even with some illegal fish, after an inch for errors of measurement.
detect_size_limit <- function(length_cm, count) {
  inch <- ceiling(length_cm / cm_per_unit[["in"]] - 1e-6)
  rising <- order(inch)
  up_to <- c(0, cumsum(count[rising]))[findInterval(1:130, inch[rising]) + 1]
  between <- function(from, to) up_to[to] - up_to[from]
  edges <- 26:80
  under <- between(edges - 4, edges)
  filled <- Reduce(`+`, lapply(0:3, function(back) between(edges - back - 1, edges - back) > 0))
  sharp <- filled >= 3 & under >= max(30, 0.03 * up_to[130]) &
    between(edges + 1, edges + 5) < under / 12
  if (!any(sharp)) return(NULL)
  fall <- between(edges - 1, edges) - between(edges, edges + 1)
  top <- edges[sharp][which.max(fall[sharp])]
  # Under a reverse slot, most of the longer fish lie above a second edge.
  starts <- (top + 4):100
  rise <- between(starts, starts + 3) - 2 * between(starts - 3, starts)
  upper <- starts[which.max(rise)]
  if (between(upper, 130) < max(5, 0.6 * between(top + 2, 130))) upper <- Inf
  list(label = paste0("few fish over ", top, " in", if (upper < Inf) paste(" and under", upper)),
       min = 0, top = top, upper = upper, second = Inf)
}
