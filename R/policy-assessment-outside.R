# The yearly call to an assessment written in R. src/r_assessor.cpp is its other side.

# `outside` is the part of the assessment's spec that describes the function and the data.
fit_consultation <- function(outside, seed) {
  function(position, replicate, values) {
    year <- outside$years[position]
    data <- c(simulated_data(values, outside, year), list(year = year, replicate = replicate))
    withCallingHandlers({
      answer <- with_rule_seed(seed, replicate, position, 0, outside$fit(data), sees_block = FALSE)
      read_fit_answer(answer, outside, year)
    }, error = function(error) {
      abort("The assessment's {.arg fit} stopped in year {year} of replicate {replicate}.",
            parent = error)
    })
  }
}

# The core's arrays, as the tables that fit_assessment() takes.
simulated_data <- function(values, outside, year) {
  levels <- outside$levels
  sources <- outside$sources
  years <- year - rev(seq_len(length(values$catches) / length(levels$fleet)))
  table <- function(keys, values) {
    tibble::new_tibble(c(rev(key_grid(c(keys, list(year = years)))), values))
  }
  index <- table(list(survey = sources$source),
                 list(index = values$indices, cv = rep(sources$index_cv, length(years))))
  cells <- length(levels$age) * length(levels$sex)
  fish <- rep(colSums(matrix(values$counts, cells)), each = cells)
  ages <- table(c(levels[c("age", "sex")], list(source = sources$source)),
                list(proportion = values$counts / fish,
                     sample_size = rep(rep(sources$sample_size, each = cells), length(years))))
  list(catch = table(levels["fleet"], list(catch = values$catches)),
       index = vctrs::vec_slice(index, index$index > 0), ages = vctrs::vec_slice(ages, fish > 0),
       biology = table(levels[c("age", "sex")],
                       list(weight = values$weight, fecundity = values$spawning_weight,
                            natural_mortality = values$natural_mortality)),
       fleets = table(c(levels[c("age", "sex")], list(fleet = sources$source)),
                      list(weight = values$source_weight, selectivity = values$selectivity)))
}

# An empty list tells the core that the fit failed.
read_fit_answer <- function(answer, outside, year) {
  answer <- as_estimate(answer, year)
  if (is.null(answer)) return(list())
  parts <- c("numbers", "unfished", "dynamic_unfished", "selectivity", "converged",
             "catch_equation")
  if (!rlang::is_bare_list(answer) || !all(rlang::names2(answer) %in% parts)) {
    abort("It must return a fit from {.fn fit_assessment}, NULL, or a list whose names are among
           {.field {parts}}. It returned {describe(answer)}.")
  }
  if (!check_flag(answer[["converged"]] %||% TRUE, "converged")) return(list())
  levels <- outside$levels
  cells <- levels[c("age", "sex")]
  numbers <- keyed_table(answer[["numbers"]], "numbers",
                         c("age", if (length(levels$sex) == 2) "sex", "numbers"), c("sex", "age"),
                         list(numbers = up_to(largest_amount)), levels, unique_by = NULL)
  level <- function(name) check_number(answer[[name]], name, above = 0)
  has_dynamic <- outside$needs_dynamic || !is.null(answer[["dynamic_unfished"]])
  equation <- answer[["catch_equation"]]
  if (!is.null(equation)) equation <- check_choice(equation, catch_equations, "catch_equation")
  c(list(catch_equation = equation,
         numbers = numbers$numbers[locate_rows(numbers, cells, "numbers")],
         unfished = level("unfished"),
         dynamic_unfished = if (has_dynamic) level("dynamic_unfished") else NA_real_),
    read_fit_selectivity(answer[["selectivity"]], levels))
}

# The list that another kind of answer stands for, as a fit does, at the start of `year`.
as_estimate <- function(x, year) UseMethod("as_estimate")

#' @export
as_estimate.default <- function(x, year) x

read_fit_selectivity <- function(table, levels) {
  name <- "selectivity"
  values <- matrix(0, length(levels$age) * length(levels$sex), length(levels$fleet))
  if (!is.null(table)) {
    table <- keyed_table(table, name, c("fleet", "age", name), c("fleet", "sex", "age"),
                         list(selectivity = up_to(largest_selectivity)), levels, allow_empty = TRUE,
                         unique_by = NULL)
  }
  is_estimated <- levels$fleet %in% table$fleet
  levels$fleet <- levels$fleet[is_estimated]
  if (any(is_estimated)) {
    values[, is_estimated] <- table$selectivity[locate_rows(table, levels, name)]
  }
  list(selectivity = c(values), is_estimated = is_estimated)
}
