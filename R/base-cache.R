# Checking a model takes longer than a short run, so the last few results are kept.

recalled <- new.env(parent = emptyenv())

# The value of `code`, which must depend on `key` alone. An edit in place changes the key, so it is
# never missed. Messages and warnings are given again with the value.
recall <- function(shelf, key, code) {
  key <- list(key, getOption("halibut.kernel"), getOption("halibut.memory_limit_gb"))
  for (entry in recalled[[shelf]]) {
    if (!identical(entry$key, key)) next
    for (condition in entry$conditions) {
      if (inherits(condition, "warning")) warning(condition) else message(condition)
    }
    return(entry$value)
  }
  conditions <- list()
  keep <- function(condition) conditions[[length(conditions) + 1]] <<- condition
  value <- withCallingHandlers(code, message = keep, warning = keep)
  entry <- list(key = key, value = value, conditions = conditions)
  recalled[[shelf]] <- c(list(entry), utils::head(recalled[[shelf]], 3))
  value
}
