# Reference lengths that were themselves cut by a size limit hold none of the fish that it forbade.

# The size limit under which the lengths were sampled, as stated or as detected; NULL for none.
reference_limit <- function(strata, reference_rule) {
  if (is.null(reference_rule)) return(detected_limit(strata))
  legal <- stated_limit(reference_rule, "reference_rule")
  if (has_size_limit(legal$limits)) legal
}

has_size_limit <- function(limits) {
  limits$min_in > 0 | is.finite(pmin(limits$max_in, limits$lower_in, limits$second_max_in))
}

check_reference <- function(legal, limits, labels) {
  if (is.null(legal)) return(invisible())
  top <- pmin(limits$max_in, limits$lower_in)
  # An option that leaves a side alone keeps the reference year's rule there, unless it is a
  # minimum size, which is met from the larger fish.
  second <- pmin(limits$second_max_in, top)
  invalid <- (is.finite(top) | limits$min_in > 0) & top > legal$top |
    limits$upper_in < legal$upper | limits$min_in > 0 & limits$min_in < legal$min |
    is.finite(second) & second > min(legal$top, legal$second)
  if (!any(invalid)) return(invisible())
  named <- "{sum(invalid)} option{?s}: {.val {utils::head(labels[invalid], 3)}}{more}."
  more <- if (sum(invalid) > 3) " and more" else "" # nolint: object_usage_linter.
  remedy <- "Use {.arg lengths} from a year with no limit, and give these as {.arg recent}."
  warn(if (is.null(legal$guess)) {
    c(paste("The reference lengths were cut by a size limit ({legal$label}), which makes the
             projection invalid for", named), i = remedy)
  } else {
    c(paste("The reference lengths look cut by a size limit ({legal$label}), so they may lack fish
             that are legal under", named),
      i = "State the rule that they were sampled under, such as {.code reference_rule =
           {legal$guess}}, or {.code status_quo()} if there was none.",
      i = paste("For options that are looser than that rule:", sub("^Use", "use", remedy)))
  }, class = "halibut_cut_reference")
}

# Anglers who fish on to replace a newly illegal fish also hook more of those that were already
# illegal. The sample has none of them, so nothing in it can tell how many.
note_cut_releases <- function(legal, limits) {
  if (is.null(legal)) return(NULL)
  if (any(has_size_limit(limits))) {
    inform(c("Releases and release mortality are too low: {.arg lengths} lacks the fish that its own
              size limit ({legal$label}) made anglers release.",
             i = "To count them, use {.arg lengths} from a year with no limit, and give these as
                  {.arg recent}."))
  }
  c(Releases = "too low, because the lengths were sampled under a size limit")
}

stated_limit <- function(rule, name) {
  measures <- check_measures(rule, name)
  if (any(vapply(measures, count_options, 0) > 1)) {
    abort("{.arg {name}} must be one rule, but it has several options.")
  }
  idle <- setdiff(number_kinds(measures),
                  if (!is.null(measures$second_fish_max_size)) "one_fish_bag")
  if (length(idle) > 0) inform("Ignored {.fn {idle}} in {.arg {name}}: only size limits count.")
  options <- combine_measures(measures)$table
  limits <- size_limits(measures, options)
  top <- min(limits$max_in, limits$lower_in)
  list(label = options$option, min = limits$min_in, top = top,
       upper = if (is.finite(top)) limits$upper_in else 0,
       second = limits$second_max_in, limits = limits, limits_second = limits_second(measures))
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
       min = 0, top = top, upper = upper, second = Inf, guess = guess_rule(inch, top, upper))
}

# A call to suggest. A few long fish beyond a wide gap may be the top of a slot, or may be illegal,
# so they shape the advice but do not silence the warning. Slots have ended on even inches.
guess_rule <- function(inch, top, upper) {
  longer <- sort(unique(c(top, inch[inch > top])))
  gaps <- diff(longer)
  if (upper == Inf && any(gaps >= 10)) upper <- 2 * (longer[which.max(gaps) + 1] %/% 2)
  if (upper < Inf) sprintf("reverse_slot(%d, %d)", top, upper) else sprintf("max_size(%d)", top)
}
