# Models, policies and their parts hold only their maker's arguments. Making one again therefore
# checks it, whether it was edited in place or stored by an earlier release.

# `...` replaces arguments.
remake <- function(maker, part, ...) {
  arguments <- as.list(unclass(part))
  arguments <- arguments[intersect(names(formals(maker)), names(arguments))]
  do.call(maker, replace_arguments(arguments, list(...), names(formals(maker))), quote = TRUE)
}

# Each family of parts has a table of `kinds`, named by the `kind` that its parts store. A kind's
# record holds its `maker` and all else that differs between the kinds of that family.
kind_record <- function(part, kinds) {
  kinds[[check_choice(if (is.list(part)) part[["kind"]], names(kinds), "kind")]]
}

remake_kind <- function(part, kinds, ...) remake(kind_record(part, kinds)$maker, part, ...)

replace_arguments <- function(arguments, changes, known = names(arguments)) {
  unknown <- setdiff(rlang::names2(changes), known)
  if (length(unknown) > 0) refuse_arguments(unknown, known)
  arguments[names(changes)] <- changes
  arguments
}

check_format <- function(object, newest, what) {
  version <- if (is.list(object)) object[["format_version"]]
  if (!is.numeric(version) || length(version) != 1 || is.na(version)) {
    abort("This {what} is damaged: it has no format version. Make it again.")
  }
  if (version > newest) {
    abort("This {what} has format {version}, from a later release: update {.pkg halibut}.")
  }
}

#' @export
print.halibut_part <- function(x, ...) {
  lines <- format(x)
  lines <- c(lines, setdiff(fact_lines(fingerprint_fact(x)), lines))
  cat("<", class(x)[1], ">\n", paste0("  ", lines, "\n"), sep = "")
  invisible(x)
}
