# Checks of single arguments. Each returns the value in its plain form or raises a halibut_error.

# Bounds that keep the engine's sums finite and its series for exp(-Z) accurate.
largest_amount <- 1e30
largest_rate <- 100
largest_selectivity <- 1000

most_years <- 1e5

# An argument without a default that was left out is bad input like any other.
check_given <- function(x, name) {
  if (missing(x)) abort("{.arg {name}} is missing, and has no default.")
}

# Bounds: `min` and `max` are allowed values, `above` and `below` are not.
# `item` is the word for a position in messages.
check_numbers <- function(x, name = deparse(substitute(x)), min = -Inf, max = Inf, above = NULL,
                          below = NULL, whole = FALSE, infinite = FALSE, allow_na = FALSE,
                          allow_empty = FALSE, item = "element") {
  check_given(x, name)
  if (!is.numeric(x) && !(is.logical(x) && all(is.na(x)))) {
    abort("{.arg {name}} must be numeric, not {describe(x)}.")
  }
  if (length(x) == 0 && !allow_empty) abort("{.arg {name}} is empty: give at least one value.")
  good <- x >= min & x <= max
  if (!infinite) good <- good & is.finite(x)
  if (!is.null(above)) good <- good & x > above
  if (!is.null(below)) good <- good & x < below
  if (whole) good <- good & x == round(x)
  good[is.na(x)] <- allow_na
  if (!all(good)) {
    position <- which(!good)[1]
    wanted <- describe_bounds(min, max, above, below, whole, infinite)
    found <- if (length(x) > 1 || item != "element") paste(item, position, "is") else "it is"
    abort(paste0("{.arg {name}} must be ", wanted, ", but ", found, " {format(x[[position]])}."))
  }
  stats::setNames(as.double(x), names(x))
}

describe_bounds <- function(min, max, above, below, whole, infinite) {
  bounds <- c(
    if (min > -Inf) paste("at least", format(min)),
    if (!is.null(above)) paste("above", format(above)),
    if (max < Inf) paste("at most", format(max)),
    if (!is.null(below)) paste("below", format(below))
  )
  kind <- if (whole) "a whole number" else if (infinite) "a number" else "a finite number"
  paste(c(kind, if (length(bounds) > 0) paste(bounds, collapse = " and ")), collapse = ", ")
}

check_number <- function(x, name = deparse(substitute(x)), ...) {
  check_given(x, name)
  if (length(x) != 1) abort("{.arg {name}} must be one number, not {describe(x)}.")
  unname(check_numbers(x, name, ...))
}

check_count <- function(x, name = deparse(substitute(x)), min = 1, max = .Machine$integer.max) {
  as.integer(check_number(x, name, min = min, max = max, whole = TRUE))
}

check_flag <- function(x, name = deparse(substitute(x))) {
  check_given(x, name)
  if (!isTRUE(x) && !isFALSE(x)) abort("{.arg {name}} must be TRUE or FALSE, not {describe(x)}.")
  isTRUE(x)
}

check_string <- function(x, name = deparse(substitute(x))) {
  check_given(x, name)
  if (!(is.character(x) || is.factor(x)) || length(x) != 1 || is.na(x) || x == "") {
    abort("{.arg {name}} must be one string, not {describe(x)}.")
  }
  as.character(x)
}

# As match.arg(), without partial matching: the whole vector of choices means the first.
check_choice <- function(x, choices, name = deparse(substitute(x))) {
  check_given(x, name)
  if (identical(x, choices)) return(choices[1])
  if (!(is.character(x) || is.factor(x)) || length(x) != 1 || !x %in% choices) {
    abort("{.arg {name}} must be one of {.val {choices}}, not {describe(x)}.")
  }
  as.character(x)
}

# `maker` names a function that gives such an object.
check_class <- function(x, class, maker, name = deparse(substitute(x))) {
  check_given(x, name)
  if (!inherits(x, class)) abort("{.arg {name}} must come from {.fn {maker}}, not {describe(x)}.")
  x
}

# A method's dots would otherwise swallow a misspelt argument.
# Call it from the function whose `...` they are, since it lists that function's arguments.
check_dots_empty <- function(...) {
  if (...length() == 0) return(invisible())
  given <- ...names() %||% character(...length())
  refuse_arguments(given, names(formals(sys.function(sys.parent()))))
}

refuse_arguments <- function(unknown, allowed) {
  unknown[is.na(unknown) | unknown == ""] <- "(unnamed)"
  allowed <- setdiff(c(forwarding_arguments(sys.parent(2)), allowed), "...")
  allowed <- cli::cli_vec(allowed, list("vec-trunc" = Inf))
  abort(c("Unknown argument{?s}: {.arg {unknown}}.", i = "The arguments are {.arg {allowed}}."))
}

# The arguments of the exported function, if any, whose `...` were passed down to `frame`.
forwarding_arguments <- function(frame) {
  caller <- if (frame > 0) sys.function(frame)
  if (is.null(caller) || !"..." %in% names(formals(caller))) return(NULL)
  exported <- mget(getNamespaceExports("halibut"), topenv(), inherits = TRUE)
  if (any(vapply(exported, identical, TRUE, caller))) return(names(formals(caller)))
  parent <- sys.parents()[frame]
  if (parent < frame) forwarding_arguments(parent)
}

# The seed that keys the compiled random streams; NULL draws one from R's generator.
check_seed <- function(seed) {
  if (is.null(seed)) return(as.double(sample.int(.Machine$integer.max, 1)))
  check_number(seed, "seed", min = -2^53, max = 2^53, whole = TRUE)
}

# Refuses a job before it allocates more than the option halibut.memory_limit_gb.
check_memory <- function(bytes, remedy) {
  limit <- check_number(getOption("halibut.memory_limit_gb", 4), "halibut.memory_limit_gb",
                        above = 0, infinite = TRUE)
  if (bytes > limit * 1e9) {
    abort(c("This needs about {signif(bytes / 1e9, 3)} GB of memory; the limit is {limit} GB.",
            i = "{remedy}", i = "Or raise the limit: {.code options(halibut.memory_limit_gb = )}."))
  }
}

check_choices <- function(x, choices, name) {
  if (!is.character(x) || length(x) == 0) {
    abort("{.arg {name}} must be some of {.val {choices}}, not {describe(x)}.")
  }
  unique(choices[vapply(x, position_in, 0L, known = choices, name = name)])
}

# The position of a fleet or area that a policy names.
position_in <- function(value, known, name) {
  match(check_choice(check_string(value, name), known, name), known)
}

# Two numbers, put in the order of `labels` if they are named.
check_pair <- function(x, labels, name = deparse(substitute(x)), ...) {
  values <- check_numbers(x, name, ...)
  if (length(values) != 2 || !(is.null(names(values)) || setequal(names(values), labels))) {
    abort("{.arg {name}} must be two numbers, for {.field {labels}}.")
  }
  unname(if (is.null(names(values))) values else values[labels])
}

check_either <- function(first_given, second, first_name, second_name) {
  if (first_given && !is.null(second)) {
    abort("Give {.arg {first_name}} or {.arg {second_name}}, not both.")
  }
}

check_named <- function(x, name) {
  labels <- rlang::names2(x)
  if (any(labels == "")) abort("Every element of {.arg {name}} needs a name.")
  if (anyDuplicated(labels)) {
    abort("{.arg {name}} repeats the name {.val {labels[anyDuplicated(labels)]}}.")
  }
  x
}

check_level <- function(level) {
  check_number(level, "level", above = 0, below = 1)
}

check_year <- function(year, name) {
  if (!is.null(year)) check_number(year, name, min = -1e9, max = 1e9, whole = TRUE)
}
