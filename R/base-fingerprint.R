# A short code that tells apart objects whose values differ.

# It follows values to ten digits, and not the order of named elements or of a table's rows.
fingerprint <- function(x) {
  seen <- list()
  plain <- function(x) {
    if (is.function(x) || is.environment(x)) {
      if (any(vapply(seen, identical, NA, x))) return("seen")
      seen <<- c(seen, list(x))
      x <- contents_of(x)
    }
    if (is.data.frame(x)) x <- sorted_columns(x)
    if (is.language(x)) x <- deparse(x)
    if (!is.list(x) && !is.atomic(x) || is.null(x)) return(x)
    x <- unclass(x)
    if (!is.null(names(x))) x <- x[order(names(x), method = "radix")]
    list(enc2utf8(as.character(names(x))), if (is.list(x)) {
      lapply(unname(x), plain)
    } else if (is.numeric(x)) {
      signif(as.double(x), 10) + 0
    } else {
      enc2utf8(paste0(x))
    })
  }
  substr(rlang::hash(plain(x)), 1, 8)
}

sorted_columns <- function(table) {
  columns <- as.list(table)[order(names(table), method = "radix")]
  lapply(columns, `[`, do.call(order, c(unname(Filter(is.atomic, columns)), method = "radix")))
}

contents_of <- function(x) {
  if (is.function(x)) return(list(deparse(x), enclosed_values(x)))
  if (identical(x, topenv(x))) environmentName(x) else as.list.environment(x, all.names = TRUE)
}

# The values that a function's code names, of those that it took with it from where it was made.
# The workspace is left out: its values may have changed since a run.
enclosed_values <- function(fun) {
  code <- as.call(c(quote(list), formals(fun), body(fun)))
  wanted <- setdiff(all.names(code), names(formals(fun)))
  values <- list()
  scope <- environment(fun) %||% baseenv()
  while (!identical(scope, topenv(scope)) && !identical(scope, emptyenv())) {
    for (name in setdiff(intersect(wanted, names(scope)), names(values))) {
      # An argument that was never given has no value.
      values[name] <- list(tryCatch(get(name, scope), error = function(error) NULL))
    }
    scope <- parent.env(scope)
  }
  values
}
