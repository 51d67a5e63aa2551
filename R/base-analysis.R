# Tables of results that print under a heading.

# A tibble that prints `heading` above itself. `...` are attributes for its autoplot().
new_analysis <- function(data, class, heading, ...) {
  tibble::new_tibble(as.list(data)[names(data)], nrow = nrow(data), heading = heading, ...,
                     class = c(class, "halibut_analysis"))
}

#' @export
print.halibut_analysis <- function(x, ...) {
  cat(sprintf("%s\n", strwrap(attr(x, "heading"), exdent = 2)), sep = "")
  print(tibble::as_tibble(x), ...)
  seen <- intersect(names(status_notes), x[["status"]])
  cat(sprintf("Status %s: %s.\n", seen, status_notes[seen]), sep = "")
  invisible(x)
}

status_notes <- c(
  unreachable = "no fishing rate gives this",
  unreachable_share = "a fleet with a share of the catch has nothing to catch",
  unsolved = "no equilibrium was found",
  at_bound = "the best lies at the end of those that could be tried"
)
