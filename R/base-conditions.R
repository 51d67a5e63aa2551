# Errors, warnings and messages, and the ways to hold some back.

# Messages are cli templates. Put users' text in through {}, never by pasting, so that braces in
# it stay text.
abort <- function(message, ..., class = NULL, .envir = parent.frame()) {
  cli::cli_abort(message, ..., class = c(class, "halibut_error"), call = NULL, .envir = .envir)
}

warn <- function(message, ..., class = NULL, .envir = parent.frame()) {
  cli::cli_warn(message, ..., class = c(class, "halibut_warning"), .envir = .envir)
}

inform <- function(message, ..., class = NULL, .envir = parent.frame()) {
  cli::cli_inform(message, ..., class = c(class, "halibut_message"), .envir = .envir)
}

# Evaluates `code`, letting each of the package's messages through only the first time.
each_message_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, halibut_message = function(message) {
    text <- conditionMessage(message)
    if (text %in% seen) invokeRestart("muffleMessage")
    seen <<- c(seen, text)
  })
}

# For a caller that reports in its own way the limits and rates that could not be met.
without_capped <- function(code) suppressWarnings(code, classes = "halibut_capped")

# Evaluates a call into C++, turning its exceptions into the package's errors.
call_core <- function(expression) {
  withCallingHandlers(expression, "C++Error" = function(error) abort("{conditionMessage(error)}"))
}

# A short description of a wrong value, for messages.
describe <- function(x) {
  if (is.null(x)) return("NULL")
  if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    return(if (is.character(x)) encodeString(strtrim(x, 40), quote = "\"") else format(x))
  }
  sprintf("a %s of length %d", class(x)[1], length(x))
}

# Notices about a model or policy belong to the user's own runs, and a figure does not repeat them.
without_notices <- function(code) {
  withCallingHandlers(
    code,
    halibut_message = function(notice) tryInvokeRestart("muffleMessage"),
    halibut_warning = function(notice) tryInvokeRestart("muffleWarning")
  )
}
