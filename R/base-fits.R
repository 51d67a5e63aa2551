# What the assessment, production and tag fits have in common.

# The names that `parm` of confint() picks, by name or by position.
check_parm <- function(parm, names) {
  if (missing(parm) || is.null(parm)) return(names)
  if (is.numeric(parm)) {
    return(names[check_numbers(parm, min = 1, max = length(names), whole = TRUE)])
  }
  if (!is.character(parm) || length(parm) == 0 || !all(parm %in% names)) {
    if (is.character(parm) && length(parm) > 0) parm <- setdiff(parm, names)[1]
    abort(c("{.arg parm} must name coefficients of the fit, not {describe(parm)}.",
            i = "They are {.val {names}}."))
  }
  parm
}

# The matrix that confint() methods return.
interval_matrix <- function(lower, upper, names, level) {
  tails <- 100 * c(1 - level, 1 + level) / 2
  labels <- paste(format(tails, trim = TRUE, scientific = FALSE, digits = 3), "%")
  matrix(c(lower, upper), ncol = 2, dimnames = list(names, labels))
}

new_log_lik <- function(value, parameters, observations) {
  structure(value, df = parameters, nobs = observations, class = "logLik")
}

# `problems` is finished text, named by kind. One warning carries them all, with a class for each.
warn_of_problems <- function(problems) {
  if (length(problems) == 0) return(invisible())
  bullets <- sprintf("{problems[[%d]]}", seq_along(problems))
  warn(c("Treat this fit with caution.", stats::setNames(bullets, rep("!", length(bullets)))),
       class = paste0("halibut_", names(problems)))
}

print_notes <- function(notes, lead = "Caution:") {
  for (note in notes) writeLines(strwrap(paste(lead, note), exdent = 2))
}

# `table` has the columns term, estimate, se, lower and upper.
print_coefficients <- function(table) {
  print_figures(matrix(unlist(table[-1]), ncol = 4, dimnames = list(table$term, names(table)[-1])))
}
