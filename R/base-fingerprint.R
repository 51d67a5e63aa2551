# A short code that tells apart objects whose values differ.

# It follows numbers to ten digits, so that processors agree.
fingerprint <- function(x) {
  seen <- list()
  plain <- function(x) {
    if (is.function(x) || is.environment(x)) {
      if (any(vapply(seen, identical, NA, x))) return("seen")
      seen <<- c(seen, list(x))
      x <- contents_of(x)
    }
    if (is.language(x)) x <- deparse(x)
    if (!is.list(x) && !is.atomic(x) || is.null(x)) return(x)
    # Pasting and adding give the same bytes however R holds a vector.
    as_text <- function(text) enc2utf8(paste0(unlist(text)))
    layout <- as_text(attributes(x)[intersect(c("names", "levels", "dim", "dimnames"),
                                              names(attributes(x)))])
    attributes(x) <- NULL
    list(layout, if (is.list(x)) lapply(x, plain) else if (is.numeric(x)) signif(x, 10) + 0 else
      as_text(x))
  }
  substr(rlang::hash(plain(x)), 1, 8)
}

contents_of <- function(x) {
  if (is.function(x)) return(list(deparse(x), enclosed_values(x)))
  if (identical(x, topenv(x))) return(environmentName(x))
  as.list.environment(x, all.names = TRUE, sorted = TRUE)
}

# The names in a function's code that are not its arguments, nor follow a `$`.
outside_names <- function(fun) {
  names_in <- function(code) {
    if (is.name(code)) return(as.character(code))
    if (rlang::is_call(code, "$")) code <- code[1:2]
    if (is.call(code) || is.pairlist(code)) unlist(lapply(as.list(code), names_in))
  }
  setdiff(c(names_in(formals(fun)), names_in(body(fun))), c("", names(formals(fun))))
}

# The values that a function's code names, of those that it took with it from where it was made.
# The workspace is left out: its values may have changed since a run.
enclosed_values <- function(fun) {
  wanted <- outside_names(fun)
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
