# Checking a model takes longer than a short run, so the last few results are kept.

recalled <- new.env(parent = emptyenv())

# The value of `make(inputs)`, which must depend on `inputs` alone. Messages and warnings are given
# again with the value. Two rules keep an earlier call from changing a later one:
#
# * What is kept is made from a copy of the inputs, since data.table edits a table by reference. For
#   the same reason, ask for a `copy` of a value that is to reach the user.
# * Nothing is kept of inputs that hold a function, since its environment can carry state.
recall <- function(shelf, inputs, make, copy = FALSE) {
  given <- if (copy) rlang::duplicate else identity
  key <- list(inputs, getOption("halibut.kernel"), getOption("halibut.memory_limit_gb"))
  for (entry in recalled[[shelf]]) {
    if (!identical(entry$key, key)) next
    for (condition in entry$conditions) {
      if (inherits(condition, "warning")) warning(condition) else message(condition)
    }
    return(given(entry$value))
  }
  if (holds_function(key)) return(make(inputs))
  key <- rlang::duplicate(key)
  conditions <- list()
  keep <- function(condition) conditions[[length(conditions) + 1]] <<- condition
  value <- withCallingHandlers(make(key[[1]]), message = keep, warning = keep)
  entry <- list(key = key, value = value, conditions = conditions)
  recalled[[shelf]] <- c(list(entry), utils::head(recalled[[shelf]], 3))
  given(value)
}

holds_function <- function(parts) any(rapply(parts, is.function))
