# What an author adds to a report: an introduction, descriptions, and results against objectives.
# `subjects` are the names of the report's policies, states or options.

introduction_paragraphs <- function(introduction) {
  if (is.null(introduction)) return(NULL)
  if (!is.character(introduction) || length(introduction) == 0 || anyNA(introduction)) {
    abort("{.arg introduction} must be text, not {describe(introduction)}.")
  }
  lapply(unlist(strsplit(introduction, "\n[ \t\r]*\n")), htmltools::tags$p, class = "introduction")
}

description_section <- function(descriptions, subjects) {
  if (is.null(descriptions)) return(NULL)
  if (rlang::is_bare_list(descriptions) && all(vapply(descriptions, rlang::is_string, NA))) {
    descriptions <- unlist(descriptions)
  }
  if (!is.character(descriptions) || length(descriptions) == 0 || anyNA(descriptions)) {
    abort("{.arg descriptions} must be text, named by policy, state or option, not
           {describe(descriptions)}.")
  }
  check_choices(names(check_named(descriptions, "descriptions")), subjects, "names(descriptions)")
  html_terms(descriptions[intersect(subjects, names(descriptions))])
}

# A value is given in percent if its objective speaks of percentages and it could be a share.
objective_section <- function(objectives, subjects) {
  if (is.null(objectives)) return(NULL)
  name <- "objectives"
  rows <- check_table(objectives, c("policy", "objective", "value", "pass"), c("state", "is_close"),
                      name)
  keys <- intersect(c("objective", "state"), names(rows))
  for (key in c("policy", keys)) {
    rows[[key]] <- check_labels(rows, key, name, if (key != "objective") subjects)
  }
  rows$value <- check_column(rows, "value", name, allow_na = TRUE)
  if (!is.logical(rows$pass)) {
    abort("{.arg {name}$pass} must be TRUE or FALSE, not {describe(rows$pass)}.")
  }
  check_unique(rows, c("policy", keys), name)
  lines <- vctrs::vec_unique(rows[keys])
  policies <- intersect(subjects, rows$policy)
  rows$is_close <- (rows[["is_close"]] %||% FALSE) %in% TRUE
  cells <- lapply(c(value = "value", pass = "pass", is_close = "is_close"), score_matrix,
                  scores = rows, lines = lines, heads = policies)
  is_share <- grepl("%", lines$objective) & rowSums(cells$value < 0 | cells$value > 1,
                                                    na.rm = TRUE) == 0
  verdicts <- paste0(ifelse(cells$pass == 1, "met", "not met"),
                     ifelse(cells$is_close == 1, ", narrowly", ""))
  list(html_table("Objective", policies, lines$objective, format_lines(cells$value, is_share),
                  headings = if (!is.null(lines[["state"]])) state_label(lines$state),
                  notes = ifelse(is.na(cells$pass), "", verdicts),
                  shades = shade(plot_colours[ifelse(cells$pass == 1, "sky", "orange")], 0.35)),
       html_note("The author supplied these results, which may cover other years than the rest.",
                 if (any(rows$is_close)) "More simulated futures could change a narrow one."))
}
