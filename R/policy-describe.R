# Policies in words.

#' @export
format.halibut_policy <- function(x, ...) {
  table <- kind_of(x)$table
  c(fact_lines(policy_facts(x)),
    if (!is.null(table)) utils::capture.output(tibble::as_tibble(x[[table]]))[-1])
}

# The kind's own facts, and then those of the arguments that many kinds have.
policy_facts <- function(policy) {
  given <- Filter(function(name) !is.null(policy[[name]]), names(argument_facts))
  vctrs::vec_rbind(kind_of(policy)$facts(policy),
                   !!!lapply(given, function(name) argument_facts[[name]](policy[[name]])),
                   fingerprint_fact(policy))
}

# The facts of each argument, from its value. A setting is left out where it has its default.
argument_facts <- list(
  bycatch = function(x) bycatch_facts(x),
  other_removals = function(x) fact("other_removals", row_words(x, "catch"), "Other removals"),
  shares = function(x) fact("shares", named_words(x), "Fixed shares of the stock"),
  tcey_shares = function(x) fact("tcey_shares", tcey_shares_words(x), "Fixed shares of the TCEY"),
  directed = function(x) fact("directed", x, "Directed fleet"),
  directed_shares = function(x) directed_shares_facts(x),
  directed_use = function(x) {
    fact("directed_use", if (is.null(names(x))) format_number(x) else named_words(x),
         "Share of its limit that the directed fleet takes",
         plain = sprintf("The directed fleet takes %s of its limit%s.", percent_span(x),
                         if (is.null(names(x))) "" else paste(" in", join_words(names(x)))))
  },
  relative_f = function(x) fact("relative_f", relative_f_words(x), "Relative F"),
  smoothing = function(x) fact("smoothing", format(x), "Smoothing"),
  every = function(x) fact("every", if (x > 1) paste("Assessed every", x, "years")),
  surveys = function(x) {
    usual <- survey_facts(survey_design())
    facts <- survey_facts(x)
    facts[facts$text != usual$text, ]
  },
  assessment = function(x) assessment_facts(x),
  error = function(x) error_facts(x),
  globals = function(x) {
    fact("globals", if (is.list(x)) value_words(x) else toString(x), "Given to the rules in R")
  }
)

# A part of a policy that may be a rule, a number, a function, or a table of `column` by year.
format_part <- function(part, column) {
  if (is.function(part)) return(function_words(part))
  if (is.numeric(part)) return(paste("fixed at", format_number(part)))
  if (is.data.frame(part)) row_words(part, column) else format(part)
}

# A function by the observations that its code names, and the values that it was made with.
function_words <- function(fun, what = "a rule") {
  observations <- c(
    spawning_biomass = "spawning biomass", exploitable_biomass = "exploitable biomass",
    setline_index = "the setline index", setline_coastwide = "the coastwide setline index",
    trawl_index = "the trawl index", stock_share = "the areas' shares of the stock",
    last_catch = "last year's catch", last_limit = "last year's limit",
    unfished = "unfished biomass", dynamic_unfished = "dynamic unfished biomass"
  )
  code <- all.names(body(fun))
  quoted <- unlist(strsplit(deparse(body(fun)), "\"", fixed = TRUE))
  named <- observations[names(observations) %in% c(code, quoted)]
  # A name that the code assigns to may be a variable of its own.
  outside <- setdiff(outside_names(fun), code[which(code %in% c("<-", "=", "<<-")) + 1])
  enclosed <- enclosed_values(fun)
  values <- Filter(rlang::is_scalar_atomic, enclosed[intersect(outside, names(enclosed))])
  workspace <- setdiff(intersect(outside, names(globalenv())), names(enclosed))
  paste0(what, " written in R",
         if (length(named) > 0) paste(" that refers to", join_words(named)),
         if (length(values) > 0) paste0(", made with ", value_words(values)),
         if (length(workspace) > 0) paste0(", naming the workspace's ", join_words(workspace)))
}

# Named values, each of which is shown if it is a single one.
value_words <- function(values) {
  toString(Map(function(name, value) {
    if (!rlang::is_scalar_atomic(value)) return(name)
    paste(name, "=", if (is.numeric(value)) format_number(value) else format(value))
  }, names(values), values))
}
